// For tools/bench. Writes, as JSON, the bytes and the seconds to the first picture and the longest that the page is
// held meanwhile; the seconds that a deck's run takes; and the longest that an endless run holds the page against the
// longest that it is held at the engine's own pace.

import { SWIFTSHADER, openSite } from "./visit.js";

/** The middle of three starts, each in a browser that has nothing kept. */
async function start(fragment) {
  const before = (page) =>
    page.addInitScript(() => {
      const note = () => {
        if (document.body.dataset.state !== "ready" || window.start) return;
        const held = window.seen.longestWait;
        // Reading a pixel waits until the picture has truly been drawn.
        const gl = document.querySelector("#engine").getContext("webgl2");
        gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
        window.start = { ready: performance.now(), held };
      };
      new MutationObserver(note).observe(document, { subtree: true, attributeFilter: ["data-state"] });
    });
  const starts = [];
  for (let time = 0; time < 3; time++) {
    const fresh = await openSite(SWIFTSHADER);
    const visit = await fresh.visit(fragment, { before });
    starts.push(await visit.page.evaluate(() => window.start));
    await fresh.close();
  }
  const middle = (name) => starts.map((start) => start[name] / 1000).sort((one, other) => one - other)[1];
  return { ready: middle("ready"), held: middle("held") };
}

const starts = { lesson: await start("#lesson=wheel"), home: await start("#home"), engine: await start("") };
const site = await openSite(SWIFTSHADER);
const visit = await site.visit("", { viewport: { width: 800, height: 500 } });
const bytes = site.bytesSent();
await visit.rests();
const [ticks, seconds] = await visit.page.evaluate(async (deck) => {
  const program = await import(new URL("babbage.js", document.querySelector("script[src]").src));
  const runs = [1, 2, 3, 4, 5].map(() => {
    const start = performance.now();
    return [program.runThrough(deck), (performance.now() - start) / 1000];
  });
  return runs.sort((one, other) => one[1] - other[1])[0];
}, process.argv[2]);
await visit.end();

const waits = [];
for (const speed of ["1", "full"]) {
  const run = await site.visit(`#tabulate=x&count=100000&speed=${speed}&tick=40`, { viewport: { width: 800, height: 500 } });
  await run.says("paused at tick 40");
  await run.page.keyboard.press("Space");
  await run.page.evaluate(() => (window.seen.longestWait = 0));
  await run.page.waitForTimeout(6000);
  waits.push((await run.page.evaluate(() => window.seen.longestWait)) / 1000);
  await run.end();
}
await site.close();
console.log(JSON.stringify({ bytes, starts, ticks, seconds, slow_wait: waits[0], fast_wait: waits[1] }));
