// Fetches the program, and does for it what has to be waited for or done before it starts.

import start, { giveAsset, giveFiles } from "./babbage.js";

/** One byte more than the program takes of a text or a sound, so that it can refuse a larger one by name. */
const [LARGEST_TEXT, LARGEST_SOUND] = [2 ** 26 + 1, 2 ** 30 + 1];
const MOST_FILES = 1000;
const page = document.body;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
function element(id, kind) {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`the page has no #${id}`);
}

/** @type {(state: string, detail?: unknown) => void} */
function fail(state, detail = "") {
  if (page.dataset.state !== "loading" && page.dataset.state !== "ready") return;
  page.dataset.state = state;
  element("detail", HTMLElement).textContent = String(detail);
}

/** @type {() => Promise<Response>} */
async function fetchProgram() {
  const response = await fetch(new URL("babbage.wasm.gz", import.meta.url));
  if (!response.ok || !response.body) throw new Error(`${response.url}: status ${response.status}`);
  const [reader, pieces] = [response.body.getReader(), /** @type {BlobPart[]} */ ([])];
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    pieces.push(read.value);
    element("progress", HTMLProgressElement).value += read.value.length;
  }
  element("progress", HTMLProgressElement).removeAttribute("value");
  const whole = new Blob(pieces);
  // Some hosts have the browser unpack it on the way.
  const isPacked = new Uint8Array(await whole.slice(0, 1).arrayBuffer())[0] === 0x1f;
  const body = isPacked ? whole.stream().pipeThrough(new DecompressionStream("gzip")) : whole;
  return new Response(body, { headers: { "Content-Type": "application/wasm" } });
}

/**
 * Each tab holds a lock while it is open, so that another does not take its unsaved work for abandoned.
 * @type {() => Promise<void>}
 */
async function nameTheTab() {
  page.dataset.tab = Math.random().toString(36).slice(2);
  const held = await navigator.locks?.query().catch(() => undefined);
  page.dataset.openTabs = held?.held?.map((lock) => lock.name).join(" ") ?? "";
  navigator.locks?.request(page.dataset.tab, () => new Promise(() => {})).catch(() => {});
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

/** @type {(files: [string, File][]) => Promise<void>} */
async function give(files) {
  const limit = (/** @type {File} */ file) => (file.type.startsWith("audio/") ? LARGEST_SOUND : LARGEST_TEXT);
  const contents = await Promise.all(files.map(([, file]) => file.slice(0, limit(file)).arrayBuffer()));
  giveFiles(files.map(([path]) => path), contents.map((bytes) => new Uint8Array(bytes)));
}

/** @type {(entry: FileSystemEntry, found: [string, File][]) => Promise<void>} */
async function gather(entry, found) {
  if (entry.name.startsWith(".") || found.length >= MOST_FILES) return;
  if (entry.isFile) {
    const file = /** @type {FileSystemFileEntry} */ (entry);
    found.push([entry.fullPath.slice(1), await new Promise((resolve, reject) => file.file(resolve, reject))]);
    return;
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  /** @type {() => Promise<FileSystemEntry[]>} */
  const more = () => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let entries = await more(); entries.length > 0; entries = await more()) {
    for (const inner of entries) await gather(inner, found);
  }
}

/**
 * The home page's pictures. It does without any that do not come.
 * @type {() => Promise<unknown>}
 */
function fetchThumbnails() {
  const paths = page.dataset.thumbnails?.split(" ") ?? [];
  const fetchOne = async (/** @type {string} */ path) => giveAsset(path, new Uint8Array(await (await fetch(path)).arrayBuffer()));
  return Promise.allSettled(paths.map(fetchOne));
}

/** @type {() => void} */
function listenForFiles() {
  const chooser = element("files", HTMLInputElement);
  chooser.addEventListener("change", async () => {
    await give([...(chooser.files ?? [])].map((file) => [file.name, file]));
    chooser.value = "";
  });
  addEventListener("drop", async (event) => {
    /** @type {[string, File][]} */
    const found = [];
    // The items are gone as soon as anything is waited for.
    const items = [...(event.dataTransfer?.items ?? [])].map((item) => item.webkitGetAsEntry() ?? item.getAsFile());
    for (const item of items) {
      if (item instanceof File) found.push([item.name, item]);
      else if (item) await gather(item, found);
    }
    await give(found);
  });
}

const asked = new URLSearchParams(location.hash.slice(1));
const isOn = (/** @type {string} */ name) => asked.has(name) && asked.get(name) !== "0";
const canvas = element("engine", HTMLCanvasElement);
canvas.addEventListener("webglcontextlost", () => {
  fail("lost");
  // Nobody is there to press the button.
  if (isOn("kiosk")) setTimeout(() => location.reload(), 5000);
});
element("reload", HTMLButtonElement).addEventListener("click", () => location.reload());
// Left to itself, the browser would leave the page for a file that is dropped on it.
for (const kind of ["dragover", "drop"]) addEventListener(kind, (event) => event.preventDefault());

// The canvas takes every key. These are still to reach the browser, and Tab is to lead out of an embedded view.
addEventListener("keydown", (event) => {
  const isCommand = (event.ctrlKey || event.metaKey) && /^[cvxrl]$/i.test(event.key);
  const isLeaving = (event.altKey && event.key.startsWith("Arrow")) || (event.key === "Tab" && isOn("embed"));
  if (!isOn("kiosk") && (isCommand || isLeaving || /^F([2-9]|1\d)$/.test(event.key))) event.preventDefault = () => {};
}, true);

// A finger in a text field gives the keys to a hidden field of bevy_egui's, to raise the keyboard. That passes on only
// letters and Backspace, and only in these browsers. The canvas is given the rest.
const isTextHeard = /Android|iPhone|iPad|iPod|webOS|BlackBerry/.test(navigator.userAgent);
for (const kind of /** @type {const} */ (["keydown", "keyup"])) {
  addEventListener(kind, (event) => {
    const isText = event.key === "Backspace" || (event.key.length === 1 && !event.ctrlKey && !event.metaKey);
    if (event.target !== document.getElementById("egui_text_agent") || event.isComposing || (isText && isTextHeard)) return;
    const { key, code, location, repeat, shiftKey, ctrlKey, altKey, metaKey } = event;
    canvas.dispatchEvent(new KeyboardEvent(kind, { key, code, location, repeat, shiftKey, ctrlKey, altKey, metaKey }));
  });
}

if (!isOn("embed")) {
  new MutationObserver(() => page.dataset.state === "ready" && fetchThumbnails()).observe(page, { attributeFilter: ["data-state"] });
}
if (isOn("kiosk")) {
  addEventListener("pointerup", () => document.fullscreenElement ?? page.requestFullscreen?.().catch(() => {}));
} else if (isOn("embed")) {
  asked.delete("embed");
  element("whole", HTMLAnchorElement).href = `#${asked}`;
}

if (document.createElement("canvas").getContext("webgl2")) {
  try {
    const [program] = await Promise.all([fetchProgram(), nameTheTab(), checkPixels()]);
    await start({ module_or_path: program });
    if (!isOn("kiosk") && !isOn("embed")) listenForFiles();
  } catch (error) {
    fail("no-program", error);
  }
} else {
  fail("no-webgl");
}
