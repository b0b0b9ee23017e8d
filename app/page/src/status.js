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
  readonly: "Read-only: edits cannot be saved",
  browser: "Kept in this browser",
  unkept: "Not kept",
  link: "From a link, apart from your own work",
};

/**
 * @param {Editor} editor
 * @param {Example[]} examples
 * @param {import("./lessons.js").Lessons} lessons
 * @param {() => void} focus
 */
export function showStatus(editor, examples, lessons, focus) {
  /** @type {(label: string, action: "reset" | "demonstrate" | "overwrite") => HTMLElement} */
  const action = (label, name) =>
    button("outlined", () => (editor.act({ do: name }), focus()), label);
  editor.onChange(() => {
    const { view, isOffline } = editor;
    update(byId("trouble"), [isOffline, view?.conflict, view?.trouble, view?.storage], () => {
      if (isOffline)
        return [
          prose(
            "The server does not answer, so nothing can be edited. Start `pantograph serve` on this port again, and this page goes on.",
          ),
        ];
      if (view?.trouble) return [prose(view.trouble)];
      if (view?.storage === "unkept")
        return [
          prose(
            "This browser's storage is full or forbidden, so a reload would lose your work. Download keeps it.",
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
    update(
      byId("tip"),
      [example?.name, !example && isBlank, view.isLessonDone, view.storage === "link"],
      () => {
        const back = Object.assign(make("a", "outlined", "Back to my program"), { href: "#" });
        if (view.storage === "link") {
          return [
            prose("This came from a link. Download keeps it, and Share makes a new link."),
            back,
          ];
        }
        if (example?.lesson) {
          return [
            ...lessons.banner(example, view.isLessonDone),
            action("Start again", "reset"),
            back,
          ];
        }
        if (example) {
          return [
            make("span", "prose", make("b", "", prose(example.title)), prose(example.tip)),
            !example.isCounterexample && action("Do it for me", "demonstrate"),
            action("Start again", "reset"),
            back,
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
                "Pantograph edits a program as a tree, and keeps it well typed: change one part, and the rest adapts. The `?` below is a hole. Type to fill it, with a name such as `let` or a term such as `2 ^ 100`.",
              ),
              lessons.invitation(),
              browse,
            ]
          : [];
      },
    );
  });
}
