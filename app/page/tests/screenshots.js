// Takes the screenshots of the manual.

import { join } from "node:path";
import { launch, ROOT, Server, User } from "./browser.js";

const [browser, server] = [await launch(), await new Server(null).start()];

/**
 * @param {string} name
 * @param {"light" | "dark"} colorScheme
 * @param {string} example
 * @param {(user: User) => Promise<void>} act
 */
async function shoot(name, colorScheme, example, act) {
  const viewport = { width: 1240, height: 660 };
  const user = new User(await browser.newPage({ viewport, colorScheme, deviceScaleFactor: 1.5 }));
  await user.visit(`${server.address}#${example}`);
  await act(user);
  await user.page.locator("#value[aria-busy=false]").waitFor({ state: "attached" });
  await user.page.screenshot({ path: join(ROOT, "docs", "images", `${name}.png`) });
}

try {
  await shoot("editor", "light", "add-parameter", async (user) => {
    await user.click("fun");
    await user.type("fun f : Bool -> Bool => @\n");
    await user.press("End", "Tab", "Enter");
  });
  await shoot("selection", "light", "move-selection", (user) =>
    user.drag(["append", 0], ["large", -1]),
  );
  await shoot("stepper", "dark", "confluence-recursion", async (user) => {
    await user.page.locator("#graph .result").last().click();
    await user.press("Home", ...Array(9).fill("ArrowRight"));
    await user.page.getByLabel("Draw all").check();
  });
} finally {
  await browser.close();
  await server.close();
}
