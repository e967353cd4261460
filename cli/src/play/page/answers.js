// Asks the server, and says what its answers are like. Offsets count UTF-16 code units.

/** @typedef {[start: number, end: number]} Range */
/** @typedef {[start: number, end: number, name: string]} Colour */
/** @typedef {{ range: Range, text: string }} Edit */
/**
 * @typedef {object} Problem
 * @property {"error" | "warning" | "note"} severity
 * @property {string} [code]
 * @property {string} where
 * @property {Range | null} range Null in an included file.
 * @property {string} message
 * @property {string | null} [example]
 * @property {string[]} notes
 * @property {{ title: string, edits: Edit[] } | null} fix
 */
/**
 * What order settles. A report on an input has the first of its places there, and their number.
 * @typedef {object} Ambiguities
 * @property {string} summary
 * @property {(Problem & { places?: [Range, text: string][], count?: number })[]} reports
 */
/** @typedef {[depth: number, sort: "node" | "error" | "token" | "missing", name: string, label: string | null, Range]} Row */
/** @typedef {[name: string, Range, mode: string, flags: string[]]} Token */
/**
 * A symbol is the index of a terminal, or the complement of that of a row.
 * @typedef {object} Tables
 * @property {string[]} terminals
 * @property {number[]} columns
 * @property {{ name: string, rule: number, nullable: boolean, first: number[], follow: number[], productions: number[] }[]} rows
 * @property {{ row: number, symbols: number[], on: number[] }[]} productions
 */
/**
 * @typedef {object} Steps
 * @property {Tables} tables
 * @property {number[]} stack The first one, top first.
 * @property {(number | null)[]} moves A production to expand, or null to match a token.
 * @property {[terminal: number | null, Range][]} tokens
 * @property {string} end What the last step says.
 */
/**
 * Each but the first is null if the grammar's errors leave nothing to say.
 * @typedef {object} Answers
 * @property {{ problems: Problem[], entries: string[], colours: Colour[] }} grammar
 * @property {{ problems: Problem[], rows: Row[], tokens: Token[], colours: Colour[] } | null} input
 * @property {Tables | null} tables
 * @property {Tables | null} rewritten
 * @property {Steps | null} steps
 * @property {{ name: string, id: string, svg: string }[] | null} diagrams
 * @property {Ambiguities | null} choices Those of the grammar.
 * @property {Ambiguities | null} places Those of the input.
 */
/** @typedef {{ file: string, grammar: string, classroom: boolean, input: string, rule: string }} Subject */

/** @type {Map<string, { body: string, answer: unknown }>} */
const latest = new Map();

/**
 * The same question again gets the very same object.
 * @template {keyof Answers} About
 * @param {About} about
 * @param {Subject} subject
 * @returns {Promise<Answers[About]>}
 */
export async function ask(about, { file, grammar, classroom, input, rule }) {
  const parsed = ["input", "steps", "places"].includes(about) ? { input: input.toWellFormed(), rule } : {};
  const body = JSON.stringify({ about, file, grammar: grammar.toWellFormed(), classroom, ...parsed });
  if (latest.get(about)?.body !== body) {
    latest.set(about, { body, answer: await request("ask", { method: "POST", body }) });
  }
  return /** @type {Answers[About]} */ (latest.get(about)?.answer);
}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 * @returns {Promise<unknown>}
 */
export async function request(path, options) {
  const response = await fetch(path, options).catch(() => {
    throw new Error("The server does not answer. Is `ll1 play` still running?");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}
