// Finding a text, a line, or the uses of a name.

import { ask } from "./api.js";
import { button, byId, code, fill, make } from "./dom.js";
import { more } from "./facts.js";
import { furnish, toggleDialog } from "./menus.js";

/** @import { Found } from "./api.js" */
/** @import { Editor } from "./editor.js" */

export class Finder {
  #input = Object.assign(make("input", ""), {
    ariaLabel: "Text to find, or a colon and a line",
    placeholder: "Text, or :12 for a line",
    spellcheck: false,
  });
  #list = make("div", "rows");
  #summary = Object.assign(make("p", "quiet"), { role: "status" });
  /** @type {Found[]} */
  #found = [];
  #choice = 0;

  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    furnish("find", "Find", make("div", "controls", this.#input), this.#summary, this.#list);
    this.#input.addEventListener("input", () => this.#search(this.#input.value));
    this.#input.addEventListener("keydown", (event) => {
      const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (by) this.#choose(this.#choice + by);
      else if (event.key === "Enter") editor.queue.add(() => this.#go(this.#found[this.#choice]));
      else return;
      event.preventDefault();
    });
  }

  /** @param {string | null} text What to start with; `null` lists the uses at the cursor. */
  open(text) {
    toggleDialog("find");
    this.#input.value = text ?? "";
    this.#input.focus();
    this.#search(text);
  }

  /** @param {string | null} text */
  #search(text) {
    this.editor.queue.add(async () => {
      const listing = await ask("find", { text, cursor: this.editor.view?.cursor });
      const rows = listing.items.map((it) =>
        button(
          "row",
          () => this.#go(it),
          code("", it.text),
          make("span", "where", String(it.line + 1)),
        ),
      );
      const noun = (text === null ? "use" : "place") + (listing.total === 1 ? "" : "s");
      const isBlank = text !== null && /^:?$/.test(text);
      fill(this.#summary, isBlank ? "" : `${listing.total.toLocaleString("en")} ${noun}`);
      fill(this.#list, ...rows, more(listing));
      this.#found = listing.items;
      this.#choose(0);
    }, "find");
  }

  /** @param {number} choice */
  #choose(choice) {
    this.#choice = (choice + this.#found.length) % (this.#found.length || 1);
    [...this.#list.children].forEach(
      (row, i) => (row.ariaCurrent = i === this.#choice ? "true" : null),
    );
    this.#list.children[this.#choice]?.scrollIntoView({ block: "nearest" });
  }

  /** @param {Found | undefined} found */
  #go(found) {
    if (!found) return;
    /** @type {HTMLDialogElement} */ (byId("find")).close();
    this.editor.act({ do: "jump", to: found.at });
  }
}
