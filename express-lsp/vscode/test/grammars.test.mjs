// The grammars, run by the engine that VS Code uses.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const read = (/** @type {string} */ path) => readFileSync(new URL(path, import.meta.url), "utf8");

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => textmate.parseRawGrammar(read(`../syntaxes/${scope.split(".")[1]}.tmLanguage.json`), "it.json"),
});

/**
 * Each piece of `text` that has a scope, as `text:scope` without the name of the language.
 * @param {string} language
 * @param {string} text
 */
async function scopes(language, text) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert(grammar);
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const scoped = tokens.filter((token) => token.scopes.length > 1);
    return scoped.map((it) => `${line.slice(it.startIndex, it.endIndex)}:${it.scopes.at(-1)?.replace(`.${language}`, "")}`);
  });
}

test("a declaration has its keywords in any case, and its name", async () => {
  assert.deepEqual(await scopes("express", "Entity set_2; length : OPTIONAL real; WHERE length(x) :<>: 1.E-5; END_ENTITY;"), [
    "Entity:storage.type",
    "set_2:entity.name.type",
    "OPTIONAL:keyword.other",
    "real:support.type",
    "WHERE:keyword.other",
    "length:support.function",
    ":<>::keyword.operator",
    "1.E-5:constant.numeric",
    "END_ENTITY:storage.type",
  ]);
});

test("remarks nest, and a string hides them", async () => {
  const found = await scopes("express", "(* a (* b *)\nIF *) 'it''s -- (*' ? -- IF");
  assert.deepEqual(found.filter((it) => !it.endsWith("comment.block")), [
    "':string.quoted.single",
    "it:string.quoted.single",
    "'':constant.character.escape",
    "s -- (*:string.quoted.single",
    "':string.quoted.single",
    "?:constant.language",
    "-- IF:comment.line.double-dash",
  ]);
});

test("every keyword of the lexer has a scope", async () => {
  const lexer = read("../../../express-parser/src/lexer/token.rs");
  const keywords = [...lexer.slice(lexer.lastIndexOf("keywords {")).matchAll(/ "([A-Z_]+)",/g)].map((it) => it[1]);
  assert(keywords.length > 80);
  const found = await scopes("express", keywords.join(";"));
  assert.deepEqual(found.map((it) => it.split(":")[0]), keywords);
});

test("a record has its name, its entity and its values", async () => {
  assert.deepEqual(await scopes("step", "DATA; #12= AXIS2(#3,$,.T.,-1.E-3) /* #4 */"), [
    "DATA:keyword.control",
    "#12:entity.name.tag",
    "AXIS2:entity.name.type",
    "#3:variable.other",
    "$:constant.language",
    ".T.:constant.language",
    "-1.E-3:constant.numeric",
    "/*:comment.block",
    " #4 :comment.block",
    "*/:comment.block",
  ]);
});

test("a string ends at its own apostrophe, or else before the next record", async () => {
  const found = await scopes("step", "#1=A('\\S\\'#2',#3);\n#4=B('open);\n#5=C();");
  const names = found.filter((it) => /variable|tag/.test(it));
  assert.deepEqual(names, ["#1:entity.name.tag", "#3:variable.other", "#4:entity.name.tag", "#5:entity.name.tag"]);
});

test("the files that the manifest names are JSON", () => {
  const { languages, grammars } = JSON.parse(read("../package.json")).contributes;
  for (const { configuration } of languages) assert(JSON.parse(read(`../${configuration}`)).comments);
  for (const { path, scopeName } of grammars) assert.equal(JSON.parse(read(`../${path}`)).scopeName, scopeName);
});
