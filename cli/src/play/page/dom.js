// Making and finding elements. Strings only ever become text.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} classes
 * @param {...(Node | string)} children
 */
export function make(tag, classes, ...children) {
  const element = document.createElement(tag);
  if (classes) element.className = classes;
  element.append(...children);
  return element;
}

/**
 * @param {string} label
 * @param {() => void} action
 */
export function button(label, action, classes = "") {
  const element = make("button", classes, label);
  element.addEventListener("click", action);
  return element;
}

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function find(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * A message, with what stands in backquotes as code.
 * @param {string} text
 */
export function prose(text) {
  return text.split(/`(`?[^`]*)`/).map((part, index) => (index % 2 ? make("code", "", part) : part));
}

/**
 * Scrolls a box as little as it takes to show an element, clear of its sticky headings.
 * @param {Element} box
 * @param {Element} element
 */
export function reveal(box, element, left = 0, top = 0) {
  const [outer, inner] = [box.getBoundingClientRect(), element.getBoundingClientRect()];
  const distance = (/** @type {number} */ before, /** @type {number} */ after) => Math.min(before, Math.max(after, 0));
  box.scrollBy(
    distance(inner.left - outer.left - left, inner.right - outer.left - box.clientWidth),
    distance(inner.top - outer.top - top, inner.bottom - outer.top - box.clientHeight),
  );
}

/**
 * A token's text on one line, and not too long.
 * @param {string} text
 */
export function excerpt(text) {
  return (
    JSON.stringify(text.slice(0, 80))
      .slice(1, -1)
      .replace(/\\(["\\])/g, "$1") + (text.length > 80 ? "…" : "")
  );
}
