// What the browser remembers: each grammar that has been changed, and the page's settings.

/** @typedef {{ title: string, file: string, grammar: string, input: string, rule?: string }} Starter */
/** @typedef {import("./answers.js").Subject & { title: string }} Draft */

const PREFIX = "draft ";

/** What could not be stored, as in a private window. It lasts until a reload. @type {Map<string, string>} */
const unstored = new Map();

/** @param {string} key */
export function recall(key) {
  try {
    return unstored.get(key) ?? localStorage.getItem(key);
  } catch {
    return null;
  }
}

/**
 * Says whether the value will outlast a reload. An empty one is forgotten.
 * @param {string} key
 * @param {string} value
 */
export function remember(key, value) {
  try {
    if (value) localStorage.setItem(key, value);
    else localStorage.removeItem(key);
    unstored.delete(key);
  } catch {
    unstored.set(key, value);
  }
  return !unstored.has(key);
}

/**
 * It differs once the file has changed on disk, so that an old draft never hides the new text.
 * @param {Starter} starter
 */
export function keyOf({ file, grammar }) {
  let hash = 0;
  for (let at = 0; at < grammar.length; at++) hash = (Math.imul(hash, 31) + grammar.charCodeAt(at)) | 0;
  return `${PREFIX}${file} ${hash}`;
}

/**
 * @param {Starter} starter
 * @returns {Draft}
 */
export function fresh({ title, file, grammar, input, rule = "" }) {
  const lines = (/** @type {string} */ text) => text.replace(/\r\n?/g, "\n");
  return { title, file, grammar: lines(grammar), classroom: !/\.ll1$/i.test(file), input: lines(input), rule };
}

/**
 * @param {string} key
 * @returns {Draft | null}
 */
export function stored(key) {
  try {
    const draft = JSON.parse(recall(key) ?? "");
    return typeof draft.grammar === "string" && typeof draft.input === "string" ? draft : null;
  } catch {
    return null;
  }
}

export function storedKeys() {
  try {
    return Object.keys(localStorage)
      .filter((key) => key.startsWith(PREFIX))
      .sort();
  } catch {
    return [];
  }
}
