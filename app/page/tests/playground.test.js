// What only the playground has: storage, files, links, `verify`, and the limits of a browser.

import assert from "node:assert/strict";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { PLAYGROUND, ROOT, User } from "./browser.js";
import { onPlayground } from "./fixture.js";

/**
 * @param {User} user
 * @param {string} name
 */
async function push(user, name) {
  await user.page.getByRole("button", { name, exact: true }).last().click();
  await user.settle();
}

onPlayground(
  "it is small, and keeps work over a reload and between tabs",
  null,
  async (user, address) => {
    const sizes = readdirSync(PLAYGROUND ?? "").map(
      (it) => statSync(join(PLAYGROUND ?? "", it)).size,
    );
    assert.ok(sizes.reduce((a, b) => a + b) < 5_000_000);
    await user.type("1 + 2\n");
    await user.visit(address);
    assert.deepEqual(
      [await user.program(), await user.text("#saving")],
      ["1 + 2", "Kept in this browser"],
    );
    const other = new User(await user.page.context().newPage());
    await other.visit(address);
    await other.type("* 3\n");
    await user.page.bringToFront();
    await user.page.locator("#value", { hasText: "9" }).waitFor();
  },
);

onPlayground("it says so if storage fails", null, async (user, address) => {
  await user.page.addInitScript(() => {
    const forbidden = {
      get: () => {
        throw new DOMException("denied", "SecurityError");
      },
    };
    Object.defineProperties(window, { localStorage: forbidden, sessionStorage: forbidden });
  });
  await user.visit(address);
  await user.type("7\n");
  assert.match(await user.text("#trouble"), /a reload would lose your work/);
  assert.equal(await user.value(), "7");
});

onPlayground("files open in any usual encoding, and download", "1", async (user) => {
  const text = "-- café\r\nlet é = 2 in\r\né";
  const encodings = [
    text,
    `\ufeff${text}`,
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(text, "latin1"),
  ];
  for (const content of encodings) {
    await user.open(content, "mine.pg");
    const [download] = await Promise.all([
      user.page.waitForEvent("download"),
      user.press("Control+s"),
    ]);
    assert.equal(download.suggestedFilename(), "mine.pg");
    assert.equal(readFileSync(await download.path(), "utf8"), "-- café\nlet é : Int = 2 in\né\n");
  }
  await user.open("1 +\n+");
  assert.match(await user.text("#notice"), /Line 2: expected a term/);
  await push(user, "Undo");
  assert.equal(await user.value(), "2");
});

onPlayground(
  "a link carries a program, its rules and its last edit",
  "1 + 1",
  async (user, address) => {
    await user.visit(`${address}#confluence-recursion`);
    await push(user, "Share");
    await user.visit(await user.page.getByLabel("The link").inputValue());
    await user.page.locator("#graph", { hasText: "2 different results" }).waitFor();
    assert.equal(await user.text("#rule-set"), "paper");
    await user.press("F8", "Control+End");
    await user.type("+ 1\n");
    await user.visit(address);
    assert.deepEqual([await user.program(), await user.text("#rule-set")], ["1 + 1", "repaired"]);
  },
);

onPlayground("what a link holds stays text, and a bad one says so", "1", async (user, address) => {
  const link = (/** @type {unknown} */ work) =>
    `${address}#shared=${Buffer.from(JSON.stringify(work)).toString("base64url")}`;
  const markup = "<img src=x onerror=alert(1)>";
  await user.visit(link({ name: markup, text: `-- ${markup}\n1`, script: markup, repairs: 3 }));
  assert.equal(await user.page.locator("img").count(), 1);
  assert.match(await user.text("#trouble"), /edit of this link is refused/);
  await user.visit(link({ text: "1", language: markup }));
  assert.match(await user.text("#trouble"), /does not open: in the language file, line 1/);
  await user.visit(link({ text: "1 + 2" }).slice(0, -3));
  assert.match(await user.text("#trouble"), /damaged/);
  await user.visit(address);
  assert.equal(await user.program(), "1");
});

onPlayground("a language file is verified and then used", null, async (user) => {
  await push(user, "Verify");
  await user.page.getByLabel("Language file").fill("rule a: ==> Boool\nrule");
  await push(user, "Verify");
  await user.page.locator("#lab", { hasText: "language file, line 2" }).waitFor();
  await user.page
    .getByLabel("Language file")
    .fill(readFileSync(join(ROOT, "examples/languages/pairs.rules"), "utf8"));
  await user.page.getByLabel("cases", { exact: true }).fill("40");
  await push(user, "Verify");
  await user.page.locator("#lab", { hasText: "40 cases: no failure found" }).waitFor();
  await push(user, "Use them in the editor");
  await user.page.locator("#lab", { hasText: "now edited with these" }).waitFor();
  // The first letter comes before the dialog's `close` event.
  await Promise.all(["Escape", "f"].map((key) => user.page.keyboard.press(key)));
  await user.type("st[pair[4, true]]\n");
  assert.equal(await user.value(), "4");
});

onPlayground("a step file is refuted, and a long run is stopped", "1", async (user) => {
  await push(user, "Verify");
  await user.page.getByLabel("cases", { exact: true }).fill("10000000");
  await push(user, "Verify");
  await user.page.locator("#lab", { hasText: "cases tried" }).waitFor();
  await push(user, "Stop");
  await user.page.locator("#lab", { hasText: "Stopped" }).waitFor();
  await push(user, "Start from the present rules");
  const steps = user.page.getByLabel("Step file");
  await user.page.waitForFunction(
    (it) => /** @type {HTMLTextAreaElement} */ (it).value,
    await steps.elementHandle(),
  );
  await steps.fill(
    (await steps.inputValue()).replace(/step Fallthrough-Error ↓[^]*?(?=\nstep )/, ""),
  );
  await user.page.getByLabel("cases", { exact: true }).fill("40");
  await push(user, "Verify");
  await user.page.locator("#lab .fails", { hasText: "progress" }).getByText("Open it").click();
  await user.page.locator("#graph", { hasText: "stuck" }).waitFor();
  assert.equal(await user.text("#rule-set"), "your step file");
});

onPlayground(
  "each kind of depth works up to the limit, and gets a message past it",
  "1",
  async (user) => {
    /** @type {((n: number) => string)[]} */
    const kinds = [
      (n) => `${"let x = 1 in\n".repeat(n)}x`,
      (n) => `1${" + 1".repeat(n)}`,
      (n) => `${"not (".repeat(n)}true${")".repeat(n)}`,
      (n) => `fun x : ${"List (".repeat(n - 4)}Int${")".repeat(n - 4)} => 1`,
    ];
    for (const kind of kinds) {
      await user.open(kind(990));
      await user.type("let y = 1 in @\n");
      await user.value();
      await user.press("F8", "ArrowRight", "F8");
      assert.deepEqual(
        [await user.text("#notice:not([hidden])"), await user.text("#trouble")],
        ["", ""],
      );
      await user.open(kind(5000));
      assert.match(await user.text("#notice"), /limit of 1000 in a browser|than a browser gives/);
    }
    await user.open(`fun x : ${"List (".repeat(140_000)}Int${")".repeat(140_000)} => 1`);
    assert.match(await user.text("#notice"), /browser/);
    await user.page.waitForTimeout(700);
    await user.open("let f n = if n == 0 then [] else n :: f (n - 1) in f 100000");
    assert.match(await user.value(), /past the limit of 1000 nodes/);
    await user.open("let f n = 1 + f n in f 0");
    assert.match(await user.value(), /may never end/);
  },
);
