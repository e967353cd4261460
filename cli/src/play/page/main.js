// Ties the page together: after each change it stores the draft, asks the server, and shows the answers.

import { showAmbiguities } from "./ambiguities.js";
import { ask, request } from "./answers.js";
import { showDiagrams } from "./diagrams.js";
import { find, make, prose } from "./dom.js";
import { fresh, keyOf, recall, remember, stored, storedKeys } from "./drafts.js";
import { Editor } from "./editor.js";
import { showProblems, showStatus } from "./problems.js";
import { StepsView } from "./steps.js";
import { showSets, showTable } from "./tables.js";
import { TokensView } from "./tokens.js";
import { TreeView } from "./tree.js";

/** @typedef {import("./answers.js").Subject} Subject */

const [starter, notation, rule, theme] = ["starter", "notation", "rule", "theme"].map((id) =>
  find(id, HTMLSelectElement),
);
const [filter, rewritten] = ["filter", "rewritten"].map((id) => find(id, HTMLInputElement));
const part = (/** @type {string} */ id) => find(id, HTMLElement);
const tabs = [...part("tabs").querySelectorAll("button")];
const editors = {
  grammar: new Editor(find("grammar", HTMLTextAreaElement), changed),
  input: new Editor(find("input", HTMLTextAreaElement), changed),
};
const views = {
  tree: new TreeView(editors.input),
  tokens: new TokensView(editors.input),
  steps: new StepsView(editors.input),
};

const starters = /** @type {import("./drafts.js").Starter[]} */ (await request("starters.json"));
const originals = new Map(starters.map((it) => [keyOf(it), fresh(it)]));
/** Where the page remembers its draft. It differs for each grammar that the command is given. */
const CHOICE = `choice ${keyOf(starters[0])}`;
let draft = fresh(starters[0]);
let tab = "tree";
/** Counts changes, so that an answer to an older text is dropped. */
let version = 0;
let isStored = true;
/** What each list of problems was drawn from. @type {Record<string, unknown>} */
const shown = {};
/** @type {{ key: string, from: object, element: HTMLElement } | undefined} */
let drawn;

function changed() {
  draft = {
    ...draft,
    grammar: editors.grammar.text,
    input: editors.input.text,
    classroom: notation.value === "classroom",
  };
  const text = JSON.stringify(draft);
  isStored = remember(starter.value, text === JSON.stringify(originals.get(starter.value)) ? "" : text);
  refresh();
}

/** Asks one question at a time, and starts over whenever something has changed meanwhile. */
async function refresh() {
  version++;
  if (document.body.ariaBusy) return;
  document.body.ariaBusy = "true";
  for (let answered; answered !== version;) {
    const asked = (answered = version);
    let refusal = isStored ? "" : "The browser cannot store this draft, so a reload would lose it.";
    await answer(draft, () => asked === version).catch((error) => {
      refusal = error.message;
      showStatus(part("input-status"), undefined);
      part("view").replaceChildren(make("p", "empty", "There is no answer for this text."));
    });
    part("refusal").replaceChildren(...prose(refusal));
  }
  document.body.ariaBusy = null;
}

/**
 * @param {Subject} subject
 * @param {() => boolean} isCurrent
 */
async function answer(subject, isCurrent) {
  const grammar = await ask("grammar", subject);
  if (subject.grammar === draft.grammar) report("grammar", grammar);
  if (!isCurrent()) return;
  rule.replaceChildren(...grammar.entries.map((name) => new Option(name, name, false, name === draft.rule)));
  rule.hidden = grammar.entries.length < 2;
  const input = await ask("input", subject);
  if (!isCurrent()) return;
  report("input", input);
  const view = await viewOf(subject, input);
  if (!isCurrent()) return;
  const excuse = tab !== "steps" && input ? "This grammar has no LL(1) form." : "Mend the grammar to see this.";
  if (view !== part("view").firstChild || !view) part("view").replaceChildren(view ?? make("p", "empty", excuse));
  if (tab === "steps" && view) views.steps.draw(false);
  followCaret();
}

function followCaret() {
  const offset = editors.input.caret;
  if (offset === null || part("view").querySelector(".empty")) return;
  if (tab === "tree" || tab === "tokens" || tab === "steps") views[tab].point(offset);
}

/**
 * @param {"grammar" | "input"} side
 * @param {Pick<import("./answers.js").Answers["grammar"], "problems" | "colours"> | null} found
 */
function report(side, found) {
  showStatus(part(`${side}-status`), found?.problems);
  editors[side].paint(found?.colours ?? [], found?.problems ?? []);
  if (shown[side] === found) return;
  shown[side] = found;
  showProblems(part(`${side}-problems`), found?.problems ?? [], editors[side]);
  editors[side].light(null);
}

/**
 * @param {Subject} subject
 * @param {import("./answers.js").Answers["input"]} input
 */
async function viewOf(subject, input) {
  if (tab === "tree") return input && views.tree.show(input.rows, subject.input);
  if (tab === "tokens") return input && views.tokens.show(input.tokens, subject.input);
  if (tab === "steps") return ask("steps", subject).then((steps) => steps && views.steps.show(steps, subject.input));
  if (tab === "ambiguities") {
    const [places, choices] = [await ask("places", subject), await ask("choices", subject)];
    return choices && showAmbiguities(places, choices, editors);
  }
  const [key, name] = [`${tab} ${filter.value}`, filter.value];
  if (tab === "diagrams") {
    const all = await ask("diagrams", subject);
    return all && unlessDrawn(key, all, () => showDiagrams(all, name));
  }
  const show = tab === "sets" ? showSets : showTable;
  const tables = await ask(rewritten.checked ? "rewritten" : "tables", subject);
  return tables && unlessDrawn(key, tables, () => show(tables, name));
}

/**
 * A view of the grammar stays as it is while the input changes.
 * @param {string} key
 * @param {object} from
 * @param {() => HTMLElement} draw
 */
function unlessDrawn(key, from, draw) {
  if (drawn?.key !== key || drawn.from !== from) drawn = { key, from, element: draw() };
  return drawn.element;
}

function load() {
  draft = stored(starter.value) ?? originals.get(starter.value) ?? draft;
  [editors.grammar.text, editors.input.text] = [draft.grammar, draft.input];
  [notation.value, filter.value] = [draft.classroom ? "classroom" : "ll1", ""];
  find("reset", HTMLButtonElement).textContent = originals.has(starter.value) ? "Reset" : "Delete";
  remember(CHOICE, starter.value);
  refresh();
}

/** @param {string | null} wanted */
function listStarters(wanted) {
  const earlier = storedKeys().filter((key) => !originals.has(key) && stored(key));
  const group = Object.assign(make("optgroup", "", ...earlier.map((key) => new Option(stored(key)?.title, key))), {
    label: "Earlier drafts",
  });
  starter.replaceChildren(
    ...[...originals].map(([key, { title }]) => new Option(title, key)),
    ...(earlier.length ? [group] : []),
  );
  if (wanted && (originals.has(wanted) || earlier.includes(wanted))) starter.value = wanted;
}

/** @param {HTMLButtonElement} chosen */
function open(chosen) {
  tab = chosen.id;
  for (const other of tabs)
    Object.assign(other, { ariaSelected: String(other === chosen), tabIndex: other === chosen ? 0 : -1 });
  part("view").setAttribute("aria-labelledby", tab);
  [part("options").hidden, part("form").hidden] = [tab in views || tab === "ambiguities", tab === "diagrams"];
  editors.input.light(null);
  remember("tab", tab);
  refresh();
}

starter.addEventListener("change", load);
notation.addEventListener("change", changed);
rule.addEventListener("change", () => {
  draft = { ...draft, rule: rule.value };
  changed();
});
filter.addEventListener("input", refresh);
rewritten.addEventListener("change", refresh);
part("reset").addEventListener("click", () => {
  if (stored(starter.value) && !confirm("Drop your changes to this grammar and its input?")) return;
  remember(starter.value, "");
  listStarters(starter.value);
  load();
});
part("download").addEventListener("click", () => {
  const stem = draft.file.replace(/^.*[/\\]/, "").replace(/\.[^.]*$/, "");
  const href = URL.createObjectURL(new Blob([draft.grammar], { type: "application/octet-stream" }));
  Object.assign(make("a", ""), { href, download: `${stem}.${draft.classroom ? "txt" : "ll1"}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
});
for (const [index, it] of tabs.entries()) {
  it.addEventListener("click", () => open(it));
  it.addEventListener("keydown", ({ key }) => {
    const to = { ArrowLeft: index - 1, ArrowRight: (index + 1) % tabs.length, Home: 0, End: -1 }[key];
    const next = to === undefined ? undefined : tabs.at(to);
    next?.focus();
    next?.click();
  });
}
document.addEventListener("selectionchange", () => document.body.ariaBusy || followCaret());
theme.addEventListener("change", () => {
  document.documentElement.style.colorScheme = theme.value;
  remember("theme", theme.value);
});

theme.value = document.documentElement.style.colorScheme = recall("theme") ?? theme.value;
listStarters(recall(CHOICE));
load();
open(tabs.find(({ id }) => id === recall("tab")) ?? tabs[0]);
