// Each lesson is solved by keys, as its hint says.

import assert from "node:assert/strict";
import { scenario } from "./fixture.js";

/** @import { User } from "./browser.js" */

/**
 * Goes right until the cursor is on this text.
 * @param {User} user
 * @param {string} text
 */
async function goTo(user, text) {
  await user.press("Control+Home");
  for (let i = 0; (await user.text("#program .cursor")) !== text; i++) {
    assert.ok(i < 30, `the cursor never comes to ${text}`);
    await user.press("ArrowRight");
  }
}

/** @type {Record<string, (user: User) => Promise<void>>} */
const SOLUTIONS = {
  holes: (user) => user.type("\tw\n"),
  async wrapping(user) {
    await user.press("ArrowDown");
    await user.type("* 3\n");
  },
  selections: (user) => user.press("Shift+ArrowDown", "Shift+ArrowLeft", "Delete"),
  async contexts(user) {
    await goTo(user, "not rain");
    await user.press("Shift+ArrowDown", "Control+x", "End", "Control+v");
  },
  async parameters(user) {
    await goTo(user, "fun n : Int => 10 * n");
    await user.type("fun by : Int =>\n\t2\t2\n");
  },
  async reordering(user) {
    await goTo(user, "fun b : Int => a - b");
    await user.press("Shift+ArrowDown", "Control+m", "Alt+ArrowUp", "Alt+ArrowUp", "Enter");
  },
  async types(user) {
    await goTo(user, "Int");
    await user.type("Bool -> @\n\ttrue\n");
  },
  marks: (user) => user.press("Tab", "Delete"),
  async data(user) {
    await user.press("F6");
    while (!(await user.page.locator('[placeholder="+ constructor"]:focus').count())) {
      await user.press("Tab");
    }
    await user.type("dot\n");
    await user.press("F6");
    await user.type("\t0\n");
  },
  async "two-results"(user) {
    await goTo(user, "Int");
    await user.type("Bool -> @\n");
    await user.press("F8");
    await user.page.locator("#graph", { hasText: "2 different results" }).waitFor();
    for (const result of await user.page.locator("#graph .result").all()) {
      assert.doesNotMatch(await user.text("#tip"), /Done/);
      await result.press("Enter");
      await user.settle();
    }
  },
};

for (const [name, solve] of Object.entries(SOLUTIONS)) {
  scenario(`the lesson on ${name}`, `#lesson-${name}`, async (user) => {
    assert.match(await user.text("#tip"), /of 10:.*Hint/);
    await solve(user);
    await user.page.locator("#tip", { hasText: "Done" }).waitFor({ timeout: 5000 });
  });
}

scenario("the first screen leads through the lessons, and remembers them", null, async (user) => {
  await user.page.getByRole("link", { name: "Start the lessons" }).click();
  await user.page.locator("#tip", { hasText: "1 of 10" }).waitFor();
  await user.type("\theight\n");
  assert.doesNotMatch(await user.text("#tip"), /Done/);
  await user.press("Control+z");
  await user.type("width\n");
  await user.page.getByRole("link", { name: "Next lesson" }).click();
  await user.page.locator("#tip", { hasText: "2 of 10" }).waitFor();
  await user.page.reload();
  await user.page.locator("#tip", { hasText: "2 of 10" }).waitFor();
  await user.page.getByRole("button", { name: "Lessons" }).click();
  assert.deepEqual(await user.texts("#lessons b:has(.done)"), ["1. Fill a hole ✓ done"]);
  assert.equal(await user.page.locator("#lessons .card").count(), Object.keys(SOLUTIONS).length);
});
