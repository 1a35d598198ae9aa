// What the program asks of the page. src/platform/browser/host.rs declares each of these.

import { giveAsset, giveFonts } from "./babbage.js";

export { setAreas, setTyping } from "./input.js";
export { copyText, shareLink } from "./sharing.js";

/** @type {(address: string | URL) => Promise<Uint8Array>} */
async function fetchBytes(address) {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${response.url}: status ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

/** @type {(folder: "cut" | "whole") => Promise<[Uint8Array, Uint8Array, Uint8Array]>} */
export function fetchFonts(folder) {
  const face = (/** @type {string} */ name) => fetchBytes(new URL(`fonts/${folder}/${name}.ttf`, import.meta.url));
  return Promise.all([face("sans"), face("serif"), face("mono")]);
}

let areWholeFontsAsked = false;

/**
 * It is asked again and again. If they do not come, the missing letters stay as boxes.
 * @type {() => void}
 */
export function fetchWholeFonts() {
  if (areWholeFontsAsked) return;
  areWholeFontsAsked = true;
  fetchFonts("whole").then((files) => giveFonts(true, ...files), () => {});
}

/** @type {Set<string>} */
const thumbnailsAsked = new Set();

/**
 * The home page's pictures. It does without any that do not come.
 * @type {() => void}
 */
export function fetchThumbnails() {
  for (const path of document.body.dataset.thumbnails?.split(" ") ?? []) {
    if (thumbnailsAsked.has(path)) continue;
    thumbnailsAsked.add(path);
    fetchBytes(path).then((bytes) => giveAsset(path, bytes), () => thumbnailsAsked.delete(path));
  }
}

/**
 * Lets the browser paint and hear the user. A timer would be slowed to once a second in a tab that is behind another.
 * @type {() => Promise<unknown>}
 */
export function giveWay() {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resume) => (port1.onmessage = resume));
}

/** @type {AudioContext | undefined} */
let speaker;

/**
 * There is none until the browser allows sound.
 * @type {() => AudioContext | undefined}
 */
export function runningSpeaker() {
  // A browser complains if it is tried before the user has touched the page.
  if (!speaker && (navigator.userActivation?.hasBeenActive ?? true) && "AudioContext" in window) {
    // Otherwise an iPhone's silent switch mutes it. This may pause other music, so it waits until there is a sound.
    if ("audioSession" in navigator) Object.assign(/** @type {object} */ (navigator.audioSession), { type: "playback" });
    speaker = new AudioContext();
    // Safari may start it only during a touch or a key.
    for (const kind of ["touchend", "click", "keydown"]) addEventListener(kind, () => speaker?.resume(), true);
    speaker.resume();
  }
  return speaker?.state === "running" ? speaker : undefined;
}

/**
 * It is given a `FigureState`.
 * @type {(json: string) => void}
 */
export function tellLessonPage(json) {
  parent.postMessage(JSON.parse(json), location.origin);
}
