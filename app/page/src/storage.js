// The browser's storage, which may be full, or forbidden so that even naming it throws.

/**
 * @param {"localStorage" | "sessionStorage"} area
 * @param {string} key
 * @returns {any} `null` if there is nothing to read.
 */
export function recall(area, key) {
  try {
    return JSON.parse(window[area].getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {"localStorage" | "sessionStorage"} area
 * @param {string} key
 * @param {unknown} value
 * @returns Whether it is kept.
 */
export function keep(area, key, value) {
  try {
    window[area].setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
