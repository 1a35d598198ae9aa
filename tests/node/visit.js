// The built site on loopback, in a sub-folder and with no special headers, and Chromium to visit it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";

export const TARGET = process.env.CARGO_TARGET_DIR;
export const SITE = join(TARGET, process.env.SITE_FOLDER ?? "web");
const FOLDER = "/some/folder/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".webp": "image/webp", ".jpg": "image/jpeg" };
/** Chromium finds this name on loopback, but does not trust it as it does 127.0.0.1. */
const SCHOOL = "school.test";
const FLAGS = [
  "--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic",
  `--host-resolver-rules=MAP ${SCHOOL} 127.0.0.1`,
];
/** Two ways to draw in software. The first is Chromium's own. With Linux's Mesa a test takes a third less time. */
export const SWIFTSHADER = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"];
const MESA = ["--use-gl=angle", "--use-angle=gl-egl", "--enable-gpu", "--ignore-gpu-blocklist", "--disable-gpu-compositing"];
/** In milliseconds. CI shares its two cores with other work. */
export const PATIENCE = Number(process.env.PATIENCE ?? 300_000);

export const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true };
export const SMALL = { viewport: { width: 640, height: 400 } };
export const PRODUCT = "#deck=product&machine=small&columns=4";
/** For a test that does not look at the engine. In software the room and the whole engine take half a second a frame. */
export const LITTLE = "&isolate=V1&view=V1&follow=0";

export const desktop = (...words) => execFileSync(join(TARGET, "release", "babbage"), words, { encoding: "utf8", stdio: "pipe" });
export const program = (name) => execFileSync("sh", ["-c", `command -v "${name}"`], { encoding: "utf8" }).trim();

export async function serveSite() {
  const site = { sent: [] };
  // As if the host gzipped them.
  site.bytesSent = () => site.sent.reduce((sum, [, body]) => sum + Math.min(body.length, gzipSync(body).length), 0);
  const server = createServer(async (request, response) => {
    const path = normalize(new URL(request.url, "http://127.0.0.1").pathname).replace(/\/$/, "/index.html");
    const body = path.startsWith(FOLDER) && (await readFile(join(SITE, path.slice(FOLDER.length))).catch(() => false));
    if (body) site.sent.push([path, body]);
    response.writeHead(body ? 200 : 404, { "Content-Type": TYPES[extname(path)] ?? "application/octet-stream" }).end(body || "");
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  site.address = `http://127.0.0.1:${server.address().port}${FOLDER}`;
  site.close = () => server.close().closeAllConnections();
  return site;
}

export async function openSite(renderer = process.platform === "linux" ? MESA : SWIFTSHADER) {
  const served = await serveSite();
  const env = { ...process.env, EGL_PLATFORM: "surfaceless", LIBGL_ALWAYS_SOFTWARE: "1" };
  const browser = await chromium.launch({ executablePath: program("${CHROMIUM:-chromium}"), args: [...FLAGS, ...renderer], env });
  const overPlainHttp = served.address.replace("127.0.0.1", SCHOOL);
  return {
    ...served,
    browser,
    visit: (fragment, options) => Visit.begin(browser, served.address, fragment, options),
    visitOverPlainHttp: (fragment, options) => Visit.begin(browser, overPlainHttp, fragment, { permissions: [], ...options }),
    close: () => browser.close().then(served.close),
  };
}

/** Counts the frames that the page asks for, what it draws and plays, and its longest wait between frames. */
function watch() {
  const seen = (window.seen = { frames: 0, draws: 0, loudest: 0, longestWait: 0 });
  const askForFrame = window.requestAnimationFrame.bind(window);
  window.nextFrame = () => new Promise(askForFrame);
  window.requestAnimationFrame = (then) => {
    seen.frames++;
    return askForFrame(then);
  };
  const count = (owner, name, note) => {
    const usual = owner.prototype[name];
    owner.prototype[name] = function (...given) {
      note(...given);
      return usual.apply(this, given);
    };
  };
  for (const name of ["drawArrays", "drawElements", "drawArraysInstanced", "drawElementsInstanced"]) {
    count(WebGL2RenderingContext, name, () => seen.draws++);
  }
  count(AudioBuffer, "copyToChannel", (samples) => (seen.loudest = samples.reduce((most, sample) => Math.max(most, sample), seen.loudest)));
  let last = performance.now();
  setInterval(() => {
    seen.longestWait = Math.max(seen.longestWait, performance.now() - last);
    last = performance.now();
  }, 20);
}

class Visit {
  static async begin(browser, address, fragment, { before, state = "ready", quality = "Some(Draft)", ...options } = {}) {
    const visit = new Visit();
    const permissions = ["clipboard-read", "clipboard-write"];
    // In software a picture takes minutes to become a photograph, so most visits have chosen a draft.
    const localStorage = [{ name: "babbage settings", value: `(quality: ${quality})` }];
    const storageState = { cookies: [], origins: [{ origin: new URL(address).origin, localStorage }] };
    const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, permissions, storageState, ...options });
    context.setDefaultTimeout(PATIENCE);
    visit.faults = [];
    context.on("console", (message) => message.type() === "error" && visit.faults.push(message.text()));
    context.on("weberror", (error) => visit.faults.push(String(error.error())));
    context.on("request", (request) => request.url().replace(/^blob:/, "").startsWith(new URL(address).origin) || visit.faults.push(request.url()));
    await context.addInitScript(watch);
    visit.page = await context.newPage();
    await before?.(visit.page);
    await visit.page.goto(address + fragment, { waitUntil: "commit" });
    if (state) await visit.reaches(state);
    return visit;
  }

  async reaches(state) {
    await this.page.waitForFunction((wanted) => ![undefined, "no-script", "loading", "ready"].includes(document.body?.dataset.state) || document.body?.dataset.state === wanted, state, { polling: 100 });
    assert.equal(await this.page.evaluate(() => document.body.dataset.state), state, this.faults.join("\n"));
  }

  /** Waits until the title, or an element, has these words in it. */
  async says(words, selector = "title") {
    const has = ([words, selector]) => document.querySelector(selector).textContent.includes(words);
    await this.page.waitForFunction(has, [words, selector], { polling: 100 }).catch(async () => {
      await this.photograph(`failure-${words.replace(/\W+/g, "-")}`);
      assert.fail(`${selector} says “${await this.text(selector)}”, and not “${words}”. ${this.faults.join("\n")}`);
    });
  }

  text(selector) {
    return this.page.evaluate((selector) => document.querySelector(selector).textContent, selector);
  }

  /** It grows whenever the page makes a frame or draws. */
  activity() {
    return this.page.evaluate(() => window.nextFrame().then(() => window.seen.frames + window.seen.draws));
  }

  /** Waits until the page has done nothing for a while. */
  async rests(milliseconds = 400) {
    const end = Date.now() + PATIENCE;
    for (let last = -1, now = await this.activity(); now !== last; [last, now] = [now, await this.activity()]) {
      assert.ok(Date.now() < end, "the page never stops drawing");
      await this.page.waitForTimeout(milliseconds);
    }
  }

  async clicks(x, y) {
    await this.page.mouse.move(x, y);
    await this.rests(150);
    await this.page.mouse.click(x, y);
    await this.rests(300);
  }

  /** As with a real finger, the page has been idle, and frames pass before it is lifted. */
  async taps(x, y) {
    await this.rests(900);
    await this.touches([[{ x, y }]], () => this.page.waitForTimeout(80));
    await this.rests(300);
  }

  /** Moves fingers, each from its first point to its second. */
  async swipes(...fingers) {
    const at = (step) => fingers.map(([x, y, toX, toY], id) => ({ id, x: x + ((toX - x) * step) / 5, y: y + ((toY - y) * step) / 5 }));
    const twoFrames = () => this.page.evaluate(() => window.nextFrame().then(window.nextFrame));
    await this.touches([0, 1, 2, 3, 4, 5].map(at), twoFrames);
    await this.rests();
  }

  /** Puts fingers down at the first of `steps`, moves them through the rest, and lifts them. It pauses after each. */
  async touches(steps, pause) {
    const session = await this.page.context().newCDPSession(this.page);
    for (const [step, touchPoints] of steps.entries()) {
      await session.send("Input.dispatchTouchEvent", { type: step === 0 ? "touchStart" : "touchMove", touchPoints });
      await pause();
    }
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  }

  async fields() {
    return new URLSearchParams(await this.page.evaluate(() => location.hash.slice(1)));
  }

  photograph(name, clip) {
    mkdirSync(join(TARGET, "web-tests"), { recursive: true });
    return this.page.screenshot({ path: join(TARGET, "web-tests", `${name}.png`), clip });
  }

  /** There must have been no error in the console, and no request to any other host. */
  async end() {
    await this.page.context().close();
    assert.deepEqual(this.faults, []);
  }
}
