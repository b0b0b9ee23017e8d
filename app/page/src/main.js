// Puts the page together.

import { showActions } from "./actions.js";
import { ask, documentName, playground } from "./api.js";
import { Clipboard } from "./clipboard.js";
import { CommentWriter } from "./comment.js";
import { byId, make } from "./dom.js";
import { Editor } from "./editor.js";
import { showFacts } from "./facts.js";
import { offerFiles } from "./files.js";
import { Finder } from "./find.js";
import { chord, listenToKeys, listenToMouse } from "./input.js";
import { buildLab } from "./lab.js";
import { Lessons } from "./lessons.js";
import { isLink } from "./link.js";
import { buildMenus, toggleDialog } from "./menus.js";
import { Query } from "./query.js";
import { showStatus } from "./status.js";
import { Stepper } from "./stepper.js";
import { keep, recall } from "./storage.js";

const editor = new Editor();
const [query, clipboard, stepper] = [new Query(editor), new Clipboard(editor), new Stepper(editor)];
const [finder, commentWriter] = [new Finder(editor), new CommentWriter(editor)];

function focus() {
  if (stepper.element.hidden) query.focus();
  else stepper.code.scroller.focus();
}

/** @param {boolean} isStepping */
function setMode(isStepping) {
  query.close();
  [byId("editor").hidden, stepper.element.hidden] = [isStepping, !isStepping];
  byId("show-editor").ariaPressed = String(!isStepping);
  byId("show-stepper").ariaPressed = String(isStepping);
  stepper.refresh();
  focus();
}

function download() {
  editor.queue.add(async () => {
    const reply = await ask("text");
    if ("refusal" in reply) return editor.notify(reply.refusal);
    const link = make("a", "");
    link.href = URL.createObjectURL(new Blob([reply.text], { type: "text/plain" }));
    link.download = editor.view?.name.replace(/(\.pantograph)?\.json$/, ".pg") ?? "";
    link.click();
    URL.revokeObjectURL(link.href);
  });
}

function switchTheme() {
  const root = document.documentElement;
  const isDark = matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme =
    (root.dataset.theme ?? (isDark ? "dark" : "light")) === "dark" ? "light" : "dark";
  keep("localStorage", "theme", root.dataset.theme);
}

function switchPanel() {
  const panel = document.querySelector("main:not([hidden]) aside");
  if (panel?.contains(document.activeElement)) focus();
  else if (panel instanceof HTMLElement)
    /** @type {HTMLElement} */ (panel.querySelector("button, input") ?? panel).focus();
}

/** @type {(act: () => void) => () => void} */
const inEditor = (act) => () => {
  if (!stepper.element.hidden) setMode(false);
  act();
};

/** @type {[button: string | null, key: string | null, act: () => void][]} */
const COMMANDS = [
  ["show-editor", null, () => setMode(false)],
  ["show-stepper", null, () => setMode(true)],
  [null, "F8", () => setMode(stepper.element.hidden === true)],
  [null, "F6", switchPanel],
  ["undo", null, () => editor.act({ do: "undo" })],
  ["redo", null, () => editor.act({ do: "redo" })],
  ["open-keys", "F1", () => toggleDialog("keys")],
  ["open-lessons", null, () => toggleDialog("lessons")],
  ["open-find", "Ctrl+f", inEditor(() => finder.open(""))],
  [null, "Ctrl+g", inEditor(() => finder.open(":"))],
  [null, "F9", inEditor(() => editor.act({ do: "go", motion: "binder" }))],
  [null, "Shift+F9", inEditor(() => finder.open(null))],
  [null, "Ctrl+/", inEditor(() => commentWriter.open())],
  ["open-examples", "F3", () => toggleDialog("examples")],
  ["open-rules", "F4", () => toggleDialog("rules")],
  ["download", "Ctrl+s", download],
  ["theme", null, switchTheme],
];
for (const [id, , act] of COMMANDS) if (id) byId(id).addEventListener("click", act);
// A click on a tool or beside the program leaves the keys with it.
addEventListener("click", () => {
  const isAdrift = document.activeElement?.matches("body, aside") && getSelection()?.isCollapsed;
  if (isAdrift) focus();
});
document.querySelector("header")?.addEventListener("mousedown", (event) => event.preventDefault());
addEventListener("keydown", (event) => {
  const act = COMMANDS.find(([, key]) => key === chord(event))?.[2];
  if (act) {
    event.preventDefault();
    act();
  } else if (
    event.key === "Escape" &&
    event.target !== query.input &&
    !document.querySelector("dialog[open]")
  ) {
    setMode(false);
  }
});

const theme = recall("localStorage", "theme");
if (theme) document.documentElement.dataset.theme = theme;

const menu = await ask("menu").catch((error) => {
  Object.assign(byId("trouble"), { hidden: false, textContent: `Sorry: ${error.message}.` });
  throw error;
});
listenToKeys(editor, query, clipboard);
listenToMouse(editor, query, commentWriter);
showFacts(editor, { focus, watch: () => setMode(true) });
showActions(editor, query, clipboard, commentWriter);
showStatus(editor, menu.examples, new Lessons(menu.examples), focus);
buildMenus(editor, menu);
/** After Escape, `close` comes a frame late, and a quick key would come before it. */
let [hasEscaped, isEarly] = [false, false];
function leaveDialogs() {
  if (document.querySelector("dialog[open]")) return;
  // Chromium gives the focus back without a caret, and then drops what is typed.
  query.input.blur();
  focus();
}
addEventListener(
  "keydown",
  () => {
    if (hasEscaped) leaveDialogs();
    [hasEscaped, isEarly] = [false, isEarly || hasEscaped];
  },
  { capture: true },
);
for (const dialog of document.querySelectorAll("dialog")) {
  dialog.addEventListener("cancel", () => (hasEscaped = true));
  dialog.addEventListener("close", () => {
    if (!isEarly) leaveDialogs();
    [hasEscaped, isEarly] = [false, false];
  });
}
if (playground) {
  for (const id of ["open-file", "open-share", "open-lab"]) byId(id).hidden = false;
  offerFiles(editor, playground);
  buildLab(editor, playground);
}

async function open() {
  const example = menu.examples.find(({ name }) => name === documentName());
  const isShared = playground !== null && isLink(documentName());
  if (!example && !isShared) history.replaceState(null, "", location.pathname);
  setMode(false);
  await editor.open();
  setMode(example?.isCounterexample ?? (isShared && editor.view?.last?.canStep === true));
}
addEventListener("hashchange", open);
addEventListener("pagehide", () => editor.leave());
await open();
editor.follow();
