// Copying, which a browser may refuse, and showing a link when it does.

import { element, send } from "./page.js";

/**
 * Resolves to whether it was copied. There is no `navigator.clipboard` over plain http.
 * @type {(text: string) => Promise<boolean>}
 */
export async function copyText(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text).then(() => true, () => false);
  let isCopied = false;
  const fill = (/** @type {ClipboardEvent} */ event) => {
    event.stopImmediatePropagation();
    event.preventDefault();
    event.clipboardData?.setData("text/plain", text);
    isCopied = true;
  };
  addEventListener("copy", fill, true);
  const isAllowed = document.execCommand("copy");
  removeEventListener("copy", fill, true);
  return isAllowed && isCopied;
}

/**
 * A small page that leads to the link.
 * @type {(link: string) => Blob}
 */
function fileOf(link) {
  const file = document.implementation.createHTMLDocument("A view of Babbage's Analytical Engine");
  file.head.append(Object.assign(file.createElement("meta"), { httpEquiv: "refresh", content: `0; url=${link}` }));
  file.body.append(Object.assign(file.createElement("a"), { href: link, textContent: "Open the engine" }));
  return new Blob([`<!doctype html>\n${file.documentElement.outerHTML}`], { type: "text/html" });
}

/** @type {(link: string, warning?: string) => Promise<void>} */
export async function shareLink(link, warning) {
  const isCopied = await copyText(link);
  if (isCopied && !warning) return send({ News: "A link to this is copied." });
  const outcome = isCopied ? "A link to this is copied." : "The browser would not copy this link, so here it is.";
  const advice = warning ? ` ${warning} Attach it as a file instead.` : "";
  element("link-news", HTMLElement).textContent = outcome + advice;
  const file = element("link-file", HTMLAnchorElement);
  URL.revokeObjectURL(file.href);
  file.href = URL.createObjectURL(fileOf(link));
  const field = element("link", HTMLTextAreaElement);
  field.value = link;
  element("sharing", HTMLDialogElement).showModal();
  field.select();
}
