// What the keys and the mouse do in the program.

import { byId } from "./dom.js";

/** @import { Point } from "./api.js" */
/** @import { Clipboard } from "./clipboard.js" */
/** @import { CommentWriter } from "./comment.js" */
/** @import { Editor } from "./editor.js" */
/** @import { Query } from "./query.js" */

/** @type {Record<string, string>} */
const MOTIONS = {
  ArrowLeft: "left",
  ArrowRight: "right",
  ArrowUp: "up",
  ArrowDown: "down",
  PageUp: "page-up",
  PageDown: "page-down",
  Home: "line-start",
  End: "line-end",
  "Ctrl+Home": "start",
  "Ctrl+End": "end",
  "Ctrl+a": "start",
  "Alt+ArrowUp": "parent",
  "Alt+ArrowDown": "child",
  Tab: "next-mark",
  "Shift+Tab": "previous-mark",
};

/**
 * A key with its modifiers, such as `Ctrl+Shift+z`. ⌘ counts as Ctrl.
 * @param {KeyboardEvent} event
 */
export function chord({ key, ctrlKey, metaKey, altKey, shiftKey }) {
  const modifiers = [(ctrlKey || metaKey) && "Ctrl", altKey && "Alt", shiftKey && "Shift"];
  return [...modifiers, key.length === 1 ? key.toLowerCase() : key].filter(Boolean).join("+");
}

/**
 * @param {Editor} editor
 * @param {Query} query
 * @param {Clipboard} clipboard
 */
export function listenToKeys(editor, query, clipboard) {
  /** @type {Record<string, () => void>} */
  const typing = {
    Enter: () => query.accept(false),
    Tab: () => query.accept(true),
    Escape: () => query.close(),
    ArrowDown: () => query.choose(1),
    ArrowUp: () => query.choose(-1),
  };
  /** @type {Record<string, () => void>} */
  const editing = {
    Enter: () => (editor.isCarrying ? editor.act({ do: "drop" }) : query.open()),
    F2: () => {
      editor.act({ do: "go", motion: "binder" });
      query.open();
    },
    Escape: () => editor.release(),
    Delete: () => editor.act({ do: "delete" }),
    Backspace: () => editor.act({ do: "delete" }),
    "Ctrl+x": () => clipboard.take("cut"),
    "Ctrl+c": () => clipboard.take("copy"),
    "Ctrl+z": () => editor.act({ do: "undo" }),
    "Ctrl+Shift+z": () => editor.act({ do: "redo" }),
    "Ctrl+y": () => editor.act({ do: "redo" }),
    "Ctrl+m": () => editor.pickUp(),
  };
  for (const [key, motion] of Object.entries(MOTIONS)) {
    editing[key] = () => editor.act({ do: "go", motion });
    if (key.startsWith("Arrow"))
      editing[`Shift+${key}`] = () => editor.act({ do: "extend", motion });
  }
  let previous = "";
  query.input.addEventListener("keydown", (event) => {
    if (event.isComposing || event.key === "Shift") return;
    // Tab is taken, so Escape and then Tab is the way out of the program.
    const leaves = event.key === "Tab" && previous === "Escape";
    previous = query.isOpen || editor.held || editor.view?.focus.selection ? "" : event.key;
    const act = (query.isOpen ? typing : editing)[chord(event)];
    if (!act || leaves) return;
    event.preventDefault();
    act();
  });
  query.input.addEventListener("paste", (event) => {
    if (query.isOpen) return;
    event.preventDefault();
    clipboard.paste(event.clipboardData?.getData("text/plain"));
  });
}

/**
 * @param {Editor} editor
 * @param {Query} query
 * @param {CommentWriter} commentWriter
 */
export function listenToMouse(editor, query, commentWriter) {
  const program = byId("program");
  /** @type {{ from: Point, at: Point } | null} */
  let drag = null;
  program.addEventListener("mousedown", (event) => {
    const isOnBar =
      event.target === program &&
      (event.offsetX >= program.clientWidth || event.offsetY >= program.clientHeight);
    if (event.button !== 0 || isOnBar || (query.isOpen && event.target === query.input)) return;
    event.preventDefault();
    query.close();
    query.focus();
    const at = editor.code.pointAt(event);
    if (!at) return;
    const isOnComment = event.target instanceof Element && event.target.matches(".comment");
    if (event.detail > 1) return isOnComment ? commentWriter.open(at) : widenOrEdit();
    editor.act({ do: event.shiftKey ? "drag" : "click", at });
    drag = event.shiftKey ? null : { from: at, at };
  });
  const widenOrEdit = () =>
    void editor.queue.add(() =>
      editor.view?.focus.text ? query.open() : editor.send({ do: "go", motion: "parent" }),
    );
  addEventListener("mousemove", (event) => {
    if (!drag || !(event.buttons & 1)) return void (drag = null);
    const { top, bottom } = program.getBoundingClientRect();
    program.scrollTop += Math.min(0, event.clientY - top) + Math.max(0, event.clientY - bottom);
    const at = editor.code.pointAt(event);
    if (!at || (at.line === drag.at.line && at.byte === drag.at.byte)) return;
    drag.at = at;
    editor.act({ do: "drag", ...drag });
  });
}
