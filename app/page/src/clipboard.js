// Cut, copy and paste through the system's clipboard, as program text.

/** @import { Editor } from "./editor.js" */

export class Clipboard {
  /** @type {Promise<string | null> | null} Text that the system does not hold yet. */
  #unwritten = null;

  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    // Another window may take the clipboard over.
    addEventListener("blur", () => (this.#unwritten = null));
  }

  /** @param {"cut" | "copy"} verb */
  take(verb) {
    /** @type {string | null} */
    let copied = null;
    const done = this.editor.queue.add(async () => {
      copied = (await this.editor.send({ do: verb })).copied;
    });
    const text = (this.#unwritten = done.then(() => copied));
    // Browsers allow a write only during the key press, so they are given the text to come.
    const blob = text.then((text) =>
      text === null
        ? Promise.reject(new Error("nothing was taken"))
        : new Blob([text], { type: "text/plain" }),
    );
    navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]).then(
      () => this.#unwritten === text && (this.#unwritten = null),
      () => blob.catch(() => null),
    );
  }

  /** @param {string} [given] The text of a paste event. Without one, the browser is asked. */
  paste(given) {
    const unwritten = this.#unwritten;
    this.editor.queue.add(async () => {
      const text =
        (await unwritten) ?? given ?? (await navigator.clipboard.readText().catch(() => null));
      if (text !== null) return this.editor.send({ do: "paste", text });
      this.editor.notify({
        message: "the browser keeps its clipboard from this button",
        help: "press Ctrl+V",
      });
    });
  }
}
