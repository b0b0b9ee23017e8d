// The lessons: their list, and the banner of the one that is open.

import { button, byId, fill, make, prose } from "./dom.js";
import { furnish, toggleDialog } from "./menus.js";
import { keep, recall } from "./storage.js";

/** @import { Example } from "./api.js" */

const KEY = "pantograph lessons";

export class Lessons {
  #list = make("div", "grid");
  /** @type {Set<unknown>} */
  #done = new Set([recall("localStorage", KEY) ?? []].flat());

  /** @param {Example[]} examples */
  constructor(examples) {
    this.all = examples.filter((it) => it.lesson);
    const about = "Each takes a minute, and opens beside your own program.";
    this.#draw();
    furnish("lessons", "Lessons", make("p", "quiet", about), this.#list);
  }

  #draw() {
    const cards = this.all.map(({ name, title, tip }, i) => {
      const tick = this.#done.has(name) && make("span", "done", " ✓ done");
      const link = make("a", "card", make("b", "", `${i + 1}. ${title}`, tick), prose(tip));
      link.addEventListener("click", () =>
        /** @type {HTMLDialogElement} */ (byId("lessons")).close(),
      );
      return Object.assign(link, { href: `#${name}` });
    });
    fill(this.#list, ...cards);
  }

  /** A link to the first lesson that is not done. */
  invitation() {
    const next = this.all.find((it) => !this.#done.has(it.name));
    if (!next) return button("outlined", () => toggleDialog("lessons"), "The lessons");
    const label = next === this.all[0] ? "Start the lessons" : "Go on with the lessons";
    return Object.assign(make("a", "outlined primary", label), { href: `#${next.name}` });
  }

  /**
   * @param {Example} example
   * @param {boolean} isDone
   */
  banner({ name, title, tip, lesson }, isDone) {
    const number = this.all.findIndex((it) => it.name === name) + 1;
    const heading = make("b", "", `${number} of ${this.all.length}: ${title}`);
    if (!isDone) {
      const hint = make("details", "", make("summary", "", "Hint"), prose(lesson?.hint ?? ""));
      return [make("span", "prose", heading, prose(tip), hint)];
    }
    keep("localStorage", KEY, [...this.#done.add(name)]);
    this.#draw();
    const next = this.all[number];
    const link = make("a", "outlined primary", next ? "Next lesson" : "Write your own program");
    return [
      make("span", "prose", heading, make("span", "done", "✓ Done.")),
      Object.assign(link, { href: `#${next?.name ?? ""}` }),
    ];
  }
}
