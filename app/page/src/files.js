// The playground's ways in and out: opening a file, and making a link.

import { ask, documentName } from "./api.js";
import { button, byId, make } from "./dom.js";
import { linkTo } from "./link.js";
import { furnish, toggleDialog } from "./menus.js";
import { Rejection } from "./rejection.js";

/** @import { Editor } from "./editor.js" */
/** @import { Playground } from "./playground.js" */

/** The workbench refuses a text of over 1 MiB, and UTF-16 may take twice that. */
const MOST_BYTES = 2 << 20;

/**
 * UTF-8 or UTF-16, or else Windows-1252, with LF for every line end.
 * @param {Uint8Array} bytes
 */
function decode(bytes) {
  const [a, b] = bytes;
  const isLittle = (a === 0xff && b === 0xfe) || (a > 0 && b === 0);
  const isBig = (a === 0xfe && b === 0xff) || (a === 0 && b > 0);
  const encoding = isLittle ? "utf-16le" : isBig ? "utf-16be" : "utf-8";
  let text;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  return text.replace(/\r\n?/g, "\n");
}

/**
 * @param {Editor} editor
 * @param {Playground} playground
 */
export function offerFiles(editor, playground) {
  const chooser = /** @type {HTMLInputElement} */ (byId("file"));
  /** @param {File} file */
  const open = async (file) => {
    if (file.size > MOST_BYTES)
      throw new Rejection("this file is past the limit of 1 MiB in a browser");
    const text = decode(new Uint8Array(await file.arrayBuffer()));
    history.pushState(null, "", location.pathname);
    await editor.send({ do: "look" });
    const { refusal } = await editor.send({ do: "load", text });
    if (refusal) return;
    playground.rename(file.name);
    await editor.send({ do: "look" });
  };
  byId("open-file").addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    const file = chooser.files?.[0];
    if (file) editor.queue.add(() => open(file).finally(() => (chooser.value = "")));
  });

  const address = Object.assign(make("input", ""), { readOnly: true, ariaLabel: "The link" });
  const copy = () => {
    address.select();
    navigator.clipboard?.writeText(address.value).catch(() => {});
  };
  const about =
    "It carries this program, its rules and its last edit. Whoever opens it keeps their own work.";
  furnish(
    "share",
    "A link",
    make("p", "quiet", about),
    make("div", "controls", address, button("outlined", copy, "Copy")),
  );
  const share = async () => {
    const reply = await ask("share");
    if ("refusal" in reply) return editor.notify(reply.refusal);
    const { language, steps } = playground.work(documentName());
    const [isOwn, repairs] = [editor.view?.ownRules?.[1], editor.view?.repairs ?? null];
    address.value = linkTo({ ...reply, name: "", language, steps: isOwn ? steps : "", repairs });
    toggleDialog("share");
    address.select();
  };
  byId("open-share").addEventListener("click", () => editor.queue.add(share));
}
