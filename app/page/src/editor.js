// This tab's view of the program: its cursor, and the requests that move it or edit there.

import { ask, Queue } from "./api.js";
import { CodeView } from "./code.js";
import { byId, explanation, fill } from "./dom.js";
import { Rejection } from "./rejection.js";
import { keep, recall } from "./storage.js";

/** @import { Action, Bookmark, Refusal, View } from "./api.js" */

const POLL_MS = 500;
const NOTICE_MS = 6000;

export class Editor {
  /** @type {View | null} */
  view = null;
  /** @type {{ at: Bookmark, verb: "move" | "swap" } | null} What has been picked up. */
  held = null;
  isOffline = false;
  queue = new Queue(byId("editor"), (error) => this.fail(error));
  code = new CodeView(byId("program"), () => this.refresh());
  /** @type {(() => void)[]} */
  #listeners = [];
  #noticeTimer = 0;
  #pickUps = 0;

  /** @param {() => void} listener Called after each reply, and when the server is lost. */
  onChange(listener) {
    this.#listeners.push(listener);
  }

  /** @param {Action} action */
  act(action) {
    return this.queue.add(() => this.send(action), action.do === "drag" ? "drag" : undefined);
  }

  refresh() {
    return this.queue.add(() => this.send({ do: "look" }), "look");
  }

  /** Shows the document that the address names, at the place where a reload left it. */
  open() {
    return this.queue.add(async () => {
      [this.view, this.held, this.code.scroller.scrollTop] = [null, null, 0];
      const { revision } = await this.send({ do: "look" });
      const left = recall("sessionStorage", "place");
      if (left?.revision === revision) await this.send({ do: "jump", to: left.cursor });
    });
  }

  /** Notes the cursor for after a reload. */
  leave() {
    const place = { revision: this.view?.revision, cursor: this.view?.cursor };
    keep("sessionStorage", "place", place);
  }

  /**
   * Sends an action now. Only a task of the queue may call this.
   * @param {Action} action
   */
  async send(action) {
    const view = await ask("view", {
      revision: this.view?.revision,
      cursor: this.view?.cursor,
      held: this.held?.at,
      viewport: this.code.viewport(),
      action,
    });
    if (view.revision !== this.view?.revision) this.held = null;
    [this.view, this.isOffline] = [view, false];
    this.code.draw(view.window);
    if (action.do !== "look") this.notify(view.refusal);
    this.#listeners.forEach((listener) => listener());
    if (!["look", "click", "drag"].includes(action.do)) this.code.revealSideways(this.caret());
    return view;
  }

  /** The start of the cursor or of the selection, if it is drawn. */
  caret() {
    return this.code.lines.querySelector(":is(.cursor, .selected):not(.continued)");
  }

  /** Whether something is held, or will be when the keys so far have been answered. */
  get isCarrying() {
    return this.held !== null || this.#pickUps > 0;
  }

  /** Picks up the selection to move it, or the term to swap it. */
  pickUp() {
    this.#pickUps++;
    this.queue.add(() => {
      this.#pickUps--;
      if (!this.view) return;
      this.held = { at: this.view.cursor, verb: this.view.focus.selection ? "move" : "swap" };
      return this.send({ do: "jump", to: { ...this.view.cursor, anchor: null } });
    });
  }

  /** Lets go of what is held, and of the selection. */
  release() {
    this.queue.add(() => {
      this.held = null;
      return this.view && this.send({ do: "jump", to: { ...this.view.cursor, anchor: null } });
    });
  }

  /** @param {Refusal | null} refusal */
  notify(refusal) {
    const notice = byId("notice");
    clearTimeout(this.#noticeTimer);
    notice.hidden = !refusal;
    if (!refusal) return;
    fill(notice, explanation(refusal));
    this.#noticeTimer = setTimeout(() => (notice.hidden = true), NOTICE_MS);
  }

  /** @param {unknown} error */
  fail(error) {
    if (error instanceof Rejection) return this.notify({ message: error.message, help: null });
    // `fetch` throws a TypeError when nothing answers.
    if (!(error instanceof TypeError && /fetch|load failed/i.test(error.message))) {
      return reportError(error);
    }
    this.isOffline = true;
    this.#listeners.forEach((listener) => listener());
  }

  /** Follows the edits of other tabs, and of other programs to the file. */
  async follow() {
    for (;;) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      if (document.hidden || this.queue.element.ariaBusy === "true") continue;
      try {
        const { revision } = await ask("poll");
        if (this.isOffline || revision !== this.view?.revision) await this.refresh();
      } catch (error) {
        this.fail(error);
      }
    }
  }
}
