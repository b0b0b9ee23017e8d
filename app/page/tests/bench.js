// Measures the time from a key press to the paint that answers it, on a program of 5,000 lines.

import { binary, launch, Server, User } from "./browser.js";

const LINES = 5000;
const ROUNDS = 40;
const TARGET_MS = 50;

/** Definitions of seven lines, each of which calls the one before it. It is formatted already. */
function program() {
  const definition = (/** @type {number} */ i) => [
    `let step${i} : Int -> List Int -> List Int =`,
    "  fun limit : Int => fun items : List Int =>",
    "    match items with",
    "    | nil => nil",
    "    | cons item rest =>",
    `      if item < limit then cons (item + ${i}) rest else step${Math.max(0, i - 1)} limit rest`,
    "in",
  ];
  const count = Math.ceil(LINES / definition(0).length);
  const definitions = Array.from({ length: count }, (_, i) => definition(i));
  return [...definitions.flat(), `step${count - 1} 1 (cons 2 nil)\n`].join("\n");
}

/**
 * Runs in the page. It resolves with the time from the next key event to the end of the first
 * frame that is drawn after the page has dealt with the server's reply.
 * @returns {Promise<number>}
 */
function nextKeyToPaint() {
  const editor = /** @type {HTMLElement} */ (document.getElementById("editor"));
  return new Promise((resolve) => {
    let pressed = 0;
    const note = (/** @type {KeyboardEvent} */ event) => {
      if (!["Control", "Shift"].includes(event.key)) pressed = event.timeStamp;
    };
    addEventListener("keydown", note, { capture: true });
    const observer = new MutationObserver(() => {
      if (!pressed || editor.ariaBusy === "true") return;
      observer.disconnect();
      removeEventListener("keydown", note, { capture: true });
      // A message that is posted in a frame arrives once that frame has been painted.
      const channel = new MessageChannel();
      channel.port1.onmessage = () => resolve(performance.now() - pressed);
      requestAnimationFrame(() => channel.port2.postMessage(null));
    });
    observer.observe(editor, { attributeFilter: ["aria-busy"] });
  });
}

const [browser, server] = [await launch(), await new Server(program(), binary("release")).start()];
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const user = new User(page);
  /** @type {Map<string, number[]>} */
  const times = new Map();
  /** @type {(name: string, key: string) => Promise<void>} */
  const measure = async (name, key) => {
    const pending = await page.evaluateHandle(`({ time: (${nextKeyToPaint})() })`);
    await page.keyboard.press(key);
    const time = await pending.evaluate((it) => /** @type {{ time: number }} */ (it).time);
    times.set(name, [...(times.get(name) ?? []), time]);
    // About the pace of a quick typist.
    await page.waitForTimeout(100);
  };
  await user.visit(server.address);
  // The end of the program has the most variables in scope.
  await user.press("Control+End", "PageUp");
  const [lines, original] = [
    await user.page.locator("#program .line").last().getAttribute("data-number"),
    server.saved(),
  ];
  for (let round = 0; round < ROUNDS; round++) {
    await user.click("fun", -6);
    await measure("Move the cursor", "ArrowDown");
    await measure("Move the cursor", "ArrowUp");
    await user.click("fun", -6);
    await measure("Select", "Shift+ArrowDown");
    await user.click("fun", -6);
    for (const key of "fun") await measure("Type, with the list and the preview", key);
    await measure("Add a parameter, and save", "Enter");
    if (server.saved() === original) throw new Error("the edit was not made");
    await measure("Undo, and save", "Control+z");
    if (server.saved() !== original) throw new Error("the edit was not undone");
    await measure("Scroll a page", "PageUp");
    await user.press("Control+End", "PageUp");
  }
  console.log(`${lines} lines; milliseconds from key to paint\n`);
  console.log("| Key | Presses | Median | 95th percentile |\n| --- | --- | --- | --- |");
  for (const [name, all] of times) {
    const at = (/** @type {number} */ share) =>
      all.toSorted((a, b) => a - b)[Math.ceil(share * all.length) - 1];
    console.log(`| ${name} | ${all.length} | ${at(0.5).toFixed(0)} | ${at(0.95).toFixed(0)} |`);
    if (at(0.95) >= TARGET_MS) process.exitCode = 1;
  }
} finally {
  await browser.close();
  await server.close();
}
