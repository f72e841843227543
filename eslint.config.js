import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/bin/", "**/obj/", "artifacts/"] },
  js.configs.recommended,
  {
    rules: {
      "max-len": ["error", 120],
      "eqeqeq": "error",
      "prefer-const": "error",

      // Names must stay text.
      "no-restricted-properties": ["error", ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
        property,
      }))],
    },
  },
  { files: ["src/**"], languageOptions: { globals: globals.browser } },

  // A test also has functions that run in the page.
  { files: ["tests/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
