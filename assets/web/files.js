// Files that are chosen or dropped.

import { giveFiles } from "./babbage.js";
import { element } from "./page.js";

/** One byte more than the program takes of a text or a sound, so that it can refuse a larger one by name. */
const [LARGEST_TEXT, LARGEST_SOUND] = [2 ** 26 + 1, 2 ** 30 + 1];
const MOST_FILES = 1000;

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

/** @type {() => void} */
export function listenForFiles() {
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
