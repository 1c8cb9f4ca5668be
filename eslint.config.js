import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/target/"] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "max-lines": ["error", 500],
      "max-lines-per-function": ["error", 80],
      "prefer-const": "error",
      // Users' text must stay text.
      "no-restricted-properties": [
        "error",
        { property: "innerHTML" },
        { property: "outerHTML" },
        { property: "insertAdjacentHTML" },
      ],
    },
  },
  { files: ["daemon/src/main/**"], languageOptions: { globals: { ...globals.browser, uPlot: "readonly", THREE: "readonly" } } },
  { ignores: ["daemon/src/main/**"], languageOptions: { globals: globals.node } },
];
