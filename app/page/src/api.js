// The server's requests and replies. It decides everything about terms, types and rules.

import { Playground } from "./playground.js";
import { Rejection } from "./rejection.js";

/**
 * @typedef {[className: string, text: string, byte: number]} Text
 * @typedef {[className: string, title: string]} Open
 * @typedef {(Text | Open | [])[]} Line
 * @typedef {{ scroll: number | null, first: number, total: number, lines: Line[] }} Window
 * @typedef {{ top: number, rows: number }} Viewport
 * @typedef {{ line: number, byte: number }} Point
 * @typedef {{ node: number, part: unknown, anchor: number | null }} Bookmark
 * @typedef {{ message: string, help: string | null }} Refusal
 * @typedef {{ kind: string, label: string, before: string | null, detail: string }} Item
 * @typedef {Item & { line: number, at: Bookmark }} PlacedItem
 * @typedef {{ name: string, type: string }} Variable
 */

/**
 * @template T
 * @typedef {{ total: number, items: T[] }} Listing
 */

/**
 * @typedef {object} Focus What the cursor is on.
 * @property {"term" | "hole" | "inside" | "name" | "annotation" | "selection" | "error" | "commented" | "free"} kind
 * @property {string} title
 * @property {string} type
 * @property {string} meaning
 * @property {string} text The name or annotation, to edit in place.
 * @property {string} spoken
 * @property {{ selected: Line[], stays: Line[], type: string } | null} selection
 */

/** @typedef {{ name: string, fields: string[] }} Constructor */
/** @typedef {{ name: string, parameters: string[], constructors: Constructor[] }} Declaration */

/**
 * @typedef {object} View
 * @property {number} revision
 * @property {string} name
 * @property {"file" | "readonly" | "imported" | "memory" | "browser" | "unkept" | "link"} storage
 * @property {string | null} conflict
 * @property {string[]} repairs
 * @property {[name: string, isInUse: boolean] | null} ownRules The step file, if there is one.
 * @property {string | null} [trouble] Why the playground could not open what it was given.
 * @property {boolean} isLessonDone
 * @property {boolean} canUndo
 * @property {boolean} canRedo
 * @property {Bookmark} cursor
 * @property {Window} window
 * @property {Focus} focus
 * @property {Listing<Variable>} scope
 * @property {Declaration[]} declarations
 * @property {Listing<PlacedItem>} marks
 * @property {{ summary: string, canStep: boolean, changes: Listing<PlacedItem> } | null} last
 * @property {string | null} copied
 * @property {Refusal | null} refusal
 */

/**
 * @typedef {{ do: "look" | "delete" | "cut" | "copy" | "undo" | "redo" | "reset" | "overwrite" | "demonstrate" | "drop" }
 *   | { do: "go" | "extend", motion: string }
 *   | { do: "click" | "drag", at: Point, from?: Point }
 *   | { do: "jump", to: Bookmark }
 *   | { do: "accept", text: string, choice: number }
 *   | { do: "paste", text: string }
 *   | { do: "declare", command: string }
 *   | { do: "comment", comment: Comment }
 *   | { do: "load", text: string }
 *   | { do: "ownRules" }
 *   | { do: "rules", repairs: string[] }} Action
 */

/**
 * @typedef {object} Offers
 * @property {Listing<{ verb: string, label: string, type: string }>} offers
 * @property {{ lines: Line[], changes: Listing<Item> } | null} preview
 * @property {Refusal | null} refusal
 */

/**
 * @typedef {object} Example
 * @property {string} name
 * @property {string} title
 * @property {string} tip
 * @property {boolean} isCounterexample
 * @property {{ hint: string } | null} lesson
 * @typedef {{ examples: Example[], repairs: [name: string, purpose: string][] }} Menu
 */

/**
 * @typedef {object} Steps
 * @property {string} command
 * @property {number} phases
 * @property {number} at
 * @property {{ rule: string, choice: number, among: number }[]} timeline
 * @property {Window} window
 * @property {{ rule: string, role: string, up: boolean, diffs: string }[]} next
 * @property {[name: string, definition: string] | null} rule
 * @property {{ name: string, statement: string, fault: string | null, detail: string | null }[]} invariants
 * @property {"finished" | "stuck" | "cut"} end
 * @property {Line[] | null} result
 */

/**
 * @typedef {{ from: number, to: number, rule: string, choice: number }} Edge
 * @typedef {object} Graph
 * @property {number} states
 * @property {boolean} complete
 * @property {Edge[]} edges
 * @property {number} total
 * @property {{ states: number[], stuck: boolean, lines: Line[] }[]} results
 * @property {{ invariant: string, state: number, rule: string | null }[]} breaches
 */

/** @typedef {{ line: number, text: string, at: Bookmark }} Found */
/** @typedef {{ range: { start: number, end: number }, text: string }} Comment */

/**
 * @typedef {{ node: number, count: number, scopes: [name: string, value: string][][] }} Reached
 * @typedef {object} Value
 * @property {number} revision
 * @property {string | null} value
 * @property {boolean} isPartial
 * @property {Reached[]} holes
 * @property {Refusal | null} refusal
 */

/**
 * @typedef {object} Replies
 * @property {View} view
 * @property {Offers} offers
 * @property {{ revision: number }} poll
 * @property {Value} value
 * @property {Listing<Found>} find
 * @property {Comment} comment
 * @property {{ text: string, script: string } | { refusal: Refusal }} share
 * @property {{ text: string } | { refusal: Refusal }} text
 * @property {Menu} menu
 * @property {Steps | { refusal: Refusal }} steps
 * @property {Graph | { refusal: Refusal }} graph
 */

/** The example that this tab shows, or "" for the user's own program. */
export const documentName = () => location.hash.slice(1);

/** The page is the playground if its workbench is in a worker. */
export const playground = document.querySelector("meta[name=backend][content=worker]")
  ? new Playground()
  : null;

/**
 * @template {keyof Replies} Route
 * @param {Route} route
 * @param {object} [request]
 * @returns {Promise<Replies[Route]>}
 */
export async function ask(route, request) {
  if (playground) return playground.ask(route, { document: documentName(), ...request });
  const response = await fetch(`api/${route}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ document: documentName(), ...request }),
  });
  if (!response.ok) throw new Rejection(await response.text());
  return response.json();
}

/** Runs tasks one after another, so that each key acts on what the key before it left. */
export class Queue {
  #last = Promise.resolve();
  #waiting = 0;
  /** @type {Map<string, object>} */
  #newest = new Map();

  /**
   * @param {HTMLElement} element It is `aria-busy` while there is work.
   * @param {(error: unknown) => void} fail
   */
  constructor(element, fail) {
    this.element = element;
    this.fail = fail;
  }

  /**
   * @param {() => unknown} task
   * @param {string} [kind] A later task of the same kind makes this one needless.
   */
  add(task, kind) {
    if (kind) this.#newest.set(kind, task);
    this.element.ariaBusy = String(++this.#waiting > 0);
    this.#last = this.#last.then(async () => {
      try {
        if (!kind || this.#newest.get(kind) === task) await task();
      } catch (error) {
        this.fail(error);
      }
      this.element.ariaBusy = String(--this.#waiting > 0);
    });
    return this.#last;
  }
}
