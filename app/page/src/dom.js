// Building elements. Strings only ever become text nodes, so no name or comment is markup.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {Child[]} children
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  fill(element, ...children);
  return element;
}

/**
 * @param {Element} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
}

/** @type {WeakMap<Element, string>} */
const shown = new WeakMap();

/**
 * Fills an element, unless it shows this data already.
 * @param {HTMLElement} element
 * @param {unknown} data
 * @param {() => Child[]} build
 */
export function update(element, data, build) {
  const key = JSON.stringify(data);
  if (shown.get(element) === key) return;
  shown.set(element, key);
  fill(element, ...build());
  element.hidden = !element.hasChildNodes();
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * @param {string} className
 * @param {() => void} act
 * @param {Child[]} children
 */
export function button(className, act, ...children) {
  const element = make("button", className, ...children);
  element.addEventListener("click", act);
  return element;
}

/**
 * Code that may wrap, but not inside an arrow.
 * @param {string} className
 * @param {string} text
 */
export function code(className, text) {
  const parts = text.split(/(->)/).map((part, i) => (i % 2 ? make("span", "whole", part) : part));
  return make("code", className, ...parts);
}

/**
 * A sentence, with what stands between backticks set as code.
 * @param {string} text
 */
export function prose(text) {
  const parts = text.split("`").map((part, i) => (i % 2 ? code("", part) : part));
  return make("span", "prose", ...parts);
}

/**
 * @param {string} title
 * @param {number} [count]
 */
export function heading(title, count) {
  return make("h2", "", title, count ? make("span", "count", count.toLocaleString("en")) : null);
}

const isApple = /Mac|iPhone|iPad/.test(navigator.userAgent);

/** @param {string} keys Such as `Ctrl+Z`. The system keeps ⌘M for itself. */
export function keycap(keys) {
  return make("kbd", "", isApple ? keys.replace(/Ctrl\+(?!M)/, "⌘").replace("Alt+", "⌥") : keys);
}

/** @param {import("./api.js").Refusal} refusal */
export function explanation({ message, help }) {
  const sentence = (/** @type {string} */ text) =>
    prose(text.replace(/^[a-z]/, (c) => c.toUpperCase()));
  return make("div", "refusal", sentence(message), help && make("small", "", sentence(help)));
}

/** @type {WeakMap<Element, Map<string, HTMLElement[]>>} */
const rowsOf = new WeakMap();

/**
 * Gives an element one child for each item, and builds only those that it does not have yet.
 * @template T
 * @param {HTMLElement} parent
 * @param {T[]} items
 * @param {(item: T) => HTMLElement} build
 */
export function reconcile(parent, items, build) {
  const [old, kept] = [rowsOf.get(parent), new Map()];
  const rows = items.map((item) => {
    const key = JSON.stringify(item);
    const row = old?.get(key)?.shift() ?? build(item);
    kept.set(key, [...(kept.get(key) ?? []), row]);
    return row;
  });
  old?.forEach((unused) => unused.forEach((row) => row.remove()));
  let next = parent.firstElementChild;
  for (const row of rows) {
    if (row === next) next = row.nextElementSibling;
    else parent.insertBefore(row, next);
  }
  rowsOf.set(parent, kept);
  return rows;
}
