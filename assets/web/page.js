// What the other scripts share: the page's elements, what its address asks for, and a way to the program.

import { giveMessage } from "./babbage.js";

export const page = document.body;
export const asked = new URLSearchParams(location.hash.slice(1));

/** @type {(name: string) => boolean} */
export const isOn = (name) => asked.has(name) && asked.get(name) !== "0";

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function element(id, kind) {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`the page has no #${id}`);
}

/** @type {(message: import("./babbage.js").PageMessage) => void} */
export function send(message) {
  giveMessage(JSON.stringify(message));
}
