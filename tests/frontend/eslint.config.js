import js from "@eslint/js";
import globals from "globals";

// What components/surface/linking.py cannot join, and cannot find without a parser.
const UNLINKABLE = [
  {
    selector: "ExportNamedDeclaration > VariableDeclaration[declarations.length>1]",
    message: "Export one name in each statement, since the linker sees only the first.",
  },
  {
    selector: ":matches(AwaitExpression, ForOfStatement[await=true]):not(:function *)",
    message: "Await only inside a function, since the linker makes each module a function's body.",
  },
];

export default [
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-unused-vars": ["error", { ignoreRestSiblings: true }],
    },
  },
  { files: ["{components,pocdcl}/**"], languageOptions: { globals: globals.browser } },
  { files: ["components/**"], rules: { "no-restricted-syntax": ["error", ...UNLINKABLE] } },
  // The tests run in Node, with stand-ins for what the scripts need of a browser.
  { files: ["tests/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
