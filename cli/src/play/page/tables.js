// FIRST and FOLLOW, and the predictive table.

import { make } from "./dom.js";

/** @typedef {import("./answers.js").Tables} Tables */

/** More rows than this wait for a filter. */
const MOST_ROWS = 80;
/** A table with at most so many cells is shown whole, with its empty columns. */
const SMALL = 600;
/** Where some production is longer than this, cells hold numbers. */
const LONGEST_SPELLED = 16;

/**
 * @param {Tables} tables
 * @param {number} symbol
 */
export function nameOf(tables, symbol) {
  return symbol < 0 ? tables.rows[~symbol].name : tables.terminals[symbol];
}

/**
 * @param {Tables} tables
 * @param {number[]} symbols
 */
function spelled(tables, symbols) {
  const names = symbols.flatMap((symbol) => [
    " ",
    make("span", symbol < 0 ? "function" : "string", nameOf(tables, symbol)),
  ]);
  return names.length ? names.slice(1) : ["ε"];
}

/**
 * @param {Tables} tables
 * @param {number} id
 */
export function production(tables, id) {
  const { row, symbols } = tables.productions[id];
  return [...spelled(tables, [~row]), " → ", ...spelled(tables, symbols)];
}

/** @param {Tables} tables */
export function isSmall(tables) {
  return tables.rows.length * tables.columns.length <= SMALL;
}

/**
 * The rows of the rules that pass a test, each rule before its parts.
 * @param {Tables} tables
 * @param {(rule: number) => boolean} isWanted
 */
export function rowsOf({ rows }, isWanted) {
  return [...rows.keys()].filter((row) => isWanted(rows[row].rule)).sort((a, b) => rows[a].rule - rows[b].rule);
}

/**
 * @param {Tables} tables
 * @param {string} filter
 * @param {(rows: number[]) => (Node | string)[]} draw
 */
function filtered(tables, filter, draw) {
  const rows = rowsOf(tables, (rule) => tables.rows[rule].name.toLowerCase().includes(filter.toLowerCase()));
  if (rows.length === 0) return make("p", "empty", "No rule has such a name.");
  const element = make("div", "scroll", ...draw(rows.slice(0, MOST_ROWS)));
  if (rows.length > MOST_ROWS)
    element.append(make("p", "remark", `${rows.length - MOST_ROWS} more rows. Find a rule by its name to see it.`));
  return Object.assign(element, { tabIndex: 0 });
}

/**
 * @param {Tables} tables
 * @param {number} row
 */
function heading(tables, row) {
  const { name, rule } = tables.rows[row];
  return Object.assign(make("th", rule === row ? "function" : "part", name), { scope: "row", title: name });
}

/**
 * @param {(Node | string)[]} headings
 * @param {HTMLElement[]} rows
 * @param {string} classes
 */
function table(headings, rows, classes) {
  const top = make("tr", "", ...headings.map((text) => (text instanceof HTMLElement ? text : make("th", "", text))));
  return make("table", classes, make("thead", "", top), make("tbody", "", ...rows));
}

/**
 * @param {Tables} tables
 * @param {string} filter
 */
export function showSets(tables, filter) {
  const set = (/** @type {number[]} */ members, /** @type {string[]} */ ...more) => {
    const names = tables.columns.filter((id) => members.includes(id)).map((id) => tables.terminals[id]);
    return make("td", "string", [...names, ...more].join("  ") || "∅");
  };
  const line = (/** @type {number} */ row) => {
    const { first, follow, nullable } = tables.rows[row];
    return make("tr", "", heading(tables, row), nullable ? set(first, "ε") : set(first), set(follow));
  };
  return filtered(tables, filter, (rows) => [table(["Rule", "FIRST", "FOLLOW"], rows.map(line), "sets")]);
}

/**
 * @param {Tables} tables
 * @param {string} filter
 */
export function showTable(tables, filter) {
  return filtered(tables, filter, (rows) => grid(tables, rows));
}

/**
 * Some rows of the table, and their productions if the cells hold numbers.
 * @param {Tables} tables
 * @param {number[]} rows
 * @param {{ row: number, column: number | null, taken: number | null }} [lit]
 */
export function grid(tables, rows, lit) {
  const ids = rows.flatMap((row) => tables.rows[row].productions);
  const used = new Set(ids.flatMap((id) => tables.productions[id].on));
  const columns = tables.columns.filter((column) => isSmall(tables) || used.has(column) || column === lit?.column);
  const length = (/** @type {number} */ id) =>
    tables.productions[id].symbols.map((it) => nameOf(tables, it)).join(" ").length;
  const isSpelled = isSmall(tables) && ids.every((id) => length(id) <= LONGEST_SPELLED);
  const entry = (/** @type {number} */ id) => {
    const text = isSpelled ? spelled(tables, tables.productions[id].symbols) : [String(id + 1)];
    return make("span", id === lit?.taken ? "entry taken" : "entry", ...text);
  };
  let isShared = false;
  const line = (/** @type {number} */ row) => {
    const cells = columns.map((column) => {
      const held = tables.rows[row].productions.filter((id) => tables.productions[id].on.includes(column));
      const isLit = row === lit?.row && column === lit.column;
      isShared ||= held.length > 1;
      return make("td", `${held.length > 1 ? "shared" : ""} ${isLit ? "lit" : ""}`, ...held.map(entry));
    });
    return make("tr", row === lit?.row ? "current" : "", heading(tables, row), ...cells);
  };
  const headings = columns.map((column) =>
    make("th", column === lit?.column ? "current" : "", tables.terminals[column]),
  );
  const parts = [table(["", ...headings], rows.map(line), isSpelled ? "grid spelled" : "grid")];
  const remark = make(
    "p",
    "remark",
    "In a shaded cell, one token does not choose among the productions as they stand here.",
  );
  const listed = ids.map((id) =>
    Object.assign(make("li", id === lit?.taken ? "taken" : "", ...production(tables, id)), { value: id + 1 }),
  );
  return [...parts, ...(isShared ? [remark] : []), ...(isSpelled ? [] : [make("ol", "productions", ...listed)])];
}
