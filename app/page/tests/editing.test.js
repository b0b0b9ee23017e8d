// Keys, the mouse, the list and the clipboard.

import assert from "node:assert/strict";
import { onServer, scenario } from "./fixture.js";

scenario(
  "the arrows visit terms, names, types and both places of a hole",
  "fun n : Int => n + ?",
  async (user) => {
    const visited = [];
    for (let i = 0; i < 6; i++) {
      await user.press("ArrowRight");
      visited.push(`${await user.text("#cursor h2")}: ${await user.text("#program .cursor")}`);
    }
    assert.deepEqual(visited, [
      "Name: n",
      "Annotation: Int",
      "Operation: n + ?",
      "Variable: n",
      "Around a hole: ?",
      "Inside a hole: ?",
    ]);
    assert.equal(await user.text("#variables"), "nInt");
  },
);

scenario(
  "the list shows what fits, and a slip changes nothing",
  "let flag = true in let five = 5 in not ?",
  async (user) => {
    await user.press("Tab");
    await user.type("f");
    assert.deepEqual((await user.texts("#offers li")).slice(0, 2), [
      "fillflagBool",
      "fillfalseBool",
    ]);
    assert.doesNotMatch(await user.text("#offers"), /five/);
    await user.press("ArrowDown");
    assert.equal(await user.text("#preview .snippet"), "false");
    await user.type("lga\n");
    assert.match(await user.text("#preview"), /flga.*Did you mean flag/);
    assert.match(await user.program(), /not \?$/);
  },
);

scenario(
  "an operator, an argument or a term can be typed at a term",
  "let inc = fun n => n + 1 in inc",
  async (user) => {
    await user.click("inc", 1);
    await user.type("4\n");
    await user.type("* 2\n");
    assert.match(await user.program(), /in inc 4 \* 2$/);
    await user.click("4");
    await user.type("10 - 1\n");
    assert.match(await user.program(), /in inc \(10 - 1\) \* 2$/);
    assert.equal(await user.value(), "20");
    await user.press("Control+z", "Control+z", "Control+Shift+z");
    assert.match(await user.program(), /in inc 4 \* 2$/);
  },
);

scenario(
  "a variable is renamed from a use, and captures nothing",
  "fun x : Int => fun y : Int => x + y",
  async (user) => {
    await user.click("x", 1);
    await user.press("F2");
    await user.type("y\n");
    assert.equal(await user.program(), "fun y : Int => fun y : Int => y#1 + y");
  },
);

scenario(
  "a selection is made and moved by keyboard",
  "cons 1 (cons 2 (cons 3 nil))",
  async (user) => {
    await user.press("Shift+ArrowDown");
    assert.deepEqual(await user.texts("#cursor .snippet"), ["cons 1 @", "cons 2 (cons 3 nil)"]);
    await user.press("Control+m", "End", "Enter");
    assert.equal(await user.program(), "cons 2 (cons 3 (cons 1 nil))");
    await user.press("End", "Shift+ArrowUp", "Backspace");
    assert.equal(await user.program(), "cons 2 (cons 3 nil)");
  },
);

scenario("two terms are swapped", "10 - 3", async (user) => {
  await user.press("ArrowRight", "Control+m", "ArrowRight", "Enter");
  assert.equal(await user.program(), "3 - 10");
});

scenario(
  "text from elsewhere is pasted as a term or as a context",
  "let n = 2 in ? + 0",
  async (user) => {
    /** @param {string} text */
    const paste = async (text) => {
      await user.page.evaluate((text) => navigator.clipboard.writeText(text), text);
      await user.press("Control+v");
    };
    await user.press("Tab");
    await paste("n\r\n  * 3");
    await paste("10 - @");
    assert.equal(await user.program(), "let n : Int = 2 in 10 - n * 3 + 0");
    await paste("let let");
    assert.match(await user.text("#notice"), /Expected/);
    assert.equal(await user.value(), "4");
  },
);

scenario(
  "an endless loop does not hold up an edit",
  "let f : Int -> Int = fun x => f x in f 0",
  async (user) => {
    await user.page.locator("#value", { hasText: /Running|never end/ }).waitFor();
    await user.click("f", 1);
    await user.press("Alt+ArrowUp", "Delete");
    await user.type("x + 1\n");
    assert.equal(await user.value(), "1");
  },
);

onServer(
  "a long program is drawn only where it is seen",
  `${"let n = 1 in\n".repeat(3000)}n + 41`,
  async (user) => {
    assert.ok((await user.page.locator("#program .line").count()) < 100);
    await user.press("Control+End");
    assert.equal(await user.text("#program .cursor"), "41");
    await user.page.mouse.move(300, 300);
    await user.page.mouse.wheel(0, -26 * 1500);
    await user.page.locator('#program .line[data-number="1490"]').waitFor();
    await user.type("7\n");
    assert.equal(await user.value(), "8");
  },
);

onServer("the menus open and close by keyboard", "1", async (user, server) => {
  await user.press("F1");
  assert.match(await user.text("dialog[open]"), /Pick up a selection/);
  await user.press("Escape", "F3", "Enter");
  await user.page.locator("#name", { hasText: "add-parameter.pg" }).waitFor();
  await user.page.getByText("Do it for me").click();
  await user.settle();
  assert.match(await user.program(), /map \? t/);
  assert.equal(server.saved(), "1");
});

scenario("keys that outrun the server keep their order and meaning", "10 - 3", async (user) => {
  await user.page.route(
    "**/api/*",
    (route) => void setTimeout(() => route.continue().catch(() => {}), 100),
  );
  await user.press("ArrowRight", "Control+m", "ArrowRight", "Enter");
  assert.equal(await user.program(), "3 - 10");
  await user.type("* ?\n2\n");
  await user.press("Control+x", "Home", "ArrowRight", "Control+v");
  assert.equal(await user.program(), "2 - 10 * ?");
});

scenario(
  "the panel of data types edits a declaration and all that uses it",
  "data Shape = circle Int | box Int Int in\nmatch box 5 2 with | circle r => r | box w h => w - h",
  async (user) => {
    /**
     * @param {string} label
     * @param {string} text
     */
    const enter = async (label, text) => {
      await user.page.locator(`#declarations [aria-label^="${label}"]`).fill(text);
      await user.press("Enter");
    };
    await user.page.locator('[aria-label="Move field 1 of box left"]').click();
    await user.settle();
    assert.match(await user.program(), /match box 2 5 with .* box h w => w - h/s);
    assert.equal(await user.value(), "3");
    await enter("New constructor of Shape", "dot");
    await enter("Name of circle", "disc");
    await enter("Type of field 0 of disc", "radius :");
    await enter("New field of box", "depth : Bool");
    assert.match(await user.program(), /disc Int \| box Int Int Bool \| dot in/);
    assert.match(await user.program(), /box 2 5 \?.*disc radius => radius.*h w depth.*dot => \?/s);
    await enter("New field of dot", "Boool");
    assert.match(await user.text("#notice"), /no type Boool/);
  },
);
