// A parse, one step at a time: the stack, the rest of the input, and the cell of the table that decides.

import { button, excerpt, make, reveal } from "./dom.js";
import { grid, isSmall, nameOf, production, rowsOf } from "./tables.js";

/** @typedef {import("./answers.js").Steps} Steps */
/** @typedef {{ symbol: number, below: Stack } | null} Stack */

/** So many symbols of the stack and of the input are shown. */
const WINDOW = 24;

export class StepsView {
  #slider = Object.assign(make("input", ""), { type: "range", min: "0", value: "0", ariaLabel: "Step" });
  #count = make("span", "count");
  #state = make("dl", "state");
  #table = Object.assign(make("div", "scroll"), { tabIndex: 0 });
  #element;
  #editor;
  #input = "";
  /** @type {Steps | undefined} */
  #steps;
  /** Before each move and after the last: the stack, and how many tokens are matched. @type {[Stack, number][]} */
  #states = [];

  /** @param {import("./editor.js").Editor} editor */
  constructor(editor) {
    this.#editor = editor;
    const move = (/** @type {string} */ label, /** @type {number} */ distance) =>
      button(label, () => this.#go(this.#slider.valueAsNumber + distance));
    const buttons = [move("Start", -Infinity), move("Back", -1), move("Next", 1), move("End", Infinity)];
    this.#slider.addEventListener("input", () => this.draw());
    this.#element = make(
      "div",
      "steps",
      make("div", "bar", ...buttons, this.#slider, this.#count),
      this.#state,
      this.#table,
    );
  }

  /**
   * @param {Steps} steps
   * @param {string} input
   */
  show(steps, input) {
    if (steps === this.#steps) return this.#element;
    const push = (/** @type {Stack} */ stack, /** @type {number[]} */ symbols) =>
      symbols.reduceRight((below, symbol) => ({ symbol, below }), stack);
    let [stack, at] = [push(null, steps.stack), 0];
    [this.#steps, this.#input, this.#states] = [steps, input, [[stack, at]]];
    for (const move of steps.moves) {
      stack = push(stack?.below ?? null, move === null ? [] : steps.tables.productions[move].symbols);
      at = Math.min(at + Number(move === null), steps.tokens.length - 1);
      this.#states.push([stack, at]);
    }
    this.#slider.max = String(steps.moves.length);
    return this.#element;
  }

  /** @param {number} offset Goes to the first step at the token there. */
  point(offset) {
    const token = this.#steps?.tokens.findIndex(([, [, end]]) => offset < end);
    this.#slider.value = String(token === -1 ? this.#states.length : this.#states.findIndex(([, at]) => at === token));
    this.draw(false);
  }

  /** @param {number} step */
  #go(step) {
    this.#slider.value = String(Math.max(0, Math.min(step, this.#states.length - 1)));
    this.draw();
  }

  draw(shouldScroll = true) {
    if (!this.#steps) return;
    const { tables, moves, tokens, end } = this.#steps;
    const step = this.#slider.valueAsNumber;
    const [[stack, at], move] = [this.#states[step], moves[step]];
    const [column, range] = tokens[at];
    const symbols = [];
    for (let top = stack; top && symbols.length <= WINDOW; top = top.below) {
      symbols.push(make("span", top.symbol < 0 ? "function" : "string", nameOf(tables, top.symbol)));
    }
    const coming = tokens.slice(at, at + WINDOW + 1).map(([terminal, [start, end]]) => {
      const text = this.#input.slice(start, end);
      return make(
        "span",
        text || !terminal ? "" : "made-up",
        text.trim() || terminal === null ? excerpt(text) : tables.terminals[terminal],
      );
    });
    const action =
      move === undefined
        ? [end]
        : move === null
          ? [`match ${tables.terminals[column ?? 0]}`]
          : production(tables, move);
    this.#count.textContent = `${step + 1} of ${moves.length + 1}`;
    this.#state.replaceChildren(
      ...[make("dt", "", "Stack"), chips(symbols), make("dt", "", "Input"), chips(coming), make("dt", "", "Action")],
      Object.assign(make("dd", "action", ...action), { ariaLive: "polite" }),
    );
    this.#editor.light(range, shouldScroll);
    this.#drawTable(
      tables,
      step,
      stack && stack.symbol < 0 ? { row: ~stack.symbol, column, taken: move ?? null } : undefined,
    );
  }

  /**
   * Of a large table it shows the rule at work.
   * @param {Steps["tables"]} tables
   * @param {number} step
   * @param {Parameters<typeof grid>[2]} lit
   */
  #drawTable(tables, step, lit) {
    const last = this.#steps?.moves.slice(0, step).findLast((move) => move !== null) ?? 0;
    const { rule } = tables.rows[lit?.row ?? tables.productions[last].row];
    this.#table.replaceChildren(
      ...grid(
        tables,
        rowsOf(tables, (other) => isSmall(tables) || other === rule),
        lit,
      ),
    );
    const [cell, corner] = [this.#table.querySelector(".lit"), this.#table.querySelector("th")];
    if (cell && corner) reveal(this.#table, cell, corner.offsetWidth, corner.offsetHeight);
  }
}

/** @param {HTMLElement[]} items */
function chips(items) {
  return make("dd", "chips", ...items.slice(0, WINDOW), items.length > WINDOW ? "…" : "");
}
