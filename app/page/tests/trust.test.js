// No edit is lost, and no text is taken for markup.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { oneLine, User } from "./browser.js";
import { onServer, scenario } from "./fixture.js";

onServer("a reload keeps the program and its history", "1 + ?", async (user, server) => {
  await user.press("Tab");
  await user.type("2\n");
  assert.equal(server.saved(), "1 + 2");
  await user.visit(server.address);
  assert.equal(await user.program(), "1 + 2");
  assert.equal(await user.text("#program .cursor"), "2");
  await user.press("Control+z");
  assert.equal(server.saved(), "1 + ?");
});

scenario(
  "without a file, a reload keeps the program and it can be downloaded",
  null,
  async (user) => {
    await user.type("2 ^ 100 + 9007199254740993\n");
    await user.page.reload();
    assert.equal(await user.value(), String(2n ** 100n + 9007199254740993n));
    const [download] = await Promise.all([
      user.page.waitForEvent("download"),
      user.press("Control+s"),
    ]);
    assert.equal(download.suggestedFilename(), "untitled.pg");
    assert.equal(readFileSync(await download.path(), "utf8"), "2 ^ 100 + 9007199254740993\n");
  },
);

onServer("two tabs follow each other", "? + (? : Int)", async (first, server) => {
  const second = new User(await first.page.context().newPage());
  await second.visit(server.address);
  await first.press("Tab");
  await first.type("1\n");
  await second.page.locator("#program .literal").waitFor();
  await second.press("Tab");
  await second.type("2\n");
  await first.page.locator("#value", { hasText: "3" }).waitFor();
  assert.equal(server.saved(), "1 + 2");
});

onServer(
  "the page says when the server is gone, and goes on when it is back",
  "1 + ?",
  async (user, server) => {
    await user.press("Tab");
    await user.type("2\n");
    await server.kill();
    await user.page.locator("#trouble", { hasText: "does not answer" }).waitFor();
    await server.start();
    await user.page.locator("#trouble").waitFor({ state: "hidden" });
    await user.click("2");
    await user.type("* 3\n");
    assert.equal(server.saved(), "1 + 2 * 3");
  },
);

onServer("a file that changes outside is loaded, or else left alone", "1", async (user, server) => {
  writeFileSync(server.file, "22");
  await user.page.locator("#program .literal", { hasText: "22" }).waitFor();
  writeFileSync(server.file, "22 +");
  await user.page.locator("#trouble", { hasText: "line 1" }).waitFor();
  await user.press("Delete");
  assert.equal(server.saved(), "22 +");
  await user.page.getByText("Overwrite it").click();
  await user.settle();
  assert.equal(server.saved(), "22");
});

const MARKUP = "/* <b>bold</b> &amp; */ let `<i>x</i>` : Int = ? in `<i>x</i>`";

scenario("names and comments stay text", MARKUP, async (user) => {
  await user.press("Tab", "Enter");
  assert.equal(await user.program(), oneLine(MARKUP));
  assert.match(await user.text("#offers"), /<i>x<\/i>/);
  assert.match(await user.text("#scope"), /<i>x<\/i>/);
  assert.equal(await user.page.locator("#editor :is(b, i)").count(), 0);
});
