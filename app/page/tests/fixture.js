// One browser for a file of tests, and a fresh server and tab for each.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch, Server, User } from "./browser.js";

const browser = await launch();
after(() => browser.close());

/**
 * A test that also fails if the page throws, or asks anything of another server.
 * @param {string} name
 * @param {string | null} program The file's text; `#name` opens an example instead.
 * @param {(user: User, server: Server) => Promise<void>} body
 */
export function scenario(name, program, body) {
  test(name, async () => {
    const example = program?.startsWith("#") ? program : "";
    const server = await new Server(example ? null : program).start();
    const context = await browser.newContext({
      permissions: ["clipboard-read", "clipboard-write"],
    });
    /** @type {string[]} */
    const faults = [];
    context.on("weberror", (fault) => faults.push(String(fault.error())));
    context.on("request", (it) => it.url().includes(server.address) || faults.push(it.url()));
    try {
      const user = new User(await context.newPage());
      await user.visit(server.address + example);
      await body(user, server);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
      await server.close();
    }
  });
}
