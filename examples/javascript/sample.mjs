import { readFile } from "node:fs/promises"

/** @param {string} text */
function* words(text) {
  for (const [word] of text.matchAll(/[\p{L}']+/gu)) yield word.toLowerCase()
}

/** @param {string} path */
export default async function report(path) {
  const all = [...words(await readFile(path, "utf8"))]
  const share = new Set(all).size
    / all.length / 0.01
  return `${path}: ${all.length ? `${share.toFixed()}% different words` : "empty"}`
}
