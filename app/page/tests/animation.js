// Records the animation of the README. It needs ImageMagick's `convert`.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { launch, ROOT, Server, User } from "./browser.js";

const PROGRAM = `let map : (Int -> Int) -> List Int -> List Int =
  fun f : Int -> Int => fun l : List Int =>
    match l with | nil => nil | cons h t => cons (f h) (map f t)
in
map (fun n : Int => n * n) (cons 2 (cons 3 nil))
`;

const [browser, server] = [await launch(), await new Server(PROGRAM).start()];
try {
  const user = new User(await browser.newPage({ viewport: { width: 1060, height: 470 } }));
  /** @type {string[]} */
  const frames = [];
  /** @param {number} hundredths For how long it is shown. */
  const frame = async (hundredths) => {
    const path = join(server.directory, `${frames.length}.png`);
    await user.value();
    await user.page.screenshot({ path });
    frames.push("-delay", String(hundredths), path);
  };
  /** @param {string[]} pieces */
  const enter = async (...pieces) => {
    for (const piece of pieces) {
      await user.type(piece);
      await frame(30);
    }
    await frame(120);
    await user.press("Enter");
    await frame(200);
  };
  await user.visit(server.address);
  await user.click("fun");
  await frame(150);
  await enter("fun", " by", " :", " Int", " =>");
  await user.press("Tab");
  await enter("by");
  await user.press("Tab");
  await enter("10");
  await user.click("h", 1);
  await enter("+", " ?");
  await enter("by");
  await frame(200);
  execFileSync("convert", [
    ...frames,
    "-layers",
    "Optimize",
    join(ROOT, "docs", "images", "editor.gif"),
  ]);
} finally {
  await browser.close();
  await server.close();
}
