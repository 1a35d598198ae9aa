// Fetches the program, and does what has to be done before it starts.

import start, { giveFonts, startInPage } from "./babbage.js";
import { listenForFiles } from "./files.js";
import { fetchFonts } from "./host.js";
import { listenToInput } from "./input.js";
import { asked, element, isOn, page, send } from "./page.js";

/** How long the other tabs have to answer, in milliseconds. */
const ROLL_CALL = 400;
/** A download that takes more milliseconds than this leaves time to spare. */
const SLOW_DOWNLOAD = 700;

/** @type {(state: string, detail?: unknown) => void} */
function fail(state, detail = "") {
  if (page.dataset.state !== "loading" && page.dataset.state !== "ready") return;
  page.dataset.state = state;
  element("detail", HTMLElement).textContent = String(detail);
}

/**
 * It is unpacked and compiled as it comes.
 * @type {() => Promise<Response>}
 */
async function fetchProgram() {
  const response = await fetch(new URL("babbage.wasm.gz", import.meta.url));
  if (!response.ok || !response.body) throw new Error(`${response.url}: status ${response.status}`);
  const progress = element("progress", HTMLProgressElement);
  const reader = response.body.getReader();
  const first = await reader.read();
  /** @type {ReadableStream<Uint8Array<ArrayBuffer>>} */
  const pieces = new ReadableStream({
    start: (out) => out.enqueue(first.value),
    async pull(out) {
      const { done, value } = await reader.read();
      if (done) {
        progress.removeAttribute("value");
        return out.close();
      }
      progress.value += value.length;
      out.enqueue(value);
    },
  });
  // Some hosts have the browser unpack it on the way.
  const isPacked = first.value?.[0] === 0x1f;
  const body = isPacked ? pieces.pipeThrough(new DecompressionStream("gzip")) : pieces;
  return new Response(body, { headers: { "Content-Type": "application/wasm" } });
}

/**
 * Over plain http there are no locks, so the open tabs answer a call instead.
 * @type {(own: string) => Promise<string[]>}
 */
async function callTheRoll(own) {
  const channel = new BroadcastChannel("babbage tabs");
  /** @type {string[]} */
  const present = [];
  channel.onmessage = ({ data }) => (data === "?" ? channel.postMessage(own) : present.push(data));
  channel.postMessage("?");
  await new Promise((done) => setTimeout(done, ROLL_CALL));
  return present;
}

/**
 * Each tab holds a lock while it is open, so that another does not take its unsaved work for abandoned.
 * @type {(own: string) => Promise<string[]>}
 */
async function otherTabs(own) {
  const locks = await navigator.locks?.query().catch(() => undefined);
  if (!locks) return callTheRoll(own);
  navigator.locks.request(own, () => new Promise(() => {})).catch(() => {});
  return locks.held?.map((lock) => lock.name ?? "") ?? [];
}

/** @type {() => Promise<void>} */
async function nameTheTab() {
  page.dataset.tab = Math.random().toString(36).slice(2);
  if (!isOn("embed") && !isOn("kiosk")) page.dataset.openTabs = (await otherTabs(page.dataset.tab)).join(" ");
}

/**
 * When Chromium stands in for a phone it miscounts the pixels of an element, and everything would be drawn too large.
 * Without that count, winit works them out from the element's size.
 * @type {() => Promise<void>}
 */
async function checkPixels() {
  /** @type {ResizeObserverEntry[]} */
  const [{ devicePixelContentBoxSize, contentRect }] = await new Promise((seen) => new ResizeObserver(seen).observe(page));
  if (Math.abs(devicePixelContentBoxSize?.[0].inlineSize - contentRect.width * devicePixelRatio) > 2) {
    Reflect.deleteProperty(ResizeObserverEntry.prototype, "devicePixelContentBoxSize");
  }
}

/**
 * The program would ask for the same. It holds the page for a while, which costs nothing during a long download.
 * @type {() => void}
 */
function openContext() {
  if (!element("engine", HTMLCanvasElement).getContext("webgl2", { antialias: false })) fail("no-webgl");
}

/** @type {() => void} */
function beAKiosk() {
  document.documentElement.classList.add("kiosk");
  addEventListener("pointerup", () => document.fullscreenElement ?? page.requestFullscreen?.().catch(() => {}));
  // An iPhone fills its screen only with a page that has been added to its Home Screen.
  const isFull = matchMedia("(display-mode: standalone), (display-mode: fullscreen)").matches;
  const advice = element("home-screen", HTMLElement);
  advice.hidden = Boolean(document.fullscreenEnabled) || isFull;
  addEventListener("pointerup", () => (advice.hidden = true));
}

/**
 * Of a lesson's page, which is its parent.
 * @type {() => void}
 */
function beAFigure() {
  page.dataset.figure = "";
  addEventListener("message", (event) => event.source === parent && event.origin === location.origin && send({ Figure: event.data }));
}

element("engine", HTMLCanvasElement).addEventListener("webglcontextlost", () => {
  fail("lost");
  // Nobody is there to press the button.
  if (isOn("kiosk")) setTimeout(() => location.reload(), 5000);
});
// Left to itself, the browser would leave the page for a file that is dropped on it.
for (const kind of ["dragover", "drop"]) addEventListener(kind, (event) => event.preventDefault());

if (isOn("kiosk")) {
  beAKiosk();
} else if (isOn("embed")) {
  document.documentElement.classList.add("embedded");
  const whole = new URLSearchParams(asked);
  whole.delete("embed");
  if (location.search === "?figure") beAFigure();
  else element("whole", HTMLAnchorElement).href = `#${whole}`;
}

try {
  const meanwhile = setTimeout(openContext, SLOW_DOWNLOAD);
  const [fonts] = await Promise.all([fetchFonts("cut"), start({ module_or_path: fetchProgram() }), nameTheTab(), checkPixels()]);
  clearTimeout(meanwhile);
  giveFonts(false, ...fonts);
  if (page.dataset.state === "loading") {
    listenToInput();
    startInPage();
    if (!isOn("kiosk") && !isOn("embed")) listenForFiles();
  }
} catch (error) {
  fail("no-program", error);
}
