// The lessons as pages.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { after, test } from "node:test";
import { PHONE, openSite } from "./visit.js";

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
const NAMES = readdirSync(new URL("../../scenes/lessons", import.meta.url)).map((file) => file.slice(3, -4));

const site = await openSite();
after(() => site.close());
const open = (name, options) => site.visit(`lessons/${name}/`, { state: null, ...options });
const withoutTheProgram = (page) => page.route("**/index.html?figure", (route) => route.fulfill({ contentType: "text/html", body: "" }));

async function seriousFaults(page) {
  await page.evaluate(AXE);
  const { violations } = await page.evaluate(() => window.axe.run({ iframes: false }));
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  return serious.map(({ id, nodes }) => `${page.url()}: ${id}: ${nodes[0].html}`);
}

test("with no script the lessons lead on from first to last, each step has its still, and a question can be answered", async () => {
  const visit = await open(".", { javaScriptEnabled: false });
  const { page } = visit;
  await page.locator("li a").first().click();
  for (const name of NAMES) {
    await page.waitForURL(`**/lessons/${name}/`);
    const steps = await page.locator("section.step").count();
    const widths = await page.locator(".step img").evaluateAll((stills) => stills.map((still) => still.naturalWidth));
    assert.ok(steps > 4 && widths.length === steps && widths.every((width) => width > 0), name);
    if (name !== NAMES.at(-1)) await page.locator('a[rel="next"]').click();
  }
  await page.goto(`${site.address}lessons/wheel/`);
  await visit.photograph("page-with-no-script");
  assert.equal(await page.locator(".verdict:visible").count(), 0);
  await page.getByRole("button", { name: "7", exact: true }).click();
  await page.getByText(/You said 7\. The engine says (205|502)/).waitFor();
  assert.equal(await page.locator(".verdict:visible").count(), 1);
  await visit.end();
});

test("axe-core finds no serious fault in any page, and none is wider than a phone at twice the size", async () => {
  const visit = await open(".", { before: withoutTheProgram, viewport: { width: 320, height: 512 } });
  const faults = [];
  for (const name of [".", ...NAMES]) {
    await visit.page.goto(`${site.address}lessons/${name}/`);
    faults.push(...(await seriousFaults(visit.page)));
    assert.ok(await visit.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), name);
  }
  await visit.page.goto(`${site.address}#home`);
  await visit.reaches("ready");
  assert.deepEqual([...faults, ...(await seriousFaults(visit.page))], []);
  await visit.end();
});

test("before the program comes the figure shows each step's still, and on paper every step has its own", async () => {
  const visit = await open("anticipation", { before: withoutTheProgram });
  const { page } = visit;
  await page.locator("#step-4").evaluate((step) => step.scrollIntoView());
  await page.locator('#still[src$="/4.jpg"]').waitFor();
  await page.emulateMedia({ media: "print" });
  assert.ok(!(await page.locator("#stage").isVisible()));
  const widths = await page.locator(".step figure").evaluateAll((figures) => figures.map((figure) => figure.clientWidth));
  assert.ok(widths.length > 10 && widths.every((width) => width > 200), String(widths));
  await visit.photograph("page-on-paper");
  await visit.end();
});

for (const [screen, options] of [["desk", {}], ["phone", { ...PHONE, deviceScaleFactor: 1 }]]) {
  test(`on a ${screen} the live engine takes the stills' place, follows the scrolling, and settles the question`, async () => {
    const visit = await open("wheel", options);
    const { page } = visit;
    await page.locator("#stage.live").waitFor();
    const engineShows = (step) => page.frameLocator("iframe").locator("#lesson", { hasText: `step ${step} of` }).waitFor({ state: "attached" });
    await page.locator("#step-2").evaluate((step) => step.scrollIntoView());
    await engineShows(2);
    await page.locator('#stage[data-crank="ended"]').waitFor();
    await visit.photograph(`page-on-a-${screen}`);
    await page.getByLabel("Time").fill("0.5");
    await page.locator('#stage[data-crank="stopped"]').waitFor();

    const asking = Number((await page.locator(".step:has(.choices)").getAttribute("id")).slice(5));
    assert.ok(!(await page.locator("[data-answer] .then").isVisible()), "the answer is not given away");
    await page.getByRole("button", { name: "7", exact: true }).click();
    await engineShows(asking + 1);
    assert.match(await page.evaluate(() => document.activeElement.textContent), /You said 7/);
    assert.ok(await page.locator("[data-answer] .then").isVisible());
    assert.deepEqual(await seriousFaults(page), []);
    await visit.end();
  });
}

test("a row that is typed in the page is run by the engine", async () => {
  const visit = await open("rows", { viewport: { width: 800, height: 500 }, reducedMotion: "reduce" });
  const { page } = visit;
  const run = async (row) => {
    await page.getByLabel("Your row").fill(row);
    await page.getByRole("button", { name: "Run my row" }).click();
  };
  await run("V4 / / V5");
  await page.locator(".problem:not(:empty)").waitFor();
  await run("V5 / V4 -> V11, clear V4 V5");
  await page.locator(".present .outcome", { hasText: "and should give 0.0333" }).waitFor();
  await visit.end();
});
