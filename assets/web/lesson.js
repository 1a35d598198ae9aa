// Brings a lesson's page to life. One figure stays in view, and shows the step that the reader has scrolled to:
// as its still at first, and then as the live engine, which is the site itself in a frame.

/** @typedef {import("./babbage.js").FigureOrder} FigureOrder */
/** @typedef {import("./babbage.js").FigureState} FigureState */

/** A step is the present one when its top has passed this part of the room that is left for words. */
const READING_LINE = 0.45;

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} kind
 * @param {ParentNode} within
 * @returns {T}
 */
function one(selector, kind, within = document) {
  const found = within.querySelector(selector);
  if (found instanceof kind) return found;
  throw new Error(`the page has no ${selector}`);
}

const main = one("main", HTMLElement);
const stage = one("#stage", HTMLElement);
const play = one("#play", HTMLButtonElement);
const time = one("#time", HTMLInputElement);
const steps = [...document.querySelectorAll("section.step")].filter((step) => step instanceof HTMLElement);
const frame = document.createElement("iframe");
const isCalm = matchMedia("(prefers-reduced-motion: reduce)");

let present = -1;
/** Whether the present step is to play as soon as the engine shows it. */
let isToPlay = false;
/** @type {FigureState | undefined} */
let shown;

/** @type {(order: FigureOrder) => void} */
function tell(order) {
  if (shown) frame.contentWindow?.postMessage(order, location.origin);
}

/**
 * The step that settles a question waits for the reader's answer.
 * @type {(step: HTMLElement) => boolean}
 */
function playsByItself(step) {
  const isWaiting = "answer" in step.dataset && !step.querySelector(".verdict.chosen");
  return "moves" in step.dataset && !isWaiting && !isCalm.matches;
}

/** @type {(index: number) => void} */
function show(index) {
  steps[present]?.classList.remove("present");
  present = index;
  steps[index].classList.add("present");
  one("#still", HTMLImageElement).src = one("img", HTMLImageElement, steps[index]).src;
  isToPlay = playsByItself(steps[index]);
  tell({ Show: index });
  if (shown?.step === index) follow({ ...shown, running: 0 });
}

/** @type {() => void} */
function followTheScroll() {
  const figure = stage.getBoundingClientRect();
  const isAbove = figure.left < steps[0].getBoundingClientRect().right - 1;
  const top = isAbove ? figure.height : 0;
  const line = top + READING_LINE * (innerHeight - top);
  const passed = steps.filter((step) => step.getBoundingClientRect().top < line).length;
  const index = Math.max(passed - 1, 0);
  if (index !== present) show(index);
}

/** @type {(index: number) => void} */
function goTo(index) {
  steps[index].scrollIntoView();
  show(index);
}

/** @type {(state: FigureState) => void} */
function follow(state) {
  const isFirst = !shown;
  shown = state;
  if (isFirst && state.step !== present) tell({ Show: present });
  // While the engine is rebuilt for a row, the still stands in for it.
  stage.classList.toggle("live", state.step === present || !isFirst);
  if (state.step !== present) return;
  const step = steps[present];
  if (isToPlay) tell("Turn");
  isToPlay = false;
  play.disabled = time.disabled = !("moves" in step.dataset);
  time.valueAsNumber = state.running;
  const hasEnded = state.running === 1 && !play.disabled;
  stage.dataset.crank = state.isTurning ? "turning" : hasEnded ? "ended" : "stopped";
  if (hasEnded && "answer" in step.dataset) step.querySelector("details")?.setAttribute("open", "");
  say(one("#asked", HTMLElement), state.asked ? `${state.asked[0]}: ${state.asked[1].join(" ")}` : "");
  say(step.querySelector(".problem"), state.problem ?? "");
  if (state.verdict) say(step.querySelector(".outcome"), state.verdict);
}

/**
 * The same words are not written twice, or a screen reader would say them again.
 * @type {(place: Element | null, words: string) => void}
 */
function say(place, words) {
  if (!(place instanceof HTMLElement) || place.dataset.said === words) return;
  place.dataset.said = place.textContent = words;
}

/** @type {(step: HTMLElement, index: number) => void} */
function listenToAnswers(step, index) {
  const choices = [...step.querySelectorAll(".choices button")];
  for (const [choice, button] of choices.entries()) {
    button.addEventListener("click", (event) => {
      event.preventDefault();
      const verdicts = [...steps[index + 1].querySelectorAll(".verdict")];
      for (const [own, verdict] of verdicts.entries()) {
        verdict.classList.toggle("chosen", own === choice);
        choices[own].ariaPressed = String(own === choice);
      }
      steps[index + 1].querySelector("details")?.setAttribute("open", "");
      goTo(index + 1);
      one(".verdict.chosen", HTMLElement, steps[index + 1]).focus({ preventScroll: true });
    });
  }
  step.querySelector("form.row")?.addEventListener("submit", (event) => {
    event.preventDefault();
    if (present !== index) show(index);
    tell({ Row: { step: index, text: one("input", HTMLInputElement, step).value } });
  });
}

/** @type {() => void} */
function startTheEngine() {
  addEventListener("message", (/** @type {MessageEvent<FigureState>} */ { source, origin, data: state }) => {
    if (source !== frame.contentWindow || origin !== location.origin) return;
    for (const form of document.querySelectorAll("form.row")) form.removeAttribute("hidden");
    // It goes on by itself when it has been given a row.
    if (state.verdict && state.step === present + 1 && shown?.step === present) {
      shown = state;
      goTo(state.step);
    }
    follow(state);
  });
  frame.title = "The working engine";
  // The words and the stills' descriptions say all that it shows.
  frame.ariaHidden = "true";
  frame.tabIndex = -1;
  frame.src = `../../index.html?figure#embed&lesson=${main.dataset.lesson}&step=${present + 1}`;
  one("#screen", HTMLElement).append(frame);
}

document.documentElement.classList.add("scripted");
stage.hidden = false;
stage.dataset.crank = "stopped";
for (const answer of document.querySelectorAll(".step > details")) answer.removeAttribute("open");
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((details) => (details.open = true)));
steps.forEach(listenToAnswers);
for (const word of document.querySelectorAll("b.word")) {
  word.addEventListener("pointerenter", () => tell({ Light: Number(word.getAttribute("data-word")) }));
  // A finger cannot hover, so its word stays lit until the next.
  word.addEventListener("pointerleave", (event) => event instanceof PointerEvent && event.pointerType !== "touch" && tell({ Light: null }));
}
play.addEventListener("click", () => tell(shown?.isTurning ? "Pause" : "Turn"));
time.addEventListener("input", () => tell({ Hold: time.valueAsNumber }));
for (const kind of ["scroll", "resize"]) addEventListener(kind, followTheScroll, { passive: true });
followTheScroll();
startTheEngine();
