// One worker, which answers its requests in order.

import { Rejection } from "./rejection.js";

/** The worker ran out of stack or memory, or was stopped. It answers nothing more. */
export class Spent extends Error {}

export class Thread {
  #worker = new Worker("worker.js", { type: "module" });
  /** @type {{ resolve: (reply: any) => void, reject: (error: Error) => void }[]} */
  #waiting = [];

  /** @param {(cases: number) => void} [onProgress] */
  constructor(onProgress) {
    this.#worker.addEventListener("error", () => this.stop());
    this.#worker.addEventListener("message", ({ data }) => {
      if ("progress" in data) onProgress?.(data.progress);
      else if ("isSpent" in data) this.stop();
      else if ("rejection" in data) this.#waiting.shift()?.reject(new Rejection(data.rejection));
      else this.#waiting.shift()?.resolve(data.reply);
    });
  }

  /**
   * @param {string} route
   * @param {object} request
   * @returns {Promise<any>}
   */
  ask(route, request) {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ resolve, reject });
      this.#worker.postMessage(`${route}\n${JSON.stringify(request)}`);
    });
  }

  stop() {
    this.#worker.terminate();
    for (const { reject } of this.#waiting.splice(0)) reject(new Spent());
  }
}
