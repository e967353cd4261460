// The errors and warnings under an editor, each with its fix.

import { button, make, prose } from "./dom.js";

/** @typedef {import("./answers.js").Problem} Problem */

/**
 * @param {HTMLElement} list
 * @param {Problem[]} problems
 * @param {import("./editor.js").Editor} editor
 */
export function showProblems(list, problems, editor) {
  const found = editor.text;
  // Offsets are good only for the text that they were found in.
  const unlessStale = (/** @type {() => void} */ action) => () => editor.text === found && action();
  const items = problems.map(({ severity, code, where, range, message, example, notes, fix }) => {
    const place = range
      ? button(
          where,
          unlessStale(() => editor.select(range)),
          "place",
        )
      : make("span", "place", where);
    const heading = make("p", "message", make("span", "severity", code ?? severity), place, ...prose(message));
    const item = make("li", `is-${severity}`, heading);
    if (typeof example === "string") {
      item.append(make("p", "note", "for example: ", example ? make("code", "example", example) : "the empty input"));
    }
    item.append(...notes.map((note) => make("p", "note", ...prose(note))));
    if (fix) {
      const apply = button(
        "",
        unlessStale(() => editor.apply(fix.edits)),
        "fix",
      );
      apply.append(...prose(fix.title[0].toUpperCase() + fix.title.slice(1)));
      item.append(apply);
    }
    return item;
  });
  list.replaceChildren(...items);
}

/**
 * @param {HTMLElement} status
 * @param {Problem[] | undefined} problems
 */
export function showStatus(status, problems) {
  const counts = ["error", "warning"].flatMap((severity) => {
    const count = problems?.filter((problem) => problem.severity === severity).length;
    return count ? [{ severity, text: `${count} ${severity}${count > 1 ? "s" : ""}` }] : [];
  });
  status.textContent = problems ? counts.map(({ text }) => text).join(", ") || "no errors" : "";
  status.className = `status is-${counts[0]?.severity ?? "fine"}`;
}
