// For the scripts of the HTML pages. .ci/readers copies this beside the packages that it imports.
import js from "@eslint/js";

export default [
  js.configs.recommended,
  {
    // A page joins its files into one script, so they share their top-level names. tsc checks those.
    languageOptions: { sourceType: "script" },
    rules: { "no-undef": "off", "no-unused-vars": ["error", { vars: "local" }], eqeqeq: "error" },
  },
  { files: ["**/*.mjs"], languageOptions: { sourceType: "module" } },
];
