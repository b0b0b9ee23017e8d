// Draws states as dots and steps as curves, from the set-up on the left to the results.

/** @import { Edge, Graph } from "./api.js" */

const HEIGHT = 190;
const MARGIN = 18;

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) element.append(child);
  return element;
}

/** @param {number} result */
export const letter = (result) => String.fromCharCode(65 + result);

/** @type {(results: Graph["results"], result: number) => string} */
export const tint = (results, result) => (results[result].stuck ? "stuck" : `result-${result % 4}`);

/**
 * The states in columns, each to the right of all that lead to it other than round a cycle.
 * @param {Edge[]} edges
 * @param {number[]} ends These have the last column to themselves.
 */
function columns(edges, ends) {
  const outgoing = Map.groupBy(edges, (edge) => edge.from);
  const targets = (/** @type {number} */ state) => outgoing.get(state)?.map((it) => it.to) ?? [];
  const [seen, stack] = [new Set([0]), [{ state: 0, left: targets(0) }]];
  const finished = [];
  for (let top; (top = stack.at(-1));) {
    const state = top.left.pop();
    if (state === undefined) {
      finished.push(top.state);
      stack.pop();
    } else if (!seen.has(state)) {
      seen.add(state);
      stack.push({ state, left: targets(state) });
    }
  }
  /** @type {Map<number, number>} */
  const depths = new Map();
  /** @type {number[][]} */
  const found = [];
  for (const state of finished.reverse().filter((it) => !ends.includes(it))) {
    const depth = depths.get(state) ?? 0;
    (found[depth] ??= []).push(state);
    for (const to of targets(state)) depths.set(to, Math.max(depths.get(to) ?? 0, depth + 1));
  }
  return [...found, ends.filter((it) => seen.has(it))].filter((column) => column.length);
}

/**
 * @param {Edge[]} edges
 * @param {Graph["results"]} results
 * @param {Map<number, number>} fates The result of each state that can reach only one.
 * @param {number} room The width to fill.
 * @returns The picture, and the shape of each state and step in it.
 */
export function draw(edges, results, fates, room) {
  const states = columns(
    edges,
    results.flatMap((it) => it.states),
  );
  const tallest = Math.max(...states.map((column) => column.length - 1));
  const stride = Math.max(12, Math.min(72, (room - 2 * MARGIN) / Math.max(1, states.length - 1)));
  const gap = Math.min(26, (HEIGHT - 2 * MARGIN) / Math.max(tallest, 1));
  const [width, height] = [(states.length - 1) * stride + 2 * MARGIN, gap * tallest + 2 * MARGIN];
  const incoming = Map.groupBy(edges, (edge) => edge.to);
  /** @type {Map<number, { x: number, y: number }>} */
  const places = new Map();
  const place = (/** @type {number} */ state) => places.get(state) ?? { x: 0, y: height / 2 };
  // A state lies level with those that lead to it, as far as its column allows.
  const level = (/** @type {number} */ state) => {
    const sources = incoming.get(state) ?? [];
    return sources.reduce((sum, it) => sum + (place(it.from).y + it.choice) / sources.length, 0);
  };
  states.forEach((column, i) => {
    const side = (/** @type {number} */ state) => fates.get(state) ?? (results.length - 1) / 2;
    column.sort((a, b) => side(a) - side(b) || level(a) - level(b));
    const apart = i === states.length - 1 ? Math.min(26, (height - MARGIN) / column.length) : gap;
    column.forEach((state, j) => {
      const y = height / 2 + (j - (column.length - 1) / 2) * apart;
      places.set(state, { x: MARGIN + i * stride, y });
    });
  });
  /** @type {Map<number | Edge, SVGElement>} */
  const shapes = new Map();
  const fated = (/** @type {number} */ state) => {
    const fate = fates.get(state);
    return fate === undefined ? "" : tint(results, fate);
  };
  for (const edge of edges) {
    const [a, b] = [place(edge.from), place(edge.to)];
    const d = `M${a.x} ${a.y}C${a.x + stride / 2} ${a.y} ${b.x - stride / 2} ${b.y} ${b.x} ${b.y}`;
    shapes.set(edge, shape("path", { d, class: fated(edge.to) }, shape("title", {}, edge.rule)));
  }
  for (const [state, { x, y }] of places) {
    const result = results.findIndex((it) => it.states.includes(state));
    const kind = result < 0 ? `state ${fated(state)}` : `state end ${tint(results, result)}`;
    const dot = shape("g", { transform: `translate(${x} ${y})`, class: kind, "data-state": state });
    dot.append(
      shape("circle", { r: result < 0 ? Math.max(1, Math.min(4.5, gap / 3, stride / 4)) : 10 }),
    );
    if (result >= 0) dot.append(shape("text", {}, letter(result)));
    shapes.set(state, dot);
  }
  const look = {
    width,
    height,
    class: gap < 8 ? "dense" : "",
    role: "img",
    "aria-label": "The state graph",
  };
  return { picture: shape("svg", look, ...shapes.values()), shapes };
}
