// The program's value, and the values in scope at the hole under the cursor. They come by a
// request of their own, so that no run holds up an edit.

import { ask } from "./api.js";
import { byId, code, explanation, heading, make, update } from "./dom.js";

/** @import { Reached } from "./api.js" */
/** @import { Editor } from "./editor.js" */

/** A burst of edits runs the program once. */
const RUN_DELAY_MS = 120;

/** @param {Reached} hole */
function scopeTable({ count, scopes }) {
  const rows = scopes[0].map(([name], i) =>
    make(
      "tr",
      "",
      make("th", "", code("", name)),
      ...scopes.map((it) => make("td", "", code("", it[i]?.[1] ?? ""))),
    ),
  );
  const times = count === 1 ? "once" : `${count.toLocaleString("en")} times`;
  const first = count > scopes.length ? `; these are the first ${scopes.length}` : "";
  return [
    heading("At this hole"),
    make("p", "quiet", `Reached ${times}${first}.`),
    make("table", "", ...rows),
  ];
}

/** @param {Editor} editor */
export function showValue(editor) {
  const element = byId("value");
  let [revision, timer] = [0, 0];
  /** @type {Reached[]} */
  let holes = [];
  const showHole = () => {
    const hole = holes.find((it) => it.node === editor.view?.cursor.node && it.scopes[0].length);
    update(byId("hole"), hole ?? null, () => (hole ? scopeTable(hole) : []));
  };
  const run = async () => {
    const wanted = revision;
    update(element, "running", () => [make("p", "quiet", "Running…")]);
    const { value, refusal, isPartial, ...reply } = await ask("value");
    if (reply.revision !== revision || wanted !== revision) return;
    [holes, element.ariaBusy] = [reply.holes, "false"];
    byId("partial").hidden = !isPartial;
    update(element, [value, refusal], () => [
      refusal ? explanation(refusal) : make("code", "large", value),
    ]);
    showHole();
  };
  editor.onChange(() => {
    if (editor.view && editor.view.revision !== revision) {
      [revision, holes, element.ariaBusy] = [editor.view.revision, [], "true"];
      clearTimeout(timer);
      timer = setTimeout(() => run().catch((error) => editor.fail(error)), RUN_DELAY_MS);
    }
    showHole();
  });
}
