// The bar under the program: what can be done at the cursor, each with its key.

import { button, byId, keycap, make, update } from "./dom.js";

/** @import { Clipboard } from "./clipboard.js" */
/** @import { Editor } from "./editor.js" */
/** @import { Query } from "./query.js" */

/**
 * @param {Editor} editor
 * @param {Query} query
 * @param {Clipboard} clipboard
 * @param {import("./comment.js").CommentWriter} commentWriter
 */
export function showActions(editor, query, clipboard, commentWriter) {
  /** @type {(label: string, keys: string, act: () => void) => HTMLElement} */
  const action = (label, keys, act) =>
    button("", () => (query.focus(), act()), label, keycap(keys));
  const open = (/** @type {string} */ label) => action(label, "Enter", () => query.open());
  const remove = (/** @type {string} */ label) =>
    action(label, "Del", () => editor.act({ do: "delete" }));
  const carry = (/** @type {string} */ label) => action(label, "Ctrl+M", () => editor.pickUp());
  const cut = () => action("Cut", "Ctrl+X", () => clipboard.take("cut"));
  const copy = () => action("Copy", "Ctrl+C", () => clipboard.take("copy"));
  const paste = () => action("Paste", "Ctrl+V", () => clipboard.paste());
  const cancel = () => action("Cancel", "Esc", () => editor.release());
  const select = () =>
    action("Select", "Shift+↓", () => editor.act({ do: "extend", motion: "down" }));
  const go = (
    /** @type {string} */ label,
    /** @type {string} */ keys,
    /** @type {string} */ motion,
  ) => action(label, keys, () => editor.act({ do: "go", motion }));
  const hint = (/** @type {string} */ text) => make("span", "hint", text);
  const onTerm = (/** @type {string} */ removal) => [
    open("Wrap"),
    select(),
    remove(removal),
    cut(),
    copy(),
    paste(),
    carry("Swap"),
    action("Comment", "Ctrl+/", () => commentWriter.open()),
  ];
  const byKind = {
    term: () => onTerm("Erase"),
    free: () => onTerm("Erase"),
    error: () => onTerm("Remove the boundary"),
    commented: () => onTerm("Remove the argument"),
    inside: () => [
      hint("Type to fill the hole."),
      open("What fits"),
      go("Around it", "←", "left"),
      go("Next hole", "Tab", "next-mark"),
      paste(),
    ],
    hole: () => [
      hint("Type to wrap the hole."),
      open("What fits"),
      go("Inside it", "→", "right"),
      paste(),
      carry("Swap"),
    ],
    name: () => [hint("Type a new name."), open("Edit"), go("Next hole", "Tab", "next-mark")],
    annotation: () => [hint("Type a new type, or one around this, as in Int -> @."), open("Edit")],
    selection: () => [
      hint("The dashed part stays."),
      remove("Delete"),
      cut(),
      copy(),
      carry("Move"),
      cancel(),
    ],
  };
  editor.onChange(() => {
    const [kind, verb] = [editor.view?.focus.kind, editor.held?.verb];
    update(byId("actions"), [kind, verb], () => {
      if (!verb) return kind ? byKind[kind]() : [];
      const isMove = verb === "move";
      return [
        hint(isMove ? "Go to the term that it should wrap." : "Go to the term to swap it with."),
        action(isMove ? "Move it here" : "Swap them", "Enter", () => editor.act({ do: "drop" })),
        cancel(),
      ];
    });
  });
}
