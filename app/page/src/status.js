// The document's name, whether it is saved, and the banners above it.

import { documentName } from "./api.js";
import { button, byId, keycap, make, prose, update } from "./dom.js";
import { toggleDialog } from "./menus.js";

/** @import { Example } from "./api.js" */
/** @import { Editor } from "./editor.js" */

const STORAGE = {
  file: "Saved",
  imported: "Imported JSON: download to keep your edits",
  memory: "Not in a file",
};

/**
 * @param {Editor} editor
 * @param {Example[]} examples
 * @param {() => void} focus
 */
export function showStatus(editor, examples, focus) {
  /** @type {(label: string, action: "reset" | "demonstrate" | "overwrite") => HTMLElement} */
  const action = (label, name) =>
    button("outlined", () => (editor.act({ do: name }), focus()), label);
  editor.onChange(() => {
    const { view, isOffline } = editor;
    update(byId("trouble"), [isOffline, view?.conflict], () => {
      if (isOffline)
        return [
          prose(
            "The server does not answer, so nothing can be edited. Start `pantograph serve` on this port again, and this page goes on.",
          ),
        ];
      if (!view?.conflict) return [];
      const message = `The file has changed outside and cannot be loaded (${view.conflict}). Editing waits until it is mended.`;
      return [prose(message), action("Overwrite it with this program", "overwrite")];
    });
    if (!view) return;
    const storage = isOffline || view.conflict ? "paused" : view.storage;
    update(byId("name"), view.name, () => [view.name]);
    update(byId("saving"), storage, () => [
      make("span", storage, storage === "paused" ? "Paused" : STORAGE[storage]),
    ]);
    if (document.title !== `${view.name} · Pantograph`)
      document.title = `${view.name} · Pantograph`;
    byId("undo").toggleAttribute("disabled", !view.canUndo);
    byId("redo").toggleAttribute("disabled", !view.canRedo);

    const example = examples.find(({ name }) => name === documentName());
    const isBlank = view.focus.kind === "inside" && !view.canUndo && view.window.total === 1;
    update(byId("tip"), [example?.name, !example && isBlank], () => {
      if (example) {
        return [
          make("span", "prose", make("b", "", prose(example.title)), prose(example.tip)),
          !example.isCounterexample && action("Do it for me", "demonstrate"),
          action("Start again", "reset"),
          Object.assign(make("a", "outlined", "Back to my program"), { href: "#" }),
        ];
      }
      const browse = button(
        "outlined",
        () => toggleDialog("examples"),
        "Try the paper's examples",
        keycap("F3"),
      );
      return isBlank
        ? [
            prose(
              "Type to fill the hole: a name such as `let`, or a whole term such as `2 ^ 100`.",
            ),
            browse,
          ]
        : [];
    });
  });
}
