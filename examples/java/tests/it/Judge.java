import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.*;
import javax.lang.model.element.Modifier;
import javax.tools.*;

/** Gives the verdict of javac's parser on each text. `example_support::verdicts` describes the input and output. */
class Judge {
    public static void main(String[] args) throws Exception {
        var texts = new String(System.in.readAllBytes(), StandardCharsets.UTF_8).split("\0", -1);
        var sources = new ArrayList<Source>();
        for (int i = 0; i < texts.length - 1; i++) sources.add(new Source(i, texts[i]));

        var verdicts = new HashMap<URI, String>();
        DiagnosticListener<JavaFileObject> listener = diagnostic -> {
            if (diagnostic.getKind() == Diagnostic.Kind.ERROR) {
                verdicts.putIfAbsent(diagnostic.getSource().toUri(), "refused " + diagnostic.getCode());
            }
        };
        var options = List.of("-proc:none", "-Xmaxerrs", "10000000");
        var compiler = ToolProvider.getSystemJavaCompiler();
        var task = (JavacTask) compiler.getTask(null, null, listener, options, null, sources);
        for (var unit : task.parse()) {
            verdicts.computeIfAbsent(
                unit.getSourceFile().toUri(),
                uri -> "accepted " + Objects.toString(new Remarks().scan(unit, null), ""));
        }
        for (var source : sources) System.out.println(verdicts.get(source.toUri()));
    }
}

class Source extends SimpleJavaFileObject {
    private final String text;

    Source(int number, String text) {
        super(URI.create("text:///" + number + ".java"), Kind.SOURCE);
        this.text = text;
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
        return text;
    }
}

/** Names something that the specification's grammar forbids, and that javac's parser leaves to its later passes. */
class Remarks extends TreePathScanner<String, Void> {
    @Override
    public String reduce(String one, String other) {
        return one != null ? one : other;
    }

    @Override
    public String visitClass(ClassTree tree, Void unused) {
        var isInterface = tree.getKind() == Tree.Kind.INTERFACE || tree.getKind() == Tree.Kind.ANNOTATION_TYPE;
        var isFinal = tree.getModifiers().getFlags().contains(Modifier.FINAL);
        return isInterface && isFinal ? "modifier" : super.visitClass(tree, unused);
    }

    @Override
    public String visitAssignment(AssignmentTree tree, Void unused) {
        return switch (tree.getVariable().getKind()) {
            case IDENTIFIER, MEMBER_SELECT, ARRAY_ACCESS -> super.visitAssignment(tree, unused);
            default -> "assignment";
        };
    }

    @Override
    public String visitMethodInvocation(MethodInvocationTree tree, Void unused) {
        var callsConstructor = Set.of("this", "super").contains(tree.getMethodSelect().toString());
        if (callsConstructor && !beginsConstructor()) return "constructor call";
        return super.visitMethodInvocation(tree, unused);
    }

    private boolean beginsConstructor() {
        var statement = getCurrentPath().getParentPath();
        var block = statement.getParentPath();
        return block.getLeaf() instanceof BlockTree body
            && body.getStatements().get(0) == statement.getLeaf()
            && block.getParentPath().getLeaf() instanceof MethodTree method
            && method.getReturnType() == null;
    }
}
