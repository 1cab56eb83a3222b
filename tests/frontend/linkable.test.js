import { Linter } from "eslint";
import assert from "node:assert/strict";
import { test } from "node:test";
import config from "./eslint.config.js";

const brokenRules = (code) =>
  new Linter().verify(code, config, "components/module.js").map(({ ruleId }) => ruleId);

test("the linter refuses what the linker would join wrongly", () => {
  const unlinkable = [
    "export const a = 1, b = 2;",
    "export const a = await fetch('a');",
    "if (window.a) { for await (const part of window.a) console.log(part); }",
  ];
  for (const code of unlinkable) assert.deepEqual(brokenRules(code), ["no-restricted-syntax"]);
  assert.deepEqual(brokenRules("export const a = async () => await fetch('a');"), []);
});
