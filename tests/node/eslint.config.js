import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { files: ["assets/web/*.js"], languageOptions: { globals: globals.browser } },
  // Some of the tests' functions are run in the page.
  { files: ["tests/node/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
