import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { files: ["cli/src/play/**"], languageOptions: { globals: globals.browser } },
  // Tests pass some of their functions to the page.
  { files: ["cli/tests/web/*"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ["editors/**"], languageOptions: { sourceType: "commonjs" } },
];
