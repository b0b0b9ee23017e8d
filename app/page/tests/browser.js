// Starts a server and a browser, and drives the page as a user would: with keys and the mouse.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

/** @import { Page } from "playwright-core" */

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

/** The folder of the built playground, if the tests are to run against that. */
export const PLAYGROUND = process.env.PLAYGROUND;

/** @param {"debug" | "release"} profile */
export const binary = (profile) =>
  process.env.PANTOGRAPH ??
  join(process.env.CARGO_TARGET_DIR ?? join(ROOT, "target"), profile, "pantograph");

/**
 * @param {string} name Of a program on the PATH.
 * @param {string} variable One that may name another.
 */
export function executable(name, variable) {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((it) => join(it, name));
  return process.env[variable] ?? onPath.find(existsSync);
}

export function launch() {
  const executablePath = executable("chromium", "CHROMIUM");
  if (!executablePath) throw new Error("put `chromium` on the PATH, or name one in CHROMIUM");
  const quiet = ["gpu", "quic", "background-networking", "component-update", "sync"];
  return chromium.launch({
    executablePath,
    args: ["--no-first-run", ...quiet.map((it) => `--disable-${it}`)],
  });
}

/** A server on a file of its own, or on none. */
export class Server {
  directory = mkdtempSync(join(tmpdir(), "pantograph-"));
  file = join(this.directory, "program.pg");
  address = "";
  /** @type {string[]} More arguments for the next start. */
  options = [];
  #kill = async () => {};

  /**
   * @param {string | null} program
   * @param {string} [command]
   */
  constructor(program, command = binary("debug")) {
    this.command = command;
    if (program !== null) writeFileSync(this.file, program);
  }

  /** A second start takes the port of the first. */
  async start() {
    const port = this.address ? new URL(this.address).port : "0";
    const file = existsSync(this.file) ? [this.file] : [];
    const options = [...this.options, "--no-open", "--port", port];
    const child = spawn(this.command, ["serve", ...file, ...options], {
      cwd: this.directory,
      stdio: ["ignore", "pipe", "inherit"],
    });
    const exit = once(child, "exit");
    const failure = exit.then(() => Promise.reject(new Error("the server did not start")));
    [this.address] = await Promise.race([once(createInterface(child.stdout), "line"), failure]);
    this.#kill = async () => void (child.kill("SIGKILL"), await exit);
    return this;
  }

  kill() {
    return this.#kill();
  }

  async close() {
    await this.kill();
    rmSync(this.directory, { recursive: true });
  }

  saved() {
    return oneLine(readFileSync(this.file, "utf8"));
  }
}

/** The built playground, served under a path by a host that knows only the commonest media types. */
export class Site {
  address = "";
  #server = createServer(async (request, response) => {
    const name = /^\/some\/path\/([\w.]*)$/.exec(request.url ?? "")?.[1];
    const file = name === undefined ? "missing" : name || "index.html";
    const types = {
      html: "text/html",
      js: "text/javascript",
      css: "text/css",
      svg: "image/svg+xml",
    };
    const type = Object.entries(types).find(([it]) => file.endsWith(it))?.[1];
    const body = await readFile(join(PLAYGROUND ?? "", file)).catch(() => null);
    response.writeHead(body ? 200 : 404, { "Content-Type": type ?? "application/octet-stream" });
    response.end(body);
  });

  async start() {
    await once(this.#server.listen(0, "127.0.0.1"), "listening");
    const { port } = /** @type {import("node:net").AddressInfo} */ (this.#server.address());
    this.address = `http://127.0.0.1:${port}/some/path/`;
    return this;
  }

  close() {
    this.#server.close();
    this.#server.closeAllConnections();
  }
}

/** @param {string} text Without its line comments and its layout. */
export const oneLine = (text) => text.replace(/--.*/g, "").replace(/\s+/g, " ").trim();

export class User {
  /** @param {Page} page */
  constructor(page) {
    this.page = page;
  }

  /** @param {string} address */
  async visit(address) {
    await this.page.goto("about:blank");
    await this.page.goto(address);
    await this.page.locator("#program .line").first().waitFor({ state: "attached" });
    await this.settle();
  }

  /** Waits until every key so far has been answered. */
  settle() {
    return this.page.waitForFunction(() => !document.querySelector("main[aria-busy=true]"));
  }

  /** @param {string[]} keys */
  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
    await this.settle();
  }

  /** @param {string} text A tab or a line break in it presses that key, with no wait. */
  async type(text) {
    for (const part of text.split(/([\t\n])/)) {
      if (/[\t\n]/.test(part)) await this.page.keyboard.press(part === "\t" ? "Tab" : "Enter");
      else await this.page.keyboard.type(part);
    }
    await this.settle();
  }

  /**
   * The middle of a word of the program.
   * @param {string} word
   * @param {number} nth Negative counts from the end.
   */
  async locate(word, nth) {
    const all = await this.page
      .locator("#program [data-byte]")
      .evaluateAll(
        (tokens, word) =>
          tokens
            .filter((it) => it.firstChild?.textContent === word)
            .map((it) => it.getBoundingClientRect().toJSON()),
        word,
      );
    const box = all.at(nth);
    if (!box) throw new Error(`the page shows no \`${word}\` number ${nth}`);
    return /** @type {const} */ ([box.x + box.width / 2, box.y + box.height / 2]);
  }

  /** @param {string} word */
  async click(word, nth = 0) {
    await this.page.mouse.click(...(await this.locate(word, nth)));
    await this.settle();
  }

  /**
   * @param {[word: string, nth: number]} from
   * @param {[word: string, nth: number]} to
   */
  async drag(from, to) {
    const [start, end] = [await this.locate(...from), await this.locate(...to)];
    await this.page.mouse.move(...start);
    await this.page.mouse.down();
    await this.page.mouse.move(...end, { steps: 5 });
    await this.page.mouse.up();
    await this.settle();
  }

  /**
   * The text of each element, on one line and without the types that holes show.
   * @param {string} selector
   */
  async texts(selector) {
    const texts = await this.page.locator(selector).evaluateAll((elements) =>
      elements.map((element) => {
        const copy = /** @type {Element} */ (element.cloneNode(true));
        copy.querySelectorAll(".hole-type").forEach((it) => it.remove());
        return copy.textContent ?? "";
      }),
    );
    return texts.map(oneLine).filter(Boolean);
  }

  /** @param {string} selector */
  async text(selector) {
    return (await this.texts(selector)).join(" ");
  }

  /**
   * Opens a file in the playground.
   * @param {string | Buffer} content
   */
  async open(content, name = "program.pg") {
    const file = { name, mimeType: "text/plain", buffer: Buffer.from(content) };
    await this.page.locator("#file").setInputFiles(file);
    await this.settle();
  }

  program() {
    return this.text("#program .line");
  }

  async value() {
    await this.page.locator("#value[aria-busy=false]").waitFor();
    return this.text("#value");
  }
}
