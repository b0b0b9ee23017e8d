// Typing at the cursor: the list of what fits, and the preview of the chosen entry.

import { ask } from "./api.js";
import { snippet } from "./code.js";
import { byId, explanation, fill, make } from "./dom.js";
import { itemRow, more } from "./facts.js";

/** @import { Offers } from "./api.js" */
/** @import { Editor } from "./editor.js" */

export class Query {
  input = /** @type {HTMLInputElement} */ (byId("query"));
  isOpen = false;
  #choice = 0;
  #count = 0;
  /** How often the list has closed. */
  #turn = 0;

  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    this.input.addEventListener("input", () => {
      // A space alone asks for the whole list.
      if (!this.isOpen) this.input.value = this.input.value.trimStart();
      this.#show();
    });
    byId("popup").addEventListener("mousedown", (event) => event.preventDefault());
    editor.code.scroller.addEventListener("scroll", () => this.#place());
    addEventListener("resize", () => this.#place());
    editor.onChange(() => this.#place());
  }

  focus() {
    this.input.focus({ preventScroll: true });
  }

  /** Opens the list, or starts to edit the name or annotation at the cursor. */
  open() {
    this.focus();
    if (this.isOpen) return;
    const turn = this.#turn;
    this.editor.queue.add(() => {
      // What the user has typed while waiting for the server comes first.
      if (turn !== this.#turn || this.input.value) return;
      this.input.value = this.editor.view?.focus.text ?? "";
      if (this.editor.view?.focus.kind === "name") this.input.select();
      this.#place();
    });
    this.#show();
  }

  close() {
    [this.isOpen, this.input.value, this.#count] = [false, "", 0];
    this.#turn++;
    byId("popup").hidden = true;
    this.#place();
  }

  /** @param {number} by */
  choose(by) {
    if (this.#count > 0) this.#choice = (this.#choice + by + this.#count) % this.#count;
    this.#fetch();
  }

  /** @param {boolean} advance Whether to go on to the next hole. */
  accept(advance) {
    const [text, choice] = [this.input.value, this.#choice];
    this.close();
    this.editor.queue.add(async () => {
      const view = await this.editor.send({ do: "accept", text, choice });
      if (view.refusal && !this.isOpen) {
        this.input.value = text;
        this.#show();
      } else if (!view.refusal && advance && !["inside", "name"].includes(this.#landing(text))) {
        await this.editor.send({ do: "go", motion: "next-mark" });
      }
    });
  }

  /**
   * What the cursor is on after an edit. A name that was just typed needs no more attention.
   * @param {string} text
   */
  #landing(text) {
    const focus = this.editor.view?.focus;
    return !focus || focus.text === text.trim() ? "term" : focus.kind;
  }

  #show() {
    const { editor } = this;
    if (!this.isOpen && !editor.caret()) {
      editor.queue.add(() => editor.view && editor.send({ do: "jump", to: editor.view.cursor }));
    }
    [this.isOpen, this.#choice] = [true, 0];
    this.#place();
    this.#fetch();
  }

  #fetch() {
    const turn = this.#turn;
    this.editor.queue.add(async () => {
      if (turn !== this.#turn) return;
      const [text, choice] = [this.input.value, this.#choice];
      const reply = await ask("offers", { cursor: this.editor.view?.cursor, text, choice });
      if (turn === this.#turn) this.#draw(reply, choice);
    }, "offers");
  }

  /**
   * @param {Offers} reply
   * @param {number} choice
   */
  #draw({ offers, preview, refusal }, choice) {
    this.#count = offers.items.length;
    const rows = offers.items.map(({ verb, label, type }, i) => {
      const cells = [
        make("span", "verb", verb),
        make("code", "", label),
        make("code", "type", type),
      ];
      const row = make("li", "", ...cells);
      Object.assign(row, { id: `offer-${i}`, role: "option", ariaSelected: String(i === choice) });
      row.addEventListener("click", () => {
        this.#choice = i;
        this.accept(false);
      });
      return row;
    });
    fill(byId("offers"), ...rows, more(offers));
    this.input.setAttribute("aria-activedescendant", `offer-${choice}`);
    const changes = preview?.changes.total ? preview.changes : null;
    fill(
      byId("preview"),
      refusal && explanation(refusal),
      preview && make("h2", "", "Result"),
      preview && snippet(preview.lines),
      changes &&
        make("div", "rows", ...changes.items.map((it) => make("div", "row", ...itemRow(it)))),
      changes && more(changes),
    );
    byId("popup").hidden = false;
    this.#place();
    rows[choice]?.scrollIntoView({ block: "nearest" });
  }

  /** Puts the input where the cursor is, with the code moved aside, and the list next to it. */
  #place() {
    const { scroller, sheet } = this.editor.code;
    const [caret, popup] = [this.editor.caret(), byId("popup")];
    this.input.ariaExpanded = String(this.isOpen);
    const width = `${[...this.input.value].length + 2}ch`;
    this.input.style.width = width;
    if (!(caret instanceof HTMLElement)) return;
    caret.classList.toggle("typing", this.isOpen);
    caret.style.setProperty("--typed", width);
    const [at, origin] = [caret.getBoundingClientRect(), sheet.getBoundingClientRect()];
    const line = (caret.closest(".line") ?? caret).getBoundingClientRect();
    const left = at.left - parseFloat(getComputedStyle(caret).marginLeft);
    this.input.style.translate = `${left - origin.left}px ${line.top - origin.top}px`;
    if (popup.hidden) return;
    const room = scroller.getBoundingClientRect();
    const [above, below] = [line.top - 12, innerHeight - line.bottom - 12];
    const isBelow = popup.scrollHeight < below || above < below;
    popup.style.maxHeight = `${isBelow ? below : above}px`;
    popup.style.left = `${Math.max(8, Math.min(left - 12, room.right - popup.offsetWidth - 8))}px`;
    popup.style.top = `${isBelow ? line.bottom + 4 : line.top - popup.offsetHeight - 4}px`;
  }
}
