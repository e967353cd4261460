import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.antlr.v4.Tool;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.LexerInterpreter;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.ParserInterpreter;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.RuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.Transition;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.antlr.v4.runtime.tree.ParseTree;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.antlr.v4.tool.Grammar;
import org.antlr.v4.tool.LeftRecursiveRule;
import org.antlr.v4.tool.Rule;
import org.antlr.v4.tool.ast.GrammarRootAST;

/**
 * Parses files with ANTLR's own interpreter.
 *
 * <p>Each line of the input has a grammar, a rule and a file, with tabs between. The answer is a line of JSON: null if the
 * file has an error or is not read to its end, and otherwise its tree. A node is a list of the names that it may have,
 * followed by its children. A token is its name, which a mere literal lacks, a blank, and its text.
 */
public final class Judge {
    private static final class Bail extends BaseErrorListener {
        @Override
        public void syntaxError(Recognizer<?, ?> by, Object at, int line, int column, String message, RecognitionException cause) {
            throw new ParseCancellationException(message);
        }
    }

    /** The interpreter refuses the end of input in a set such as {@code (NL | EOF)}, which a generated parser takes. */
    private static final class Strategy extends BailErrorStrategy {
        @Override
        public Token recoverInline(Parser parser) {
            Transition next = parser.getATN().states.get(parser.getState()).transition(0);
            boolean allowsEnd = next.getSerializationType() == Transition.SET && next.label().contains(Token.EOF);
            Token token = parser.getCurrentToken();
            return allowsEnd && token.getType() == Token.EOF ? token : super.recoverInline(parser);
        }
    }

    private final Grammar grammar;
    private final LexerInterpreter lexer;
    private final ParserInterpreter parser;

    Judge(Path path) {
        Tool tool = new Tool();
        tool.libDirectory = path.toAbsolutePath().getParent().toString();
        GrammarRootAST tree = tool.parseGrammar(path.toString());
        grammar = tool.createGrammar(tree);
        grammar.fileName = path.toString();
        Grammar tokens = grammar;
        String vocabulary = tree.getOptionString("tokenVocab");
        if (vocabulary != null) {
            // The option would ask for a file that only generating the lexer makes.
            tree.getOptions().remove("tokenVocab");
            tokens = tool.loadGrammar(path.resolveSibling(vocabulary + ".g4").toString());
            grammar.importVocab(tokens);
        }
        tool.process(grammar, false);
        if (tool.getNumErrors() > 0) {
            throw new IllegalArgumentException("ANTLR refuses " + path);
        }
        lexer = tokens.createLexerInterpreter(CharStreams.fromString(""));
        lexer.removeErrorListeners();
        lexer.addErrorListener(new Bail());
        parser = grammar.createGrammarParserInterpreter(new CommonTokenStream(lexer));
        parser.removeErrorListeners();
        parser.setErrorHandler(new Strategy());
    }

    String parse(String rule, String text) {
        try {
            lexer.setInputStream(CharStreams.fromString(text));
            parser.setTokenStream(new CommonTokenStream(lexer));
            ParseTree tree = parser.parse(grammar.getRule(rule).index);
            StringBuilder json = new StringBuilder();
            write(tree, json);
            return parser.getCurrentToken().getType() == Token.EOF ? json.toString() : "null";
        } catch (ParseCancellationException error) {
            return "null";
        }
    }

    private void write(ParseTree tree, StringBuilder json) {
        if (tree instanceof TerminalNode leaf) {
            String name = grammar.getVocabulary().getSymbolicName(leaf.getSymbol().getType());
            json.append(quoted((name == null || name.startsWith("T__") ? "" : name) + " " + leaf.getText()));
            return;
        }
        json.append("[").append(names((RuleContext) tree).stream().map(Judge::quoted).toList());
        for (int index = 0; index < tree.getChildCount(); index++) {
            ParseTree child = tree.getChild(index);
            if (!(child instanceof TerminalNode leaf && leaf.getSymbol().getType() == Token.EOF)) {
                write(child, json.append(","));
            }
        }
        json.append("]");
    }

    /** In a left-recursive rule, the interpreter does not always know which alternative it took. */
    private List<String> names(RuleContext node) {
        Rule rule = grammar.getRule(node.getRuleIndex());
        if (rule.getAltLabels() == null) {
            return List.of(rule.name);
        }
        List<String> names = new ArrayList<>();
        rule.getAltLabels().forEach((label, alternatives) -> {
            if (rule instanceof LeftRecursiveRule || alternatives.stream().anyMatch(it -> it.a == node.getAltNumber())) {
                names.add(label);
            }
        });
        return names;
    }

    private static String quoted(String text) {
        StringBuilder json = new StringBuilder("\"");
        for (char c : text.toCharArray()) {
            json.append(c < ' ' || c == '"' || c == '\\' ? String.format("\\u%04x", (int) c) : String.valueOf(c));
        }
        return json.append('"').toString();
    }

    public static void main(String[] arguments) throws IOException {
        Map<Path, Judge> judges = new HashMap<>();
        PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            String[] fields = line.split("\t");
            Judge judge = judges.computeIfAbsent(Path.of(fields[0]), Judge::new);
            out.println(judge.parse(fields[1], Files.readString(Path.of(fields[2]))));
        }
    }
}
