// Keys, touches and the wheel: which are the program's, and which are left to the browser.
//
// A canvas cannot raise a keyboard, compose an accent or take an input method. So while one of the program's fields
// has the keyboard, the browser's focus is on a real field that cannot be seen, and what happens to that is passed on.

import { element, isOn, page, send } from "./page.js";

/** The real field always holds this, so that a phone's keyboard has something to delete. */
const FILLER = " ".repeat(8);
/** A finger that moves further than this, in pixels, is not tapping. */
const TAP = 10;
const MODIFIERS = ["Shift", "Control", "Alt", "Meta"];

const canvas = element("engine", HTMLCanvasElement);
const field = element("keys", HTMLTextAreaElement);
let isTyping = false;
let fieldText = FILLER;
/** Each area is four numbers: left, top, right and bottom. */
let pictureArea = [0, 0, 0, 0];
/** @type {number[]} */
let fieldAreas = [];

/** @type {(picture: Float32Array, fields: Float32Array) => void} */
export function setAreas(picture, fields) {
  pictureArea = [...picture];
  fieldAreas = [...fields];
}

/** @type {(areas: number[], point: { clientX: number, clientY: number }) => boolean} */
function isIn(areas, { clientX: x, clientY: y }) {
  return areas.some((left, at) => at % 4 === 0 && left <= x && areas[at + 1] <= y && x <= areas[at + 2] && y <= areas[at + 3]);
}

/** @type {() => void} */
function refill() {
  field.value = fieldText = FILLER;
  field.setSelectionRange(FILLER.length, FILLER.length);
}

/**
 * Any word that was being composed is left as it stands, since the program's caret may have moved.
 * @type {() => void}
 */
function focusField() {
  refill();
  field.focus({ preventScroll: true });
}

/** @type {(isNow: boolean) => void} */
export function setTyping(isNow) {
  isTyping = isNow;
  if (isNow && document.activeElement === canvas) focusField();
  if (!isNow && document.activeElement === field) canvas.focus({ preventScroll: true });
}

/** @type {(name: string, event?: KeyboardEvent) => void} */
function sendKey(name, event) {
  const [shift, alt, control, meta] = [event?.shiftKey, event?.altKey, event?.ctrlKey, event?.metaKey].map(Boolean);
  send({ Key: { name, shift, alt, control, meta } });
}

/**
 * Whatever a keyboard or an input method did, the program deletes back to the first change and types the rest.
 * @type {() => void}
 */
function passOnChanges() {
  const [before, after] = [[...fieldText], [...field.value]];
  let same = 0;
  while (same < before.length && before[same] === after[same]) same++;
  for (let left = before.length; left > same; left--) sendKey("Backspace");
  for (const [line, text] of after.slice(same).join("").split("\n").entries()) {
    if (line > 0) sendKey("Enter");
    if (text) send({ Text: text });
  }
  fieldText = field.value;
}

/**
 * Copying, pasting, reloading and the like, and the ways out of the page. A lesson's figure has no use for any key.
 * @type {(event: KeyboardEvent) => boolean}
 */
function isTheBrowsers(event) {
  if ("figure" in page.dataset) return true;
  const isCommand = (event.ctrlKey || event.metaKey) && /^[cvxrl]$/i.test(event.key);
  const isLeaving = !isTyping && ((event.altKey && event.key.startsWith("Arrow")) || (event.key === "Tab" && isOn("embed")));
  return !isOn("kiosk") && (isCommand || isLeaving || /^F([2-9]|1\d)$/.test(event.key));
}

/** @type {(kind: string, event: KeyboardEvent) => void} */
function repeatOnCanvas(kind, { key, code, location, shiftKey, ctrlKey, altKey, metaKey }) {
  canvas.dispatchEvent(new KeyboardEvent(kind, { key, code, location, shiftKey, ctrlKey, altKey, metaKey }));
}

/** @type {() => void} */
function listenToTheField() {
  field.addEventListener("input", (event) => {
    passOnChanges();
    if (!(event instanceof InputEvent && event.isComposing)) refill();
  });
  field.addEventListener("compositionend", () => {
    passOnChanges();
    refill();
  });
  // An iPhone's space bar can move the caret, and what was typed there would rewrite the filler.
  document.addEventListener("selectionchange", () => {
    if (field.value === FILLER && field.selectionStart < FILLER.length) refill();
  });
  field.addEventListener("keydown", (event) => {
    if (MODIFIERS.includes(event.key)) return repeatOnCanvas("keydown", event);
    // Windows gives AltGr as Ctrl and Alt together.
    const isShortcut = (event.ctrlKey && !event.altKey) || event.metaKey;
    const isText = ([...event.key].length === 1 && !isShortcut) || ["Dead", "Unidentified", "Process"].includes(event.key);
    // Safari ends a composition before the key that ends it, which then has the code 229.
    if (isText || event.isComposing || event.keyCode === 229 || isTheBrowsers(event)) return;
    event.preventDefault();
    sendKey(event.key, event);
  });
  field.addEventListener("keyup", (event) => repeatOnCanvas("keyup", event));
}

/** @type {() => void} */
function listenToKeys() {
  /** @type {Map<string, KeyboardEvent>} */
  const held = new Map();
  canvas.addEventListener("keydown", (event) => {
    if (!MODIFIERS.includes(event.key)) held.set(event.code, event);
    if (!isTheBrowsers(event)) event.preventDefault();
  });
  canvas.addEventListener("keyup", (event) => {
    held.delete(event.code);
    // A Mac sends no key-up for a key that is let go while Cmd is held.
    if (event.key === "Meta") for (const key of [...held.values()]) repeatOnCanvas("keyup", key);
  });
  for (const kind of /** @type {const} */ (["copy", "cut", "paste"])) {
    document.addEventListener(kind, (event) => {
      if (document.activeElement !== canvas && document.activeElement !== field) return;
      event.preventDefault();
      if (kind === "paste") send({ Paste: event.clipboardData?.getData("text/plain") ?? "" });
      else send(kind === "copy" ? "Copy" : "Cut");
    });
  }
}

/**
 * In another's page, the wheel and a finger drawn up the picture scroll that page. Ctrl or a pinch zooms.
 * @type {() => void}
 */
function listenToPointers() {
  const isTheHosts = (/** @type {{ clientX: number, clientY: number }} */ point) => isOn("embed") && isIn(pictureArea, point);
  const onWheel = (/** @type {WheelEvent} */ event) => {
    if (event.target !== canvas) return;
    if (isTheHosts(event) && !event.ctrlKey && !event.metaKey) event.stopPropagation();
    else event.preventDefault();
  };
  addEventListener("wheel", onWheel, { capture: true, passive: false });
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("mousedown", (event) => {
    event.preventDefault();
    if (isTyping) focusField();
    else canvas.focus({ preventScroll: true });
  });

  /** @type {Touch | undefined} */
  let first;
  const onTouch = (/** @type {TouchEvent} */ event) => {
    first = event.touches.length === 1 ? event.touches[0] : undefined;
    if (event.cancelable && !(first && isTheHosts(first))) event.preventDefault();
  };
  canvas.addEventListener("touchstart", onTouch, { passive: false });
  canvas.addEventListener("touchend", (event) => {
    const last = event.changedTouches[0];
    if (!first || Math.hypot(last.clientX - first.clientX, last.clientY - first.clientY) > TAP) return;
    if (event.cancelable) event.preventDefault();
    if (!isIn(fieldAreas, last)) return canvas.focus({ preventScroll: true });
    // iOS scrolls to the field that has its keyboard.
    field.style.top = `${last.clientY}px`;
    focusField();
  });
}

/** @type {() => void} */
export function listenToInput() {
  listenToTheField();
  listenToKeys();
  listenToPointers();
}
