// The dialog in which a comment is written, changed or removed.

import { ask } from "./api.js";
import { button, byId, explanation, fill, keycap, make } from "./dom.js";
import { furnish, toggleDialog } from "./menus.js";

/** @import { Point } from "./api.js" */
/** @import { Editor } from "./editor.js" */

export class CommentWriter {
  #area = Object.assign(make("textarea", ""), { ariaLabel: "The comment", rows: 4 });
  #status = Object.assign(make("div", ""), { role: "status" });
  #range = { start: 0, end: 0 };

  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    const hint = make("span", "quiet", "Shift+Enter starts a line. No text removes the comment.");
    const save = button("outlined", () => this.#save(), "Save", keycap("Enter"));
    furnish("comment", "Comment", this.#area, make("div", "controls", save, hint), this.#status);
    this.#area.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
      event.preventDefault();
      this.#save();
    });
  }

  /** @param {Point} [at] A comment that was clicked. Without it, the one at the cursor's line. */
  open(at) {
    this.editor.queue.add(async () => {
      const { range, text } = await ask("comment", { at, cursor: this.editor.view?.cursor });
      [this.#range, this.#area.value] = [range, text];
      this.revision = this.editor.view?.revision;
      fill(this.#status);
      toggleDialog("comment");
      this.#area.focus();
    });
  }

  #save() {
    this.editor.queue.add(async () => {
      const comment = { range: this.#range, text: this.#area.value };
      const stale = {
        message: "the program has changed meanwhile; open the comment again",
        help: null,
      };
      const isCurrent = this.revision === this.editor.view?.revision;
      const refusal = isCurrent
        ? (await this.editor.send({ do: "comment", comment })).refusal
        : stale;
      if (refusal) fill(this.#status, explanation(refusal));
      else /** @type {HTMLDialogElement} */ (byId("comment")).close();
    });
  }
}
