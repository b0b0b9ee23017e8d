// The state graph of the last edit, with the present run in it. A click goes to a state.

import { ask } from "./api.js";
import { snippet } from "./code.js";
import { button, byId, explanation, fill, make } from "./dom.js";
import { draw, letter, tint } from "./picture.js";

/** @import { Edge, Graph } from "./api.js" */

/** A larger graph starts with only the runs that matter drawn. */
const MOST_LEGIBLE = 150;

export class GraphView {
  element = byId("graph");
  #frame = make("div", "picture");
  /** @type {Graph | null} */
  #graph = null;
  /** @type {Map<number, Edge[]>} */
  #outgoing = new Map();
  /** @type {Map<number | Edge, Element>} */
  #shapes = new Map();
  /** @type {{ choices: number[], at: number }} */
  #run = { choices: [], at: 0 };
  #isWhole = false;
  #drawn = "";
  #loads = 0;

  /** @param {(choices: number[]) => void} follow Shows the state that these choices lead to. */
  constructor(follow) {
    this.follow = follow;
    this.#frame.addEventListener("click", ({ target }) => {
      const state =
        target instanceof Element && target.closest(".state")?.getAttribute("data-state");
      if (state) this.#goTo([Number(state)]);
    });
  }

  /** @param {number} phase */
  async load(phase) {
    const load = ++this.#loads;
    [this.#graph, this.#drawn] = [null, ""];
    fill(this.element, make("p", "quiet", "Following every order of steps…"));
    const graph = await ask("graph", { phase });
    if (load !== this.#loads) return;
    if ("refusal" in graph) return fill(this.element, explanation(graph.refusal));
    [this.#graph, this.#isWhole] = [graph, graph.states <= MOST_LEGIBLE];
    this.#outgoing = Map.groupBy(graph.edges, (edge) => edge.from);
    const results = graph.results.map(({ states, stuck, lines }, i) => {
      const badge = make("span", `result-badge ${tint(graph.results, i)}`, letter(i));
      return button(
        "result",
        () => this.#goTo(states),
        badge,
        stuck && make("b", "broken", "Stuck"),
        snippet(lines),
      );
    });
    const all = Object.assign(make("input", ""), { type: "checkbox", checked: this.#isWhole });
    all.addEventListener("change", () => {
      this.#isWhole = all.checked;
      this.mark(this.#run.choices, this.#run.at);
    });
    const breaches = graph.breaches.map(({ invariant, state, rule }) => {
      const last = graph.edges.find((edge) => edge.to === state && edge.rule === rule);
      const way = () => (last ? [...this.#wayTo([last.from]), last] : []);
      return button(
        "outlined broken",
        () => this.follow(way().map((it) => it.choice)),
        `✗ ${invariant}`,
      );
    });
    const count = `${graph.states.toLocaleString("en")} states${graph.complete ? "" : " found"}`;
    const caption = [
      make("h2", "", "State graph"),
      verdict(graph),
      make("label", "quiet", all, `Draw all ${count}`),
    ];
    fill(
      this.element,
      make("div", "caption", ...caption),
      this.#frame,
      breaches.length > 0 &&
        make(
          "div",
          "breaches",
          make("span", "quiet", "Go to where an invariant breaks:"),
          ...breaches,
        ),
      (graph.total > 1 || graph.results[0]?.stuck) && make("div", "results", ...results),
    );
    this.mark(this.#run.choices, this.#run.at);
  }

  /** @param {number[]} states The shortest way to one of these. */
  #wayTo(states) {
    /** @type {Map<number, Edge | null>} */
    const via = new Map([[0, null]]);
    for (const [state, last] of via) {
      if (states.includes(state)) {
        const way = [];
        for (let edge = last; edge; edge = via.get(edge.from) ?? null) way.push(edge);
        return way.reverse();
      }
      for (const edge of this.#outgoing.get(state) ?? [])
        if (!via.has(edge.to)) via.set(edge.to, edge);
    }
    return [];
  }

  /** @param {number[]} states */
  #goTo(states) {
    const along = this.#edgesOf(this.#run.choices).findIndex((edge) => states.includes(edge.to));
    if (along >= 0) this.follow(this.#run.choices.slice(0, along + 1));
    else this.follow(this.#wayTo(states).map((edge) => edge.choice));
  }

  /** @param {number[]} choices The steps of a run, as far as the graph has them. */
  #edgesOf(choices) {
    /** @type {Edge[]} */
    const run = [];
    for (const choice of choices) {
      const edge = this.#outgoing.get(run.at(-1)?.to ?? 0)?.find((it) => it.choice === choice);
      if (!edge) break;
      run.push(edge);
    }
    return run;
  }

  /**
   * Draws a run, boldly up to the state that is shown.
   * @param {number[]} choices
   * @param {number} at
   */
  mark(choices, at) {
    this.#run = { choices, at };
    if (!this.#graph) return;
    const { edges, results } = this.#graph;
    const [run, wanted] = [this.#edgesOf(choices), this.#isWhole ? "all" : `run ${choices}`];
    if (wanted !== this.#drawn) {
      const ways = () => [...new Set([...run, ...results.flatMap((it) => this.#wayTo(it.states))])];
      const { picture, shapes } = draw(
        this.#isWhole ? edges : ways(),
        results,
        fates(this.#graph),
        this.#frame.clientWidth,
      );
      [this.#shapes, this.#drawn] = [shapes, wanted];
      fill(this.#frame, picture);
    }
    for (const it of this.#frame.querySelectorAll(".taken, .planned, .current")) {
      it.classList.remove("taken", "planned", "current");
    }
    run.forEach((edge, i) => {
      this.#shapes.get(edge)?.classList.add(i < at ? "taken" : "planned");
      if (i < at) this.#shapes.get(edge.from)?.classList.add("taken");
    });
    const current = this.#shapes.get(at === 0 ? 0 : run[at - 1]?.to);
    current?.classList.add("current");
    current?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
}

/** @param {Graph} graph */
function verdict({ complete, total, results }) {
  const say = (/** @type {string} */ text) => make("span", "broken", text);
  if (total > 1) return say(`${total} different results: the order of steps matters`);
  if (total === 0) return say("no order was found that ends");
  if (results[0].stuck) return say("the edit gets stuck");
  return make("span", "holds", `every order ${complete ? "" : "that was tried "}gives one result`);
}

/**
 * Where results differ, the one that is left to each state that has given up the others.
 * @param {Graph} graph
 */
function fates({ edges, results, complete, total }) {
  if (!complete || total < 2 || total > results.length) return new Map();
  const incoming = Map.groupBy(edges, (edge) => edge.to);
  const reaching = results.map(({ states }) => {
    const found = new Set(states);
    for (const state of found) incoming.get(state)?.forEach((edge) => found.add(edge.from));
    return found;
  });
  const isSettled = (/** @type {number} */ state) =>
    reaching.filter((it) => it.has(state)).length === 1;
  return new Map(
    reaching.flatMap((found, i) => [...found].filter(isSettled).map((state) => [state, i])),
  );
}
