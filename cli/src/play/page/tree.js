// The tree, whose rows and text point at each other.

import { excerpt, make } from "./dom.js";
import { List } from "./list.js";

/** @typedef {import("./answers.js").Row} Row */

/** Deeper rows are not indented further. */
const MOST_INDENTS = 60;

export class TreeView {
  #list;
  #input = "";
  /** @type {Row[]} */
  #rows = [];
  /** The rows that no folded node hides. @type {Row[]} */
  #shown = [];
  /** @type {Set<Row>} */
  #folded = new Set();

  /** @param {import("./editor.js").Editor} editor */
  constructor(editor) {
    this.#list = new List(
      "tree",
      "The tree",
      (index) => this.#draw(this.#shown[index]),
      (index) => editor.light(this.#shown[index][4]),
    );
    this.#list.element.addEventListener("keydown", (event) => {
      const row = this.#shown[this.#list.chosen];
      if (!row || !["ArrowLeft", "ArrowRight"].includes(event.key)) return;
      event.preventDefault();
      this.#fold(row, event.key === "ArrowLeft");
    });
  }

  /**
   * @param {Row[]} rows
   * @param {string} input
   */
  show(rows, input) {
    if (rows !== this.#rows) {
      [this.#rows, this.#shown, this.#input] = [rows, rows, input];
      this.#folded.clear();
      this.#list.reset(rows.length);
    }
    return this.#list.element;
  }

  /** @param {number} offset Chooses the innermost row that holds it, or else one that ends there. */
  point(offset) {
    const holds = this.#shown.findLastIndex(([, , , , [start, end]]) => start <= offset && offset < end);
    const ends = this.#shown.findLastIndex(([, sort, , , [, end]]) => sort === "token" && end === offset);
    this.#list.choose(this.#shown[holds]?.[1] === "token" || ends < 0 ? holds : ends);
  }

  /**
   * @param {Row} row
   * @param {boolean} shouldFold
   */
  #fold(row, shouldFold) {
    if (shouldFold) this.#folded.add(row);
    else this.#folded.delete(row);
    let deepest = Infinity;
    this.#shown = this.#rows.filter((other) => {
      if (other[0] > deepest) return false;
      deepest = this.#folded.has(other) ? other[0] : Infinity;
      return true;
    });
    this.#list.reset(this.#shown.length);
    this.#list.choose(this.#shown.indexOf(row));
  }

  /** @param {Row} row */
  #draw(row) {
    const [depth, sort, name, label, range] = row;
    const [isNode, isFolded] = [sort === "node" || sort === "error", this.#folded.has(row)];
    const [guides, twisty] = [make("span", "guides"), make("span", "twisty", isNode ? (isFolded ? "▸" : "▾") : "")];
    guides.style.setProperty("--depth", String(Math.min(depth, MOST_INDENTS)));
    if (isNode) twisty.addEventListener("click", () => this.#fold(row, !isFolded));
    const element = make("div", "", guides, twisty);
    if (label) element.append(make("span", "parameter", `${label}: `));
    const text = this.#input.slice(...range);
    const isFixed = name === text || name === JSON.stringify(text);
    element.append(
      make(
        "span",
        { node: "function", error: "wrong", missing: "wrong", token: isFixed ? "string" : "type" }[sort],
        name,
      ),
    );
    if (sort === "missing") element.append(make("span", "flag", "missing"));
    else if (isNode ? isFolded : !isFixed) element.append(make("span", "text", excerpt(text)));
    return Object.assign(element, { ariaLevel: String(depth + 1), ariaExpanded: isNode ? String(!isFolded) : null });
  }
}
