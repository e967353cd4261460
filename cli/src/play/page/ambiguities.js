// What order settles: the places of the input that have two parses, and the choices of the grammar that can.

import { button, make } from "./dom.js";
import { showProblems } from "./problems.js";

/** @typedef {import("./answers.js").Ambiguities} Ambiguities */
/** @typedef {Record<"grammar" | "input", import("./editor.js").Editor>} Editors */

/**
 * @param {Ambiguities | null} places Null if the grammar cannot run without compiling.
 * @param {Ambiguities} choices
 * @param {Editors} editors
 */
export function showAmbiguities(places, choices, editors) {
  const sections = [section("choices", "In the grammar", choices, editors)];
  if (places) sections.unshift(section("places", "In the input", places, editors));
  return Object.assign(make("div", "ambiguities", ...sections), { tabIndex: 0 });
}

/**
 * @param {string} id
 * @param {string} title
 * @param {Ambiguities} found
 * @param {Editors} editors
 */
function section(id, title, { summary, reports }, { grammar, input }) {
  const [list, searched] = [make("ul", "problems"), input.text];
  showProblems(list, reports, grammar);
  for (const [index, { places, count = 0 }] of reports.entries()) {
    if (!places) continue;
    const links = places.map(([range, text]) => button(text, () => input.text === searched && input.select(range)));
    const rest = count > places.length ? [`and ${count - places.length} more`] : [];
    list.children[index].append(make("p", "spots", ...links, ...rest));
  }
  return Object.assign(make("section", "", make("h3", "", title, make("span", "summary", summary)), list), { id });
}
