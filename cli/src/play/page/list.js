// A list of any length, of which only the rows in sight are drawn. One row is chosen, by mouse or keys.

import { make } from "./dom.js";

/** As in the style sheet. */
const ROW_HEIGHT = 22;

export class List {
  element = make("div", "list");
  #rows = make("div", "rows");
  #count = 0;
  #draw;
  chosen = -1;

  /**
   * @param {"tree" | "listbox"} role
   * @param {string} label
   * @param {(index: number) => HTMLElement} draw
   * @param {(index: number) => void} onChoice Hears only of the user's own choices.
   */
  constructor(role, label, draw, onChoice) {
    this.#draw = draw;
    Object.assign(this.element, { role, ariaLabel: label, tabIndex: 0 });
    this.element.append(this.#rows);
    const choose = (/** @type {number} */ index) => {
      if (this.#count === 0) return;
      this.choose(Math.max(0, Math.min(index, this.#count - 1)));
      onChoice(this.chosen);
    };
    this.element.addEventListener("keydown", (event) => {
      const page = Math.floor(this.element.clientHeight / ROW_HEIGHT);
      const distance = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity }[
        event.key
      ];
      if (distance === undefined) return;
      event.preventDefault();
      choose(this.chosen + distance);
    });
    this.#rows.addEventListener("click", (event) => {
      choose(Math.floor((event.clientY - this.#rows.getBoundingClientRect().top) / ROW_HEIGHT));
    });
    this.element.addEventListener("scroll", () => this.#redraw());
    new ResizeObserver(() => this.#redraw()).observe(this.element);
  }

  /** @param {number} count */
  reset(count) {
    [this.#count, this.chosen] = [count, -1];
    this.#rows.style.height = `${count * ROW_HEIGHT}px`;
    this.#redraw();
  }

  /** @param {number} index */
  choose(index) {
    this.chosen = index;
    const { scrollTop, clientHeight } = this.element;
    const top = index * ROW_HEIGHT;
    if (index >= 0) this.element.scrollTop = Math.min(top, Math.max(scrollTop, top + 2 * ROW_HEIGHT - clientHeight));
    this.#redraw();
  }

  #redraw() {
    const first = Math.max(0, Math.floor(this.element.scrollTop / ROW_HEIGHT) - 5);
    const count = Math.min(this.#count - first, Math.ceil(this.element.clientHeight / ROW_HEIGHT) + 10);
    const rows = Array.from({ length: Math.max(count, 0) }, (_, offset) => {
      const index = first + offset;
      const role = this.element.role === "tree" ? "treeitem" : "option";
      return Object.assign(this.#draw(index), {
        role,
        id: `row-${index}`,
        ariaSelected: String(index === this.chosen),
      });
    });
    this.#rows.style.paddingTop = `${first * ROW_HEIGHT}px`;
    this.#rows.replaceChildren(...rows);
    this.element.setAttribute("aria-activedescendant", this.chosen < 0 ? "" : `row-${this.chosen}`);
  }
}
