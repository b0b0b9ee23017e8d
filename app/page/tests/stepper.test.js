// Watching the rules.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { onServer, scenario } from "./fixture.js";

scenario("the last edit is stepped through, forwards and backwards", "#section-4", async (user) => {
  await user.press("F8");
  assert.match(await user.text("#no-steps"), /nothing to step through/);
  await user.press("Escape");
  await user.click("10");
  await user.type("fun y : Bool => @\n");
  await user.press("F8");
  const setUp = await user.text("#state .line");
  assert.match(setUp, /↑\{fun y : Bool => ↓\{10\}/);
  assert.deepEqual(await user.texts("#state .diffs"), ["+y : Bool ⊢ id", "id ⊢ +[Bool -> [Int]]"]);
  await user.press("ArrowRight");
  assert.equal(await user.text("#rule h3"), "Propagate ↑");
  assert.match(await user.text("#rule .definition"), /⇝/);
  assert.equal(await user.page.locator("#invariants .holds").count(), 7);
  await user.press("ArrowLeft");
  assert.equal(await user.text("#state .line"), setUp);

  const second = await user.page
    .locator(".choice")
    .nth(1)
    .locator("span")
    .first()
    .evaluate((it) => it.firstChild?.textContent);
  await user.press("2");
  assert.equal(await user.text("#rule h3"), second);
  await user.press("End");
  assert.equal(
    await user.text("#next .snippet"),
    "(fun x : Bool -> Int => x ?) (fun y : Bool => 10)",
  );
  await user.page.locator("#graph", { hasText: "every order gives one result" }).waitFor();
  assert.equal(await user.page.locator("#graph .current.end").count(), 1);
});

scenario("switching one repair off replays the edit without it", "#section-4", async (user) => {
  await user.click("10");
  await user.type("fun y : Bool => @\n");
  await user.press("F8", "F4");
  await user.page.getByLabel("insert-app").first().uncheck();
  await user.press("Escape");
  await user.press("End");
  assert.equal(await user.text("#rule-set"), "without insert-app");
  assert.equal(await user.text("#next .snippet"), "(fun x : Int => x) ((fun y : Bool => 10) ?)");
});

scenario("the failure of confluence can be watched", "#confluence-recursion", async (user) => {
  await user.page.locator("#graph", { hasText: "2 different results" }).waitFor();
  const results = [];
  for (const result of await user.page.locator("#graph .result").all()) {
    await result.click();
    await user.settle();
    results.push(await user.text("#next .snippet .line"));
  }
  assert.deepEqual(results, [
    "let f : (Bool -> Int) -> Int = fun x : Bool -> Int => f x in 0",
    "let f : (Bool -> Int) -> Int = fun x : Bool -> Int => f (fun _ : Bool => x ?) in 0",
  ]);
  await user.press("F4");
  await user.page.getByRole("button", { name: "Repaired", exact: true }).click();
  await user.page.locator("#graph", { hasText: "every order gives one result" }).waitFor();
});

scenario("a broken invariant is shown at its step", "#commented-function-twice", async (user) => {
  await user.page.getByRole("button", { name: "✗ property-1" }).click();
  await user.settle();
  assert.ok((await user.texts("#invariants .broken b")).includes("property-1"));
  await user.press("Home");
  assert.deepEqual(await user.texts("#invariants .broken b"), []);
});

const LONG = `${"let n = 1 in\n".repeat(60)}(fun x : Int => x) 10`;

scenario("the stepper scrolls to the boundaries of a long program", LONG, async (user) => {
  await user.press("Control+End");
  await user.type("fun y : Bool => @\n");
  await user.press("F8");
  await user.page.locator("#graph svg").waitFor();
  await user.settle();
  const boundary = await user.page.locator("#state .boundary").first().boundingBox();
  const pane = await user.page.locator("#state").boundingBox();
  assert.ok(boundary && pane && pane.y < boundary.y && boundary.y < pane.y + pane.height);
});

onServer("a step file is one of the rule sets of the menu", "1 + 2", async (user, server) => {
  const rules = "step Forget\n  down{t}[Delta |- delta] ~> t\n";
  writeFileSync(join(server.directory, "mine.steps"), rules);
  await server.kill();
  server.options = ["--rules", "mine.steps"];
  await user.visit((await server.start()).address);
  assert.equal(await user.text("#rule-set"), "mine.steps");
  await user.press("F4");
  for (const [button, title] of [
    ["Repaired", "repaired"],
    ["mine.steps", "mine.steps"],
  ]) {
    await user.page.locator(".modes").getByRole("button", { name: button, exact: true }).click();
    await user.settle();
    assert.equal(await user.text("#rule-set"), title);
  }
});
