// Draws program text. Only the lines near the viewport exist, and only changed ones are rebuilt.

import { make, reconcile } from "./dom.js";

/** @import { Line, Point, Viewport, Window } from "./api.js" */

/** As `--line` in the style sheet. */
const LINE_HEIGHT = 26;

/** @param {Line} line */
function drawLine(line) {
  /** @type {HTMLElement} */
  let parent = make("div", "line");
  for (const piece of line) {
    if (piece.length === 0) {
      parent = parent.parentElement ?? parent;
    } else if (piece.length === 2) {
      parent = parent.appendChild(make("span", `box ${piece[0]}`));
      if (piece[1]) parent.title = piece[1].replaceAll("`", "");
    } else if (piece[1]) {
      const [className, text, byte] = piece;
      const token = make("span", className, className === "hole" ? "?" : text);
      if (className === "hole") {
        token.append(make("span", "hole-type", text));
        token.title = `A hole of type ${text}`;
      }
      token.dataset.byte = String(byte);
      parent.append(token);
    }
  }
  return parent;
}

/**
 * A few lines of code, outside the program.
 * @param {Line[]} lines
 */
export const snippet = (lines) => make("div", "snippet", ...lines.map(drawLine));

export class CodeView {
  #first = 0;
  #total = 0;

  /**
   * @param {HTMLElement} scroller
   * @param {() => void} needLines Called when lines that are not drawn come near.
   * @param {{ mayWrap?: boolean }} options Long lines can wrap only if all are drawn, and no
   *   mouse has to find a place in them.
   */
  constructor(scroller, needLines, { mayWrap = false } = {}) {
    this.mayWrap = mayWrap;
    this.scroller = scroller;
    this.sheet = /** @type {HTMLElement} */ (scroller.querySelector(".sheet"));
    this.lines = /** @type {HTMLElement} */ (scroller.querySelector(".lines"));
    const check = () => {
      const { top, rows } = this.viewport();
      const end = this.#first + this.lines.childElementCount;
      const short =
        Math.max(top - 5, 0) < this.#first || Math.min(top + rows + 5, this.#total) > end;
      if (short && scroller.clientHeight > 0) needLines();
    };
    scroller.addEventListener("scroll", check);
    new ResizeObserver(check).observe(scroller);
  }

  /** @returns {Viewport} */
  viewport() {
    const { scrollTop, clientHeight } = this.scroller;
    const rows = Math.floor((clientHeight || innerHeight) / LINE_HEIGHT);
    const top = this.sheet.matches(".wrapped")
      ? 0
      : Math.max(0, Math.round(scrollTop / LINE_HEIGHT));
    return { top, rows };
  }

  /** @param {Window} window */
  draw({ scroll, first, total, lines }) {
    reconcile(this.lines, lines, drawLine).forEach((element, i) => {
      const number = String(first + i + 1);
      if (element.dataset.number !== number) element.dataset.number = number;
    });
    [this.#first, this.#total] = [first, total];
    const wraps = this.mayWrap && total === lines.length;
    this.sheet.classList.toggle("wrapped", wraps);
    this.sheet.style.height = wraps ? "" : `${total * LINE_HEIGHT}px`;
    this.lines.style.top = `${first * LINE_HEIGHT}px`;
    if (scroll !== null && !wraps) this.scroller.scrollTop = scroll * LINE_HEIGHT;
  }

  /**
   * Scrolls sideways until the start of an element is in view.
   * @param {Element | null} element
   */
  revealSideways(element) {
    if (!element) return;
    const left = element.getBoundingClientRect().left - this.scroller.getBoundingClientRect().left;
    const width = this.scroller.clientWidth;
    if (left < 48 || left > width - 48) this.scroller.scrollLeft += left - width / 2;
  }

  /**
   * The text nearest to the mouse.
   * @param {MouseEvent} event
   * @returns {Point | null}
   */
  pointAt({ clientX, clientY }) {
    const rows = this.lines.children;
    const row = Math.floor((clientY - this.lines.getBoundingClientRect().top) / LINE_HEIGHT);
    const index = Math.max(0, Math.min(row, rows.length - 1));
    const tokens = [...(rows[index]?.querySelectorAll("[data-byte]") ?? [])];
    const visible = tokens.filter((token) => token.textContent?.trim());
    const token =
      visible.findLast((it) => it.getBoundingClientRect().left <= clientX) ?? visible[0];
    if (!(token instanceof HTMLElement)) return null;
    return { line: this.#first + index, byte: Number(token.dataset.byte) };
  }
}
