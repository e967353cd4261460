// Reads texts that each end in a NUL, and prints acorn's verdict on each, as a `script` or a `module`.

import { readFileSync } from "node:fs";
import { parse } from "acorn";

const sourceType = process.argv[2] === "module" ? "module" : "script";
const compared =
  /Statement|Declaration|PropertyDefinition|(Binary|Logical|Conditional|Unary|Await|Yield|ArrowFunction|New)Expression/;

/**
 * Adds the start and end of each compared node to `places`.
 * @param {import("acorn").Node} node
 * @param {number[]} places
 */
function collect(node, places) {
  for (const [key, value] of Object.entries(node)) {
    for (const child of [value].flat().filter((child) => child?.type)) {
      const inHeadOfLoop = child.type === "VariableDeclaration" && (key === "init" || key === "left");
      if (compared.test(child.type) && !inHeadOfLoop) places.push(child.start, child.end);
      collect(child, places);
    }
  }
  return places;
}

for (const text of readFileSync(0, "utf8").split("\0").slice(0, -1)) {
  try {
    console.log("accepted", collect(parse(text, { ecmaVersion: 2022, sourceType, allowHashBang: true }), []).join(" "));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    console.log("refused", error.message);
  }
}
