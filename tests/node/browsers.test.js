// Note G and a lesson, in Firefox and in WebKit, which is Safari's engine. Each runs on a display of its own.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import puppeteer from "puppeteer-core";
import { PATIENCE, TARGET, desktop, program, serveSite } from "./visit.js";

const site = await serveSite();
const display = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", "900x640x24"], { stdio: ["ignore", "pipe", "ignore"] });
const env = { ...process.env, DISPLAY: `:${String(await once(display.stdout, "data")).trim()}`, LIBGL_ALWAYS_SOFTWARE: "1" };
after(() => {
  site.close();
  display.kill();
});

async function until(what, isSo) {
  for (const end = Date.now() + PATIENCE; !(await isSo()); await setTimeout(200)) assert.ok(Date.now() < end, what);
}

async function firefox() {
  const extraPrefsFirefox = { "webgl.force-enabled": true };
  const executablePath = program("${FIREFOX:-firefox-esr}");
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, headless: false, env, extraPrefsFirefox });
  const page = await browser.newPage();
  return {
    open: (address) => page.goto(address),
    run: (code) => page.evaluate(code),
    click: (selector) => page.click(selector),
    press: (key) => page.keyboard.press(key),
    photograph: () => page.screenshot(),
    close: () => browser.close(),
  };
}

/** By the W3C's WebDriver, of which this needs only six commands. */
async function webKit() {
  const free = createServer().listen(0, "127.0.0.1");
  await once(free, "listening");
  const { port } = free.address();
  await once(free.close(), "close");
  const driver = spawn(program("WebKitWebDriver"), [`--port=${port}`], { env, stdio: "ignore" });
  let address = `http://127.0.0.1:${port}`;
  const ask = async (method, path, body) => {
    const { value } = await (await fetch(address + path, { method, body: JSON.stringify(body) })).json();
    assert.ok(!value?.error, JSON.stringify(value));
    return value;
  };
  await until("the driver starts", () => ask("GET", "/status").catch(() => false));
  address += `/session/${(await ask("POST", "/session", { capabilities: {} })).sessionId}`;
  const find = async (value) => Object.values(await ask("POST", "/element", { using: "css selector", value }))[0];
  const stroke = (value) => [{ type: "key", id: "keys", actions: ["keyDown", "keyUp"].map((type) => ({ type, value })) }];
  return {
    open: (url) => ask("POST", "/url", { url }),
    run: (code) => ask("POST", "/execute/sync", { script: `return ${code}`, args: [] }),
    click: async (selector) => ask("POST", `/element/${await find(selector)}/click`, {}),
    press: (key) => ask("POST", "/actions", { actions: stroke({ Home: "\uE011" }[key]) }),
    photograph: async () => Buffer.from(await ask("GET", "/screenshot"), "base64"),
    close: () => ask("DELETE", "").finally(() => driver.kill()),
  };
}

for (const [name, launch] of [["Firefox", firefox], ["WebKit", webKit]]) {
  test(`in ${name}, Note G gives the desktop's paper in the desktop's ticks, and a lesson's page comes to life`, async (context) => {
    const browser = await launch();
    context.after(browser.close);
    const keep = async (what) => {
      mkdirSync(join(TARGET, "web-tests"), { recursive: true });
      writeFileSync(join(TARGET, "web-tests", `${name}-${what}.png`), await browser.photograph());
    };
    await browser.open(`${site.address}lessons/`);
    await browser.run(`localStorage.setItem("babbage settings", "(quality: Some(Draft))")`);
    await browser.open(`${site.address}#deck=note-g&tick=end`);
    await until("it starts", () => browser.run(`document.body.dataset.state !== "loading"`));
    assert.equal(await browser.run("document.body.dataset.state"), "ready", await browser.run(`document.querySelector("#detail").textContent`));
    const { ticks } = JSON.parse(desktop("run", "note-g", "--json"));
    await until("Note G ends", () => browser.run(`document.title.includes("paused at tick ${ticks}")`));
    assert.equal((await browser.run(`document.querySelector("#paper").textContent`)).trim(), desktop("run", "note-g").trim());
    await keep("note-g");
    await browser.press("Home");
    await until("a key is heard", () => browser.run(`document.title.includes("paused at tick 0")`));

    await browser.open(`${site.address}lessons/giving-off/`);
    await until("the engine is live", () => browser.run(`document.querySelector("#stage.live") !== null`));
    await browser.run(`document.querySelector(".step:has(.choices)").scrollIntoView()`);
    await browser.click(".choices button");
    await until("the engine settles the question", () => browser.run(`document.querySelector("#stage").dataset.crank === "ended"`));
    const step = await browser.run(`document.querySelector("[data-answer]").id.slice(5)`);
    assert.match(await browser.run(`frames[0].document.querySelector("#lesson").textContent`), new RegExp(`step ${step} of`));
    assert.match(await browser.run(`document.querySelector(".verdict.chosen").textContent`), /^You said 4/);
    await keep("lesson");
  });
}
