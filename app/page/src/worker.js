// The playground's workbench, which is WebAssembly, on a thread of its own.

/**
 * @typedef {object} Exports As `playground/src/exports.rs` defines them.
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} buffer
 * @property {() => number} answer
 */

const worker = {
  milliseconds: () => performance.timeOrigin + performance.now(),
  progress: (/** @type {number} */ cases) => postMessage({ progress: cases }),
};

// Not every static host gives the file the media type that streaming asks for.
const loaded = fetch("workbench.wasm")
  .then((response) => response.arrayBuffer())
  .then((bytes) => WebAssembly.instantiate(bytes, { worker }))
  .then(({ instance }) => /** @type {Exports} */ (/** @type {unknown} */ (instance.exports)));

/**
 * @param {Exports} exports
 * @param {string} message
 */
function answer({ memory, buffer, answer }, message) {
  const view = (/** @type {number} */ length) => {
    // Making room may move the memory, so its address comes first.
    const address = buffer(length) >>> 0;
    return new Uint8Array(memory.buffer, address, length);
  };
  const bytes = new TextEncoder().encode(message);
  view(bytes.length).set(bytes);
  return JSON.parse(new TextDecoder().decode(view(answer())));
}

addEventListener("message", async ({ data }) => {
  const exports = await loaded.catch(() => null);
  if (!exports) return postMessage({ rejection: "the playground could not load workbench.wasm" });
  try {
    postMessage(answer(exports, data));
  } catch {
    postMessage({ isSpent: true });
  }
});
