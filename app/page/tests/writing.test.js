// Comments, finding, unfinished text, and values around holes.

import assert from "node:assert/strict";
import { chmodSync, existsSync, rmSync } from "node:fs";
import { onServer, scenario } from "./fixture.js";

/** @param {import("./browser.js").User} user */
const comments = (user) => user.page.locator("#program .comment").allTextContents();

scenario("a comment is typed, changed, removed and undone", "let a = 1 in\na + 2", async (user) => {
  await user.click("2");
  await user.type("-- the sum\n");
  assert.deepEqual(await comments(user), ["-- the sum"]);
  await user.press("Control+/");
  await user.type(", twice\n");
  assert.deepEqual(await comments(user), ["-- the sum, twice"]);
  await user.page.locator("#program .comment").dblclick();
  await user.page.getByLabel("The comment").fill("/* a */ 3 + /* b */");
  await user.press("Enter");
  assert.match(await user.text("#comment"), /more than a comment/);
  await user.page.getByLabel("The comment").fill("");
  await user.press("Enter");
  assert.deepEqual(await comments(user), []);
  await user.press("Control+z");
  assert.deepEqual([await comments(user), await user.value()], [["-- the sum, twice"], "3"]);
});

const CALLS = "let inc = fun n => n + 1 in\nlet two = inc 1 in\nlet three = inc two in\nthree";

scenario("a text, a line, a definition and its uses are found", CALLS, async (user) => {
  const cursor = () => user.text("#program .cursor");
  await user.press("Control+f");
  await user.type("TWO");
  assert.match(await user.text("#find"), /2 places/);
  await user.press("ArrowDown", "Enter");
  assert.equal(await user.text("#cursor"), "Variabletwo, of type Int");
  await user.press("F9");
  assert.equal(await user.text("#cursor h2"), "Name");
  await user.press("Control+g");
  await user.type("4\n");
  assert.equal(await cursor(), "three");
  await user.click("inc");
  await user.press("Shift+F9");
  assert.deepEqual(await user.texts("#find .where"), ["2", "3"]);
  await user.press("ArrowUp", "Enter", "Alt+ArrowUp");
  assert.equal(await cursor(), "inc two");
});

scenario("text that is typed from left to right is finished with holes", null, async (user) => {
  await user.type("fun l => match l with\n");
  assert.match(await user.program(), /match l with \| nil => \? \| cons h t => \?$/);
  await user.type("if (1 <\n");
  assert.match(await user.program(), /nil => if 1 < \? then \? else \? \|/);
});

scenario("at a hole of unknown type a function is offered applied too", null, async (user) => {
  await user.type("not");
  assert.deepEqual(await user.texts("#offers li > code:first-of-type"), ["not", "not ?"]);
});

const MAP =
  "let map = fun l => match l with [] => [] | h :: t => (h * 2 + ?) :: map t in map [1, 2]";

scenario("the value goes on around a hole, and shows what is in scope there", MAP, async (user) => {
  assert.equal(await user.value(), "cons (2 + ?) (cons (4 + ?) nil)");
  await user.press("Tab");
  assert.match(await user.text("#hole"), /Reached 2 times/);
  assert.deepEqual((await user.texts("#hole tr")).slice(0, 2), [
    "tcons 2 nil(nil : List Int)",
    "h12",
  ]);
});

scenario("the stepper shows a measure that does not fall", "#measure-error", async (user) => {
  const broken = [];
  for (let i = 0; i < 6; i++) {
    await user.press("ArrowRight");
    broken.push(...(await user.texts("#invariants .broken")));
  }
  assert.match(broken.join(), /termination .*from \{.*\} to \{.*\}/);
});

scenario(
  "the stepper shows that composition is not associative",
  "#associativity",
  async (user) => {
    await user.page.locator("#invariants .broken", { hasText: "associativity" }).waitFor();
  },
);

scenario("the stepper has room in a narrow window", "#confluence-recursion", async (user) => {
  for (const size of [
    { width: 400, height: 700 },
    { width: 640, height: 360 },
  ]) {
    await user.page.setViewportSize(size);
    assert.ok(((await user.page.locator("#state").boundingBox())?.height ?? 0) >= 200);
    assert.ok(await user.page.evaluate(() => document.body.scrollWidth <= innerWidth));
  }
});

onServer(
  "a new file is made at the first edit, and a read-only one says so",
  "1",
  async (user, server) => {
    await server.kill();
    rmSync(server.file);
    server.options = [server.file];
    await user.visit((await server.start()).address);
    assert.ok(!existsSync(server.file));
    await user.type("1 + 2\n");
    assert.deepEqual([server.saved(), await user.text("#saving")], ["1 + 2", "Saved"]);
    chmodSync(server.file, 0o444);
    await user.press("ArrowRight");
    assert.match(await user.text("#saving"), /Read-only/);
  },
);
