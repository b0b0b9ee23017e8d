// What stands in for the server in the playground: a worker, and the browser's storage for a file.

import { asWork, isLink, workOf } from "./link.js";
import { Rejection } from "./rejection.js";
import { keep, recall } from "./storage.js";
import { Spent, Thread } from "./thread.js";

/** @import { Work } from "./link.js" */

/** Other sites may share this one's origin, as they do on GitHub Pages. */
const KEY = `pantograph work ${location.pathname.replace(/index\.html$/, "")}`;
const TOO_LARGE =
  "that needs more stack or memory than a browser gives. The program is as it was, but undo starts afresh";

/** The visitor's own work, or that of a link. */
class Desk {
  /** @type {Promise<unknown> | null} Whether the worker has it. */
  opened = null;
  revision = 0;

  /** @param {Work} work */
  constructor(work) {
    this.work = work;
  }
}

export class Playground {
  #thread = new Thread();
  #own = new Desk(asWork(recall("localStorage", KEY)));
  /** @type {[name: string, desk: Desk] | null} */
  #link = null;
  #isKept = true;
  /** The program whose evaluation was too much for a worker. */
  #heavy = "";
  /** @type {string | null} Why the stored work did not open. */
  #fault = null;

  constructor() {
    // Another tab has saved.
    addEventListener("storage", ({ key }) => {
      if (key === KEY) this.#own = new Desk(asWork(recall("localStorage", KEY)));
    });
  }

  /** @param {string} name Of a document. An example is at the visitor's own desk. */
  #desk(name) {
    if (!isLink(name)) return this.#own;
    if (this.#link?.[0] !== name) this.#link = [name, new Desk(this.#workOf(name))];
    return this.#link[1];
  }

  /** @param {string} name */
  #workOf(name) {
    const work = workOf(name);
    if (!work) this.#fault = "This link is damaged. It may have been cut short.";
    return { ...(work ?? asWork(null)), name: "shared.pg" };
  }

  /** @param {string} name Of a document. */
  work(name) {
    return this.#desk(name).work;
  }

  /**
   * @param {string} route
   * @param {{ document: string }} request
   * @returns {Promise<any>}
   */
  async ask(route, request) {
    const name = route === "menu" ? "" : request.document;
    const [desk, thread] = [this.#desk(name), this.#thread];
    const address = isLink(name) ? { desk: "link", document: "" } : { desk: "own", document: name };
    if (route === "value" && this.#heavy === desk.work.text + name && this.#heavy) {
      const refusal = { message: "the value is too large for a browser", help: null };
      return { revision: desk.revision, value: null, holes: [], refusal };
    }
    try {
      await (desk.opened ??= this.#open(desk, address.desk));
      const reply = await thread.ask(route, { ...request, ...address });
      return route === "view" ? await this.#followed(desk, address, reply) : reply;
    } catch (error) {
      if (!(error instanceof Spent)) throw error;
      if (route === "value") this.#heavy = desk.work.text + name;
      this.#restart(thread);
      throw new Rejection(TOO_LARGE);
    }
  }

  /** @param {Thread} spent */
  #restart(spent) {
    if (this.#thread !== spent) return;
    this.#thread = new Thread();
    for (const desk of [this.#own, this.#link?.[1]]) if (desk) desk.opened = null;
  }

  /**
   * @param {Desk} desk
   * @param {string} at
   */
  async #open(desk, at) {
    const { script } = desk.work;
    desk.work.script = "";
    try {
      await this.#thread.ask("open", { ...desk.work, desk: at });
    } catch (error) {
      // Opening it again would only spend another worker.
      const reason = error instanceof Rejection ? error.message : "it is too large for a browser";
      if (error instanceof Spent) this.#restart(this.#thread);
      if (at === "own") keep("localStorage", `${KEY} unread`, desk.work);
      this.#fault = `${at === "own" ? "Your stored work" : "This link"} does not open: ${reason}`;
      desk.work = asWork(null);
      return (desk.opened = this.#thread.ask("open", { ...desk.work, desk: at }));
    }
    if (!script) return;
    const { revision } = await this.#thread.ask("poll", { desk: at });
    const action = { do: "replay", script };
    const { refusal } = await this.#thread.ask("view", { desk: at, revision, action });
    if (refusal) this.#fault = `The edit of this link is refused: ${refusal.message}`;
  }

  /**
   * Keeps what a view shows, if it is new, and says in it where that is kept.
   * @param {Desk} desk
   * @param {{ desk: string, document: string }} address
   * @param {import("./api.js").View} view
   */
  async #followed(desk, address, view) {
    const [isFirst, isNew] = [desk.revision === 0, desk.revision !== view.revision];
    desk.revision = view.revision;
    if (address.document) return view;
    if (isNew) {
      const { text = desk.work.text } = await this.#thread.ask("text", address);
      const before = JSON.stringify(desk.work);
      desk.work = { ...desk.work, text, repairs: view.ownRules?.[1] ? null : view.repairs };
      if (desk === this.#own && !isFirst && before !== JSON.stringify(desk.work)) this.#save();
    }
    const trouble = this.#fault;
    if (!isFirst && isNew) this.#fault = null;
    const storage = desk !== this.#own ? "link" : this.#isKept ? "browser" : "unkept";
    return { ...view, name: desk.work.name, storage, trouble };
  }

  #save() {
    this.#isKept = keep("localStorage", KEY, this.#own.work);
  }

  /**
   * Opens the visitor's own work anew with these changes, unless it does not read with them.
   * @param {Partial<Work>} changes
   * @returns {Promise<{ warnings: string[] }>}
   */
  async change(changes) {
    const [desk, thread] = [new Desk({ ...this.#own.work, ...changes }), this.#thread];
    try {
      const reply = await thread.ask("open", { ...desk.work, desk: "own" });
      [this.#own, desk.opened, this.#fault] = [desk, Promise.resolve(), null];
      this.#save();
      return reply;
    } catch (error) {
      if (!(error instanceof Spent)) throw error;
      this.#restart(thread);
      throw new Rejection(TOO_LARGE);
    }
  }

  /** @param {string} name Of the file that the visitor has opened. */
  rename(name) {
    this.#own.work.name = name;
    this.#save();
  }
}
