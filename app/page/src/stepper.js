// Stepping through the last edit: the state with its boundaries, the rule, and the invariants.

import { ask, Queue } from "./api.js";
import { CodeView, snippet } from "./code.js";
import { button, byId, code, explanation, fill, heading, make, prose, update } from "./dom.js";
import { GraphView } from "./graph.js";
import { chord } from "./input.js";

/** @import { Steps } from "./api.js" */
/** @import { Editor } from "./editor.js" */

export class Stepper {
  element = byId("stepper");
  code = new CodeView(byId("state"), () => this.#go(() => this.#at, false), { mayWrap: true });
  graph = new GraphView((choices) => this.#follow(choices));
  #slider = /** @type {HTMLInputElement} */ (byId("step-slider"));
  /** @type {Steps | null} */
  #steps = null;
  /** @type {number[]} Which of the possible steps is taken, each time. */
  #choices = [];
  #at = 0;
  #phase = 0;
  #revision = 0;

  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    this.queue = new Queue(this.element, (error) => editor.fail(error));
    /** @type {[id: string, keys: string[], to: () => number][]} */
    const moves = [
      ["step-first", ["Home"], () => 0],
      ["step-back", ["ArrowLeft"], () => Math.max(0, this.#at - 1)],
      ["step-on", ["ArrowRight"], () => this.#at + 1],
      ["step-last", ["End"], () => this.#steps?.timeline.length ?? 0],
    ];
    for (const [id, , to] of moves) byId(id).addEventListener("click", () => this.#go(to));
    this.#slider.addEventListener("input", () => {
      const at = this.#slider.valueAsNumber;
      this.#go(() => at);
    });
    addEventListener("keydown", (event) => {
      if (this.element.hidden || document.querySelector("dialog[open]")) return;
      const to = moves.find(([, keys]) => keys.includes(chord(event)))?.[2];
      if (to) this.#go(to);
      else if (/^(Shift\+)?[1-9]$/.test(chord(event))) this.#choose(Number(event.key) - 1);
      else return;
      event.preventDefault();
    });
    this.code.lines.addEventListener("click", ({ target }) => {
      const ready = target instanceof Element && target.closest(".boundary")?.parentElement;
      const number = ready && /ready-(\d+)/.exec(ready.className)?.[1];
      if (number) this.#choose(Number(number));
    });
    editor.onChange(() => this.refresh());
  }

  /** Starts again if the edit or the rules have changed. */
  refresh() {
    const revision = this.editor.view?.revision ?? 0;
    if (this.element.hidden || revision === this.#revision) return;
    this.#revision = revision;
    this.#start(0);
  }

  /** @param {number} phase */
  #start(phase) {
    this.#go(() => {
      [this.#phase, this.#choices] = [phase, []];
      // The graph takes room from the state, which may push its boundaries out of view.
      this.graph.load(phase).then(
        () => this.#go(() => this.#at),
        (error) => this.editor.fail(error),
      );
      return 0;
    });
  }

  /** @param {number} choice */
  #choose(choice) {
    this.#go(() => {
      if (!this.#steps?.next[choice]) return this.#at;
      this.#choices = [...this.#steps.timeline.slice(0, this.#at).map((it) => it.choice), choice];
      return this.#at + 1;
    });
  }

  /** @param {number[]} choices */
  #follow(choices) {
    this.#go(() => (this.#choices = choices).length);
  }

  /** @param {() => number} to The step to show, found when the earlier requests are done. */
  #go(to, reveal = true) {
    this.queue.add(async () => {
      const at = to();
      const [phase, choices, viewport] = [this.#phase, this.#choices, this.code.viewport()];
      const reply = await ask("steps", { phase, choices, at, viewport, reveal });
      this.element.classList.toggle("empty", "refusal" in reply);
      if ("refusal" in reply) return fill(byId("no-steps"), explanation(reply.refusal));
      [this.#steps, this.#at] = [reply, reply.at];
      this.code.draw(reply.window);
      this.#drawTransport(reply);
      this.#drawPanel(reply);
      // A lesson may be waiting for this result.
      if (reply.result) this.editor.refresh();
      this.graph.mark(
        reply.timeline.map((step) => step.choice),
        reply.at,
      );
    });
  }

  /** @param {Steps} steps */
  #drawTransport({ at, timeline, command, phases, end }) {
    Object.assign(this.#slider, { max: timeline.length, value: at });
    fill(byId("step-count"), `Step ${at} of ${timeline.length}${end === "cut" ? " or more" : ""}`);
    fill(byId("step-command"), command);
    update(byId("phases"), [phases, this.#phase], () =>
      (phases > 1 ? ["Take it out", "Put it in"] : []).map((name, phase) =>
        Object.assign(
          button("", () => this.#start(phase), name),
          { ariaPressed: String(phase === this.#phase) },
        ),
      ),
    );
  }

  /** @param {Steps} steps */
  #drawPanel({ at, timeline, next, rule, invariants, result }) {
    const hadFocus = this.element.querySelector("aside")?.contains(document.activeElement);
    fill(byId("rule"), ...ruleCard(at, rule));
    const choices = next.map(({ rule, role, up, diffs }, i) => {
      const detail = make("small", "", `${role} · `, code("", diffs));
      const number = make("kbd", up ? "up" : "down", String(i + 1));
      const row = button("choice", () => this.#choose(i), number, make("span", "", rule, detail));
      const point = (/** @type {boolean} */ on) => () =>
        this.code.lines
          .querySelectorAll(`.ready-${i}`)
          .forEach((it) => it.classList.toggle("pointed", on));
      for (const name of ["mouseenter", "focus"]) row.addEventListener(name, point(true));
      for (const name of ["mouseleave", "blur"]) row.addEventListener(name, point(false));
      row.classList.toggle("planned", timeline[at]?.choice === i);
      return row;
    });
    const ending = () =>
      result
        ? [heading("Result"), snippet(result)]
        : [heading("Stuck"), make("p", "broken", "A boundary is left, and no rule moves it.")];
    fill(byId("next"), ...(next.length ? [heading("Choose the next step"), ...choices] : ending()));
    for (const element of this.code.lines.querySelectorAll(".ready:not(.continued)")) {
      const number = Number(/ready-(\d+)/.exec(element.className)?.[1]) + 1;
      element.setAttribute("data-choice", String(number));
      element.classList.remove("pointed");
    }
    const verdicts = invariants.map(({ name, statement, fault, detail }) => {
      const text = make(
        "span",
        "",
        make("b", "", name),
        ` ${statement}`,
        (fault ?? detail) && make("small", "", prose(fault ?? detail ?? "")),
      );
      return make(
        "li",
        fault ? "broken" : "holds",
        make("span", "verdict", fault ? "✗" : "✓"),
        text,
      );
    });
    fill(byId("invariants"), heading("Invariants"), make("ul", "", ...verdicts));
    const rows = [{ rule: "Set-up", among: 1 }, ...timeline].map(({ rule, among }, i) => {
      const others = among > 1 && make("span", "where", `one of ${among}`);
      const row = button(
        "row",
        () => this.#go(() => i),
        make("span", "number", String(i)),
        rule,
        others,
      );
      if (i === at) row.ariaCurrent = "step";
      return row;
    });
    fill(byId("timeline"), heading("This run"), make("div", "rows", ...rows));
    if (hadFocus) this.code.scroller.focus();
  }
}

/**
 * The rule that led to a state. Definitions that differ only in their conditions stand together.
 * @param {number} at
 * @param {Steps["rule"]} rule
 */
function ruleCard(at, rule) {
  if (!rule) {
    const key =
      "The edit has put boundaries around what it changed. `↓` carries a diff into its term and `↑` out of it. Each shows its diffs as `context ⊢ type`.";
    return [
      heading("Before the first step"),
      make("h3", "", "Set-up"),
      make("p", "quiet", prose(key)),
    ];
  }
  const lines = rule[1].split("\n").map((line) => line.split(/ {3}\((.*)\)$/));
  const definitions = [...Map.groupBy(lines, ([rewrite]) => rewrite)].map(([rewrite, cases]) => {
    const sides = rewrite.split(/ +(?=⇝)/).map((side) => code("", side));
    const remarks = cases
      .map(([, remarks]) => remarks)
      .filter(Boolean)
      .join("; or ");
    return make("div", "definition", ...sides, remarks && make("small", "", remarks));
  });
  return [heading(`Step ${at}`), make("h3", "", rule[0]), ...definitions];
}
