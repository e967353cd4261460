// Colours texts as VS Code does. Usage: `node colours.js GRAMMAR.json`, with a JSON array of texts on standard input.
// For each text it prints a line: a JSON array of runs, each with its length in bytes and its innermost scope.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const wasm = readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm"));
await oniguruma.loadWASM(wasm);
const raw = textmate.parseRawGrammar(readFileSync(process.argv[2], "utf8"), "grammar.json");
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => (scope === raw.scopeName ? raw : null),
});
const grammar = await registry.loadGrammar(raw.scopeName);
if (!grammar) throw new Error("the grammar did not load");

/** @type {string[]} */
const texts = JSON.parse(readFileSync(0, "utf8"));
for (const text of texts) {
  /** @type {[number, string][]} */
  const runs = [];
  let state = textmate.INITIAL;
  for (const [, line, end] of text.matchAll(/([^\r\n]*)(\r\n|\r|\n|$)/g)) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    for (const { startIndex, endIndex, scopes } of tokens) {
      runs.push([Buffer.byteLength(line.slice(startIndex, endIndex)), scopes.at(-1) ?? ""]);
    }
    runs.push([end.length, ""]);
    state = ruleStack;
  }
  console.log(JSON.stringify(runs));
}
