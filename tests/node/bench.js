// For tools/bench. Writes, as JSON, the bytes to the first picture, the seconds that a deck's run takes, and the
// longest that an endless run holds the page against the longest that it is held at the engine's own pace.

import { openSite } from "./visit.js";

const site = await openSite();
const visit = await site.visit("", { viewport: { width: 800, height: 500 } });
const bytes = site.bytesSent;
await visit.rests();
const [ticks, seconds] = await visit.page.evaluate(async (deck) => {
  const program = await import(new URL("babbage.js", document.querySelector("script").src));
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
console.log(JSON.stringify({ bytes, ticks, seconds, slow_wait: waits[0], fast_wait: waits[1] }));
