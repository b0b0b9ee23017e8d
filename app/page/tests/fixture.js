// One browser for a file of tests, and a fresh tab for each: on a server of its own, or on the
// playground if PLAYGROUND names its folder.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch, PLAYGROUND, Server, Site, User } from "./browser.js";

/** @type {ReturnType<typeof launch> | undefined} A file may have no test that applies. */
let launched;
after(async () => (await launched)?.close());

/**
 * Fails if the page throws, or asks anything of another host.
 * @param {string} address
 * @param {string} example
 * @param {(user: User) => Promise<void>} body
 * @param {string} [stored] The program that the playground has kept.
 */
async function visit(address, example, body, stored) {
  const { origin, pathname } = new URL(address);
  const value = JSON.stringify({ name: "program.pg", text: stored });
  const localStorage = stored ? [{ name: `pantograph work ${pathname}`, value }] : [];
  const browser = await (launched ??= launch());
  const context = await browser.newContext({
    permissions: ["clipboard-read", "clipboard-write"],
    storageState: { cookies: [], origins: stored ? [{ origin, localStorage }] : [] },
  });
  /** @type {string[]} */
  const faults = [];
  context.on("weberror", (fault) => faults.push(String(fault.error())));
  context.on("request", (it) => it.url().includes(address) || faults.push(it.url()));
  try {
    const user = new User(await context.newPage());
    await user.visit(address + example);
    await body(user);
    assert.deepEqual(faults, []);
  } finally {
    await context.close();
  }
}

/** @param {string | null} program */
const exampleIn = (program) => (program?.startsWith("#") ? program : "");

/**
 * A test of the page with a server behind it.
 * @param {string} name
 * @param {string | null} program The file's text; `#name` opens an example instead.
 * @param {(user: User, server: Server) => Promise<void>} body
 */
export function onServer(name, program, body) {
  if (PLAYGROUND) return;
  test(name, async () => {
    const server = await new Server(exampleIn(program) ? null : program).start();
    await visit(server.address, exampleIn(program), (user) => body(user, server)).finally(() =>
      server.close(),
    );
  });
}

/**
 * The same for the playground.
 * @param {string} name
 * @param {string | null} program
 * @param {(user: User, address: string) => Promise<void>} body
 */
export function onPlayground(name, program, body) {
  if (!PLAYGROUND) return;
  test(name, async () => {
    const [site, example] = [await new Site().start(), exampleIn(program)];
    const stored = example ? undefined : (program ?? undefined);
    await visit(site.address, example, (user) => body(user, site.address), stored).finally(() =>
      site.close(),
    );
  });
}

/**
 * A test for both.
 * @param {string} name
 * @param {string | null} program
 * @param {(user: User) => Promise<void>} body
 */
export function scenario(name, program, body) {
  onServer(name, program, body);
  onPlayground(name, program, body);
}
