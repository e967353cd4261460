// The tokens that the parser took.

import { excerpt, make } from "./dom.js";
import { List } from "./list.js";

/** @typedef {import("./answers.js").Token} Token */

export class TokensView {
  #list;
  #input = "";
  /** @type {Token[]} */
  #tokens = [];

  /** @param {import("./editor.js").Editor} editor */
  constructor(editor) {
    this.#list = new List(
      "listbox",
      "The tokens",
      (index) => this.#draw(this.#tokens[index]),
      (index) => editor.light(this.#tokens[index][1]),
    );
  }

  /**
   * @param {Token[]} tokens
   * @param {string} input
   */
  show(tokens, input) {
    if (tokens !== this.#tokens) {
      [this.#tokens, this.#input] = [tokens, input];
      this.#list.reset(tokens.length);
    }
    return this.#list.element;
  }

  /** @param {number} offset */
  point(offset) {
    this.#list.choose(this.#tokens.findLastIndex(([, [start, end]]) => start <= offset && offset <= end));
  }

  /** @param {Token} token */
  #draw([name, range, mode, flags]) {
    const kind = make("span", `kind ${name.startsWith('"') ? "string" : "type"}`, name);
    const words = mode === "main" ? flags : [`in ${mode}`, ...flags];
    const text = make("span", "text", excerpt(this.#input.slice(...range)));
    return make("div", "", kind, text, ...words.map((word) => make("span", "flag", word)));
  }
}
