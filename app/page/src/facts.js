// The panel beside the program: the cursor, the value, the last edit, the marks and the scope.

import { snippet } from "./code.js";
import { showDeclarations } from "./declarations.js";
import { button, byId, code, heading, keycap, make, prose, reconcile, update } from "./dom.js";
import { showValue } from "./value.js";

/** @import { Focus, Item, Listing, PlacedItem } from "./api.js" */
/** @import { Editor } from "./editor.js" */

/** @param {Listing<unknown>} listing */
export function more({ total, items }) {
  const rest = total - items.length;
  return rest > 0 && make("p", "quiet more", `and ${rest.toLocaleString("en")} more`);
}

/** @param {Item} item */
export function itemRow({ kind, label, before, detail }) {
  const was = before !== null && make("del", "", code("", before));
  const now = kind === "warning" ? prose(detail) : detail && code("", detail);
  return [make("span", `tag ${kind}-tag`, label), make("span", "detail", was, now)];
}

/** @param {Focus} focus */
function cursorFacts({ title, type, meaning, spoken, selection }) {
  if (!selection) {
    return [
      heading(title),
      make("span", "spoken", `${spoken}, of type `),
      code("type large", type),
      meaning && make("p", "", prose(meaning)),
    ];
  }
  const part = (/** @type {string} */ label, /** @type {string} */ type) =>
    make(
      "div",
      "legend",
      make("span", `tag ${label.toLowerCase()}-tag`, label),
      code("type", type),
    );
  return [
    heading(title),
    part("Selected", type),
    snippet(selection.selected),
    part("Stays", selection.type),
    snippet(selection.stays),
  ];
}

/**
 * @param {Editor} editor
 * @param {{ focus: () => void, watch: () => void }} page
 */
export function showFacts(editor, page) {
  /** @param {Listing<PlacedItem>} listing */
  const places = (listing) => {
    const rows = listing.items.map((item) => {
      const jump = () => {
        editor.act({ do: "jump", to: item.at });
        page.focus();
      };
      return button("row", jump, ...itemRow(item), make("span", "where", String(item.line + 1)));
    });
    return make("div", "rows", ...rows, more(listing));
  };
  editor.onChange(() => {
    if (!editor.view) return;
    const { focus, last, marks, scope } = editor.view;
    update(byId("cursor"), focus, () => cursorFacts(focus));
    update(byId("changes"), last, () =>
      last
        ? [
            heading("Last edit", last.changes.total),
            make("p", "summary", prose(last.summary)),
            places(last.changes),
            last.canStep && button("outlined", page.watch, "Watch it step by step", keycap("F8")),
          ]
        : [],
    );
    update(byId("marks"), marks, () => [
      heading("Holes and marks", marks.total),
      marks.total ? places(marks) : make("p", "quiet", "None: the program is complete."),
    ]);
    update(byId("scope-heading"), scope.total, () => [heading("In scope", scope.total)]);
    reconcile(byId("variables"), scope.items, ({ name, type }) =>
      make("li", "", code("", name), code("type", type)),
    );
    update(byId("scope-rest"), scope.total, () => [
      scope.total ? more(scope) : make("p", "quiet", "Only the built-ins."),
    ]);
  });
  showDeclarations(editor);
  showValue(editor);
}
