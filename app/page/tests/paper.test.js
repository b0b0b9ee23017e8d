// The paper's examples, done as each one's tip says.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./browser.js";
import { scenario } from "./fixture.js";

const cases = readFileSync(join(ROOT, "tests/data/paper.jsonl"), "utf8").trim().split("\n");

/** @param {string} name The result that the paper shows. */
const figure = (name) =>
  cases.map((it) => JSON.parse(it)).find((it) => it.name.startsWith(name)).result;

scenario("example 1: add a parameter", "#add-parameter", async (user) => {
  assert.equal(await user.value(), "cons false (cons true nil)");
  await user.click("fun");
  await user.type("fun f : Bool -> Bool => @");
  assert.match(await user.text("#preview .snippet"), /\(map \? t\)/);
  assert.doesNotMatch(await user.program(), /\?/);
  await user.press("Enter");
  assert.equal(await user.program(), figure("example 1"));
  assert.deepEqual(await user.texts("#program .changed"), [
    "(Bool -> Bool) -> List Bool -> List Bool",
    "f",
    "?",
    "?",
  ]);
  assert.deepEqual(await user.texts("#changes .tag"), ["type", "binder", "hole", "hole"]);
  assert.deepEqual(await user.page.locator("#program .hole-type").allTextContents(), [
    "Bool -> Bool",
    "Bool -> Bool",
  ]);
  assert.match(await user.value(), /^cons /);
});

scenario(
  "example 2: add a parameter to the mapped function",
  "#change-mapped-function",
  async (user) => {
    await user.click("Bool -> Bool");
    await user.type("Int -> @\n");
    assert.equal(await user.program(), figure("example 2"));
  },
);

scenario("example 3: delete a parameter", "#delete-parameter", async (user) => {
  await user.drag(["fun", 0], ["fun", 1]);
  assert.equal((await user.texts("#cursor .snippet"))[0], "fun f : Bool -> Bool => @");
  assert.match(await user.text("#program .stays"), /^fun l : List Bool => match/);
  await user.press("Delete");
  assert.equal(await user.program(), figure("example 3"));
  assert.deepEqual(await user.texts("#program .commented"), ["~($f : Bool -> Bool)", "~not"]);
  await user.press("Tab");
  assert.match(await user.text("#cursor"), /Free variable.*lost its binder/);
});

scenario("example 4: replace a type", "#replace-type", async (user) => {
  await user.click("Bool -> Bool");
  await user.press("Enter", "Backspace", "Backspace", "Backspace", "Backspace");
  await user.type("I\n");
  assert.equal(await user.program(), figure("example 4"));
  assert.deepEqual(await user.texts("#marks .tag"), ["error", "error"]);
});

scenario("example 5: delete the error boundary", "#delete-error", async (user) => {
  await user.click("{");
  assert.match(await user.text("#cursor"), /has type Int, but its place needs Bool/);
  await user.press("Delete");
  assert.equal(await user.program(), figure("example 5"));
});

scenario("§2: cut a selection and paste it", "#move-selection", async (user) => {
  await user.drag(["append", 0], ["large", -1]);
  await user.press("Control+x");
  assert.match(await user.program(), /in filter even large$/);
  await user.page.waitForFunction(async () =>
    (await navigator.clipboard.readText()).startsWith("append @"),
  );
  await user.press("Alt+ArrowUp", "Control+v");
  assert.match(await user.program(), /in append \(filter even large\) small$/);
  assert.equal(await user.value(), "cons 10 (cons 1 (cons 2 nil))");
});

scenario("§6: build reverse from an empty hole, by keyboard alone", null, async (user) => {
  await user.type("let\nreverse");
  await user.press("Enter", "ArrowRight");
  await user.type("List Int -> List Int\t");
  await user.type("fun\nl\tmat\tl\tnil\tapp\trev\tt\tcons\th\tnil\t");
  await user.type("reverse (cons 1 (cons 2 (cons 3 nil)))\n");
  assert.equal(
    await user.program(),
    "let reverse : List Int -> List Int = fun l : List Int => match l with | nil => nil " +
      "| cons h t => append (reverse t) (cons h nil) in reverse (cons 1 (cons 2 (cons 3 nil)))",
  );
  assert.equal(await user.value(), "cons 3 (cons 2 (cons 1 nil))");
});

scenario(
  "§7: inside a hole the type stays, and around it the type grows",
  "let f : Int -> Int = ? in 0",
  async (user) => {
    await user.press("Tab");
    await user.type("fun n => \n");
    assert.equal(await user.program(), "let f : Int -> Int = fun n : Int => ? in 0");
    await user.press("Control+z", "ArrowLeft");
    assert.match(await user.text("#cursor"), /Around a hole/);
    await user.type("fun n : Bool => \n");
    assert.equal(await user.program(), "let f : Bool -> Int -> Int = fun n : Bool => ? in 0");
  },
);
