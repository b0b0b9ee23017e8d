// The dialogs: examples, rules and keys.

import { button, byId, fill, heading, keycap, make, prose, update } from "./dom.js";

/** @import { Example, Menu } from "./api.js" */
/** @import { Editor } from "./editor.js" */

/** @type {Record<string, [keys: string, meaning: string][]>} */
const KEYS = {
  Move: [
    ["← →", "To the previous or next term, name or type"],
    ["↑ ↓", "To the line above or below"],
    ["Alt+↑ Alt+↓", "To the parent or the first child"],
    ["Tab Shift+Tab", "To the next or previous hole or mark"],
    ["Home End", "To the ends of the line; with Ctrl, of the program"],
    ["Ctrl+F Ctrl+G", "Find a text, or go to a line"],
    ["F9 Shift+F9", "Go to a variable's definition, or list its uses"],
  ],
  Select: [
    ["Shift+↓", "Select this form; its last part stays"],
    ["Shift+↑", "Select what is around this term, which stays"],
    ["Shift+← Shift+→", "Choose another part to stay"],
    ["Drag", "From the start of the selection to the part that stays"],
    ["Esc", "Let go"],
  ],
  Write: [
    ["a…z", "Type a name, a whole term, or a context with `@`"],
    ["Enter", "List what fits, or edit a name or type; then accept"],
    ["Tab", "Accept, and go to the next hole"],
    ["F2", "Rename the variable at the cursor"],
    ["Ctrl+/", "Write or change a comment; so does a double click on one"],
    ["Del", "Erase a term; remove a selection or an error boundary"],
  ],
  Rearrange: [
    ["Ctrl+X Ctrl+C", "Cut or copy, as program text"],
    ["Ctrl+V", "Paste a term over this one, or a context around it"],
    ["Ctrl+M", "Pick up a selection to move, or a term to swap"],
    ["Ctrl+Z Ctrl+Y", "Undo and redo"],
    ["Ctrl+S", "Download the program"],
  ],
  Watch: [
    ["F8", "Step through the last edit, and go back to editing"],
    ["← →", "One step back or on"],
    ["Home End", "To the set-up or the result"],
    ["1…9", "Choose the boundary that steps next"],
  ],
  Elsewhere: [
    ["F1", "These keys"],
    ["F3", "Examples and counterexamples"],
    ["F4", "The rule set and its repairs"],
    ["F6", "To the side panel and back; Esc then Tab leaves too"],
  ],
};

/** @param {string} id */
const dialog = (id) => /** @type {HTMLDialogElement} */ (byId(id));

/** @param {string} id */
export function toggleDialog(id) {
  const wasOpen = dialog(id).open;
  for (const other of document.querySelectorAll("dialog")) other.close();
  if (!wasOpen) dialog(id).showModal();
}

/**
 * @param {string} id
 * @param {string} title
 * @param {HTMLElement[]} content
 */
export function furnish(id, title, ...content) {
  const close = button("", () => dialog(id).close(), "Close", keycap("Esc"));
  fill(
    dialog(id),
    make("div", "title", make("h3", "", title), close),
    make("div", "content", ...content),
  );
  dialog(id).addEventListener(
    "click",
    (event) => event.target === dialog(id) && dialog(id).close(),
  );
  dialog(id)
    .querySelector(".content :is(a, button, textarea, input:not([type=checkbox]))")
    ?.setAttribute("autofocus", "");
}

/**
 * @param {Editor} editor
 * @param {Menu} menu
 */
export function buildMenus(editor, menu) {
  const groups = Object.entries(KEYS).map(([title, rows]) => {
    const cells = rows.flatMap(([keys, meaning]) => [
      make("dt", "", ...keys.split(" ").map(keycap)),
      make("dd", "", prose(meaning)),
    ]);
    return make("section", "", heading(title), make("dl", "", ...cells));
  });
  furnish("keys", "Keys", make("div", "grid", ...groups));
  buildExamples(menu.examples.filter((it) => !it.lesson));
  buildRules(editor, menu);
}

/** @param {Example[]} examples */
function buildExamples(examples) {
  const card = (/** @type {Example} */ { name, title, tip }) => {
    const link = make("a", "card", make("b", "", prose(title)), prose(tip));
    link.href = `#${name}`;
    link.addEventListener("click", () => dialog("examples").close());
    return link;
  };
  const grid = (/** @type {boolean} */ counter) =>
    make("div", "grid", ...examples.filter((it) => it.isCounterexample === counter).map(card));
  furnish(
    "examples",
    "Examples",
    make("p", "quiet", "Each opens beside your own program, which stays as it is."),
    heading("From the paper"),
    grid(false),
    heading("Where the rules go wrong"),
    grid(true),
  );
}

/**
 * @param {Editor} editor
 * @param {Menu} menu
 */
function buildRules(editor, { repairs }) {
  const names = repairs.map(([name]) => name);
  const use = (/** @type {string[]} */ repairs) => editor.act({ do: "rules", repairs });
  const boxes = names.map((name) => Object.assign(make("input", ""), { type: "checkbox", name }));
  const rows = repairs.map(([name, purpose], i) =>
    make("label", "", boxes[i], make("code", "", name), prose(purpose)),
  );
  for (const box of boxes) {
    box.addEventListener("change", () =>
      use(boxes.filter((it) => it.checked).map((it) => it.name)),
    );
  }
  const paper = button("", () => use([]), "As printed");
  const repaired = button("", () => use(names), "Repaired");
  const own = button("", () => editor.act({ do: "ownRules" }), "");
  furnish(
    "rules",
    "Rules",
    make("p", "quiet", "Later edits use these rules, and Steps replays the last edit under them."),
    make("div", "modes", paper, repaired, own),
    ...rows,
  );
  editor.onChange(() => {
    const on = editor.view?.repairs ?? names;
    const off = names.filter((name) => !on.includes(name));
    for (const box of boxes) box.checked = on.includes(box.name);
    const [file, isOwn] = editor.view?.ownRules ?? ["", false];
    [own.hidden, own.textContent, own.ariaPressed] = [!file, file, String(isOwn)];
    paper.ariaPressed = String(!isOwn && !on.length);
    repaired.ariaPressed = String(!off.length);
    const some = off.length === 1 ? `without ${off[0]}` : `${on.length} of ${names.length} repairs`;
    const title = isOwn ? file : !off.length ? "repaired" : !on.length ? "paper" : some;
    update(byId("rule-set"), title, () => [title]);
  });
}
