// The panel of data types. Each control sends one command on a declaration.

import { button, byId, code, heading, make, update } from "./dom.js";

/** @import { Constructor, Declaration } from "./api.js" */
/** @import { Editor } from "./editor.js" */

/** @typedef {(command: string) => void} Send */

/**
 * A line of text. Enter sends it, and Escape or leaving it puts back what it was.
 * @param {string} label
 * @param {string} value
 * @param {(text: string) => void} accept
 * @param {string} [placeholder]
 */
function entry(label, value, accept, placeholder = "") {
  const input = make("input", "");
  Object.assign(input, { value, placeholder, ariaLabel: label, title: label, spellcheck: false });
  const fit = () => (input.size = Math.max(1, (input.value || placeholder).length));
  input.addEventListener("input", fit);
  input.addEventListener("keydown", (event) => {
    if (event.isComposing) return;
    if (event.key === "Enter" && input.value.trim() && input.value !== value) accept(input.value);
    if (event.key === "Escape") input.value = value;
  });
  input.addEventListener("blur", () => {
    input.value = value;
    fit();
  });
  fit();
  return input;
}

/**
 * @param {string} sign
 * @param {string} label
 * @param {() => void} act
 */
function control(sign, label, act) {
  return Object.assign(button("control", act, sign), { ariaLabel: label, title: label });
}

/**
 * @param {Send} send
 * @param {string} name The constructor's.
 * @param {string} type
 * @param {number} i
 */
function fieldChip(send, name, type, i) {
  const field = `field ${i} of ${name}`;
  // `width :` renames the field in every arm.
  const change = (/** @type {string} */ text) => {
    const [, binder] = /^\s*([^:]+?)\s*:\s*$/.exec(text) ?? [];
    send(binder ? `rename-field ${name} ${i} ${binder}` : `retype-field ${name} ${i} ${text}`);
  };
  return make(
    "span",
    "field",
    i > 0 && control("←", `Move ${field} left`, () => send(`move-field ${name} ${i} ${i - 1}`)),
    entry(`Type of ${field}, or a name and a colon to rename it`, type, change),
    control("×", `Remove ${field}`, () => send(`remove-field ${name} ${i}`)),
  );
}

/**
 * @param {Send} send
 * @param {Constructor} constructor
 * @param {number} i
 */
function constructorRow(send, { name, fields }, i) {
  const add = (/** @type {string} */ text) => send(`add-field ${name} ${fields.length} ${text}`);
  return make(
    "li",
    "",
    entry(`Name of ${name}`, name, (text) => send(`rename-constructor ${name} ${text}`)),
    ...fields.map((type, j) => fieldChip(send, name, type, j)),
    entry(`New field of ${name}`, "", add, "+ field"),
    make(
      "span",
      "where",
      i > 0 && control("↑", `Move ${name} up`, () => send(`move-constructor ${name} ${i - 1}`)),
      control("×", `Remove ${name}`, () => send(`remove-constructor ${name}`)),
    ),
  );
}

/**
 * @param {Send} send
 * @param {Declaration} declaration
 */
function declarationBlock(send, { name, parameters, constructors }) {
  const add = (/** @type {string} */ text) => send(`add-constructor ${name} ${text}`);
  return make(
    "div",
    "declaration",
    code("type", [name, ...parameters].join(" ")),
    control("×", `Remove the type ${name}`, () => send(`remove-type ${name}`)),
    make("ul", "", ...constructors.map((it, i) => constructorRow(send, it, i))),
    entry(`New constructor of ${name}`, "", add, "+ constructor"),
  );
}

/** @param {Editor} editor */
export function showDeclarations(editor) {
  const panel = byId("declarations");
  /** @type {Send} */
  const send = (command) => void editor.act({ do: "declare", command });
  const add = (/** @type {string} */ text) =>
    send(`add-type ${text.replace(/^\s*data\s+|\s+in\s*$/g, "")}`);
  editor.onChange(() => {
    if (!editor.view) return;
    const { declarations } = editor.view;
    const focused = panel.contains(document.activeElement) ? document.activeElement : null;
    update(panel, declarations, () => [
      heading("Data types", declarations.length),
      ...declarations.map((it) => declarationBlock(send, it)),
      entry("New data type", "", add, "+ Shape = dot | circle Int"),
    ]);
    // The controls are built anew, and the keyboard should stay where it was.
    if (focused && !focused.isConnected) {
      const all = [...panel.querySelectorAll("input"), ...panel.querySelectorAll("button")];
      (all.find((it) => it.ariaLabel === focused.ariaLabel) ?? all[0]).focus();
    }
  });
}
