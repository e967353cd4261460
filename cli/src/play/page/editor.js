// A text area with colours. Its own text is invisible, and lies over a copy that has them.

import { make, reveal } from "./dom.js";

/** @typedef {import("./answers.js").Range} Range */

const COLOURS = [
  "",
  "keyword",
  "comment",
  "string",
  "regexp",
  "number",
  "operator",
  "function",
  "type",
  "parameter",
  "namespace",
  "macro",
];
/** The bits of a character's style above its colour. */
const MARKS = { error: 16, warning: 32, lit: 64 };
/** Past this many characters there are no colours, so that typing stays quick. */
const MOST_COLOURED = 200_000;

export class Editor {
  #area;
  #copy;
  #text = "";
  /** The colour and the marks of each character, and of the end. */
  #styles = new Uint8Array(1);
  /** What each line was last drawn from. @type {string[]} */
  #drawn = [];

  /**
   * @param {HTMLTextAreaElement} area
   * @param {() => void} onChange
   */
  constructor(area, onChange) {
    this.#area = area;
    this.#copy = /** @type {HTMLElement} */ (area.previousElementSibling);
    area.addEventListener("input", () => {
      this.#follow();
      onChange();
    });
    area.addEventListener("scroll", () => area.scrollTo(0, 0));
    area.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.isComposing || event.shiftKey) return;
      event.preventDefault();
      const line = area.value.slice(0, area.selectionStart).split("\n").at(-1) ?? "";
      this.#insert(`\n${line.match(/^[ \t]*/)?.[0]}`);
    });
  }

  get text() {
    return this.#text;
  }

  set text(text) {
    this.#area.value = text;
    this.#area.setSelectionRange(0, 0);
    this.#copy.parentElement?.scrollTo(0, 0);
    this.#text = this.#area.value;
    this.#styles = new Uint8Array(this.#text.length + 1);
    this.#draw();
  }

  /** Null, unless it has the focus. */
  get caret() {
    return document.activeElement === this.#area ? this.#area.selectionStart : null;
  }

  /**
   * @param {import("./answers.js").Colour[]} colours
   * @param {import("./answers.js").Problem[]} problems
   */
  paint(colours, problems) {
    this.#styles = this.#styles.map((style) => style & MARKS.lit);
    for (const [start, end, name] of this.#text.length > MOST_COLOURED ? [] : colours) {
      this.#add([start, end], Math.max(COLOURS.indexOf(name), 0));
    }
    for (const { range, severity } of problems) if (range && severity !== "note") this.#add(range, MARKS[severity]);
    this.#draw();
  }

  /** @param {Range | null} range */
  light(range, shouldScroll = true) {
    this.#styles = this.#styles.map((style) => style & ~MARKS.lit);
    if (range) this.#add(range, MARKS.lit);
    this.#draw();
    if (shouldScroll) this.#reveal(".lit");
  }

  /** @param {Range} range */
  select([start, end]) {
    this.#area.focus({ preventScroll: true });
    this.#area.setSelectionRange(start, end);
    this.light([start, end]);
    this.light(null);
  }

  /**
   * Makes the edits as one, which the user can undo.
   * @param {import("./answers.js").Edit[]} edits
   */
  apply(edits) {
    const sorted = edits.toSorted((a, b) => a.range[0] - b.range[0]);
    let [text, at] = ["", sorted[0].range[0]];
    for (const edit of sorted) [text, at] = [text + this.#text.slice(at, edit.range[0]) + edit.text, edit.range[1]];
    this.select([sorted[0].range[0], at]);
    this.#insert(text);
  }

  /** @param {string} text */
  #insert(text) {
    // Nothing newer keeps the history for undo.
    if (document.execCommand(text ? "insertText" : "delete", false, text)) return;
    this.#area.setRangeText(text, this.#area.selectionStart, this.#area.selectionEnd, "end");
    this.#area.dispatchEvent(new Event("input"));
  }

  /** @param {string} selector */
  #reveal(selector) {
    const first = this.#copy.querySelector(selector);
    if (first && this.#copy.parentElement) reveal(this.#copy.parentElement, first, 60, 20);
  }

  /**
   * An empty range marks the character after it.
   * @param {Range} range
   * @param {number} bits
   */
  #add([start, end], bits) {
    for (let at = start; at < Math.max(end, start + 1); at++) this.#styles[at] |= bits;
  }

  /** Moves the styles along with an edit, until the next answer brings new ones. */
  #follow() {
    const [old, text] = [this.#text, this.#area.value];
    const [head, tail] = sharedEnds(old, text);
    const styles = new Uint8Array(text.length + 1).fill(this.#styles[head - 1] % MARKS.error);
    styles.set(this.#styles.subarray(0, head));
    styles.set(this.#styles.subarray(old.length - tail), text.length - tail);
    [this.#text, this.#styles] = [text, styles];
    this.#draw();
  }

  /** Replaces just the lines that look different. */
  #draw() {
    let at = 0;
    const lines = this.#text.split("\n").map((line) => {
      /** @type {[number, string][]} */
      const runs = [];
      // The blank stands for the line's end, which can have a mark too.
      for (let [start, end] = [0, 1]; start <= line.length; end++) {
        if (end <= line.length && this.#styles[at + end] === this.#styles[at + start]) continue;
        runs.push([this.#styles[at + start], `${line} `.slice(start, end)]);
        start = end;
      }
      at += line.length + 1;
      return runs;
    });
    const keys = lines.map((runs) => JSON.stringify(runs));
    const [head, tail] = sharedEnds(this.#drawn, keys);
    for (const line of [...this.#copy.children].slice(head, this.#drawn.length - tail)) line.remove();
    const added = document.createDocumentFragment();
    for (const runs of lines.slice(head, keys.length - tail)) {
      const line = added.appendChild(make("div", ""));
      for (const [style, text] of runs) line.append(style ? make("span", classesOf(style), text) : text);
    }
    this.#copy.insertBefore(added, this.#copy.children[head] ?? null);
    this.#drawn = keys;
  }
}

/** @param {number} style */
function classesOf(style) {
  const marks = Object.entries(MARKS).filter(([, bit]) => style & bit);
  return [COLOURS[style % MARKS.error], ...marks.map(([name]) => name)].join(" ");
}

/**
 * How many items two lists share at their start, and then at their end.
 * @param {ArrayLike<string>} a
 * @param {ArrayLike<string>} b
 */
function sharedEnds(a, b) {
  const most = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < most && a[head] === b[head]) head++;
  while (head + tail < most && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  return [head, tail];
}
