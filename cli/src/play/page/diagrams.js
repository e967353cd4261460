// The railroad diagrams.

import { make } from "./dom.js";

/**
 * @param {NonNullable<import("./answers.js").Answers["diagrams"]>} diagrams
 * @param {string} filter
 */
export function showDiagrams(diagrams, filter) {
  const wanted = diagrams.filter(({ name }) => name.toLowerCase().includes(filter.toLowerCase()));
  if (wanted.length === 0) return make("p", "empty", "No rule has such a name.");
  const figures = wanted.map(({ name, id, svg }) => {
    const figure = Object.assign(make("figure", "", make("figcaption", "function", name)), { id, tabIndex: -1 });
    // The server has escaped the grammar's text in it.
    figure.insertAdjacentHTML("beforeend", svg);
    return figure;
  });
  const element = Object.assign(make("div", "scroll diagrams", ...figures), { tabIndex: 0 });
  element.addEventListener("click", (event) => {
    const link = event.target instanceof Element ? event.target.closest("a") : null;
    if (!(link instanceof SVGAElement)) return;
    event.preventDefault();
    const target = figures.find(({ id }) => `#${id}` === link.href.baseVal);
    target?.scrollIntoView();
    target?.focus();
  });
  return element;
}
