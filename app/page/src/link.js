// A link that carries a program, its rules and its last edit in its fragment, which no host sees.

import { Rejection } from "./rejection.js";

/**
 * @typedef {object} Work
 * @property {string} name
 * @property {string} text
 * @property {string} language A language file, or nothing.
 * @property {string} steps A step file, or nothing.
 * @property {string[] | null} repairs Those that are on; `null` for all.
 * @property {string} script
 */

const PREFIX = "shared=";
/** Browsers and mail programs cut longer addresses. */
const MOST_LETTERS = 60_000;

/** @param {string} name Of a document. */
export const isLink = (name) => name.startsWith(PREFIX);

/**
 * Takes only what has the right type, since the value comes from a stranger or from storage.
 * @param {any} value
 * @returns {Work}
 */
export function asWork(value) {
  const text = (/** @type {string} */ key) => (typeof value?.[key] === "string" ? value[key] : "");
  return {
    name: text("name") || "untitled.pg",
    text: text("text"),
    language: text("language"),
    steps: text("steps"),
    repairs: Array.isArray(value?.repairs) ? value.repairs.map(String) : null,
    script: text("script"),
  };
}

/** @param {Work} work */
export function linkTo(work) {
  const bytes = new TextEncoder().encode(JSON.stringify(work));
  const letters = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  if (letters.length > MOST_LETTERS) {
    throw new Rejection("this is too long for a link; download the program and send that");
  }
  const safe = letters.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return new URL(`#${PREFIX}${safe}`, location.href).href;
}

/** @param {string} name Of a document. */
export function workOf(name) {
  try {
    const letters = atob(name.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(letters, (letter) => letter.charCodeAt(0));
    return asWork(JSON.parse(new TextDecoder().decode(bytes)));
  } catch {
    return null;
  }
}
