// One session in Firefox. Playwright cannot drive Debian's build, so this uses Puppeteer.

import assert from "node:assert/strict";
import { test } from "node:test";
import { launch } from "puppeteer-core";
import { executable, oneLine, PLAYGROUND, Server, Site } from "./browser.js";

const executablePath = executable("firefox-esr", "FIREFOX");
const skip = !executablePath && "put `firefox-esr` on the PATH, or name a Firefox in FIREFOX";

test("Firefox edits, runs, finds, steps and reloads", { skip }, async () => {
  const host = await (PLAYGROUND ? new Site() : new Server(null)).start();
  const browser = await launch({ browser: "firefox", executablePath });
  try {
    const page = await browser.newPage();
    /** @type {unknown[]} */
    const faults = [];
    page.on("pageerror", (fault) => faults.push(fault));
    /** @type {(selector: string, text: string) => Promise<unknown>} */
    const shows = (selector, text) =>
      page.waitForFunction(
        (selector, text) =>
          !document.querySelector("main[aria-busy=true]") &&
          document.querySelector(selector)?.textContent?.includes(text),
        {},
        selector,
        text,
      );
    /** @param {string} text */
    const enter = async (text) => {
      await page.keyboard.type(text);
      await page.keyboard.press("Enter");
    };
    await page.goto(host.address);
    await shows("#tip", "Start the lessons");
    await enter("let double n = 2 * n in double 4");
    await shows("#value", "8");
    await page.keyboard.down("Control");
    await page.keyboard.press("f");
    await page.keyboard.up("Control");
    await enter("fun");
    await shows("#cursor", "Function");
    await enter("fun b : Bool => @");
    await shows("#marks", "Bool");
    await page.keyboard.press("F8");
    await shows("#graph", "one result");
    await page.reload();
    await shows("#program", "double");
    const program = await page.$eval("#program .lines", (it) => it.textContent ?? "");
    assert.match(oneLine(program), /double : Bool -> Int -> Int/);
    assert.deepEqual(faults, []);
  } finally {
    await browser.close();
    await host.close();
  }
});
