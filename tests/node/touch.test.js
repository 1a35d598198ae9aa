// The site under fingers and keyboards, and where a browser offers less than usual.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { randomBytes } from "node:crypto";
import { LITTLE, PHONE, PRODUCT, SITE, SMALL, openSite } from "./visit.js";

const PLAIN_PHONE = { ...PHONE, deviceScaleFactor: 1 };
const COLUMN = PRODUCT + LITTLE;
const EDITING = `${COLUMN}&panel=edit&speed=full`;
const [COPY_A_LINK, EDITOR] = [[470, 18], [800, 300]];

const site = await openSite();
after(() => site.close());
const focused = (visit) => visit.page.evaluate(() => document.activeElement.id);

test("a phone that is turned while the page is idle shows what it would have shown if it had opened so", async () => {
  const link = `${PRODUCT}&view=V1&isolate=V1&follow=0&eye=0,5,0,20,10,40`;
  const viewport = { width: 844, height: 390 };
  const turned = await site.visit(link, PLAIN_PHONE);
  await turned.rests();
  await turned.page.setViewportSize(viewport);
  await turned.rests();
  const upright = await site.visit(link, { ...PLAIN_PHONE, viewport });
  await upright.rests();
  assert.ok((await turned.photograph("turned")).equals(await upright.photograph("on-its-side")));
  await turned.end();
  await upright.end();
});

test("one tap raises the keyboard of a tablet that says it is a Mac, and its keys, accents and input method are heard", async () => {
  const before = (page) => page.addInitScript(() => addEventListener("touchend", () => (window.focusInTap = document.activeElement.id)));
  const visit = await site.visit(EDITING, { ...PLAIN_PHONE, userAgent: "Macintosh", before });
  await visit.taps(100, 500);
  assert.equal(await visit.page.evaluate(() => window.focusInTap), "keys", "iOS allows it only during the tap");
  assert.ok(await visit.page.evaluate(() => parseFloat(getComputedStyle(document.activeElement).fontSize) >= 16));
  const { keyboard } = visit.page;
  const session = await visit.page.context().newCDPSession(visit.page);
  const compose = async (stages, result) => {
    for (const text of stages) await session.send("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length });
    await keyboard.insertText(result);
  };
  // A phone's keyboard sends text and no keys.
  await keyboard.insertText("L27");
  await visit.page.evaluate(() => document.execCommand("delete"));
  await keyboard.press("Enter");
  await keyboard.type("P\nA write annotation caf");
  await compose(["´"], "é");
  await compose(["k", "か", "かn"], "漢");
  await compose(["t", "te", "teh"], "the");
  await visit.rests();
  await visit.taps(42, 820);
  await visit.says("831488\n203\ncafé漢the", "#paper");
  assert.equal(await focused(visit), "engine");
  await visit.end();
});

test("the whole fonts are fetched only when a letter is wanted that the cut ones lack", async () => {
  const wholeFonts = () => site.sent.filter(([path]) => path.includes("/fonts/whole/")).length;
  const earlier = wholeFonts();
  const visit = await site.visit(EDITING);
  await visit.clicks(...EDITOR);
  await visit.page.keyboard.type(". façade × ²");
  await visit.rests();
  assert.equal(wholeFonts(), earlier);
  await visit.page.keyboard.insertText(" Жук");
  await visit.rests();
  await visit.photograph("whole-fonts");
  assert.equal(wholeFonts(), earlier + 3);
  await visit.end();
});

test("the theatre's fields are in sight on a phone, and a swipe on its charts scrolls back to them", async () => {
  const visit = await site.visit("#theatre", { ...PLAIN_PHONE, reducedMotion: "reduce" });
  await visit.rests();
  await visit.photograph("theatre-phone");
  for (const [from, to] of [[690, 540], [690, 540], [690, 540]]) await visit.swipes([200, from, 200, to]);
  await visit.photograph("theatre-charts");
  for (const [from, to] of [[560, 800], [560, 800], [560, 800]]) await visit.swipes([200, from, 200, to]);
  await visit.taps(50, 530);
  assert.equal(await focused(visit), "keys");
  await visit.page.keyboard.press("Control+a");
  await visit.page.keyboard.type("59\n");
  await visit.says("59 + 1");
  await visit.page.setViewportSize({ width: 844, height: 390 });
  await visit.rests();
  await visit.photograph("theatre-on-its-side");
  await visit.end();
});

test("a page goes idle though a Mac sends no key-up while Cmd is held", async () => {
  const visit = await site.visit(COLUMN, SMALL);
  await visit.page.keyboard.down("Meta");
  await visit.page.keyboard.down("j");
  await visit.page.keyboard.up("Meta");
  await visit.rests();
  const activity = await visit.activity();
  await visit.page.waitForTimeout(1000);
  assert.equal(await visit.activity(), activity);
  await visit.end();
});

test("over plain http a link is said to be copied only if it was, and a second tab leaves the first one's work alone", async () => {
  const visit = await site.visitOverPlainHttp(EDITING);
  assert.deepEqual(await visit.page.evaluate(() => [typeof navigator.clipboard, typeof navigator.locks]), ["undefined", "undefined"]);
  await visit.clicks(...COPY_A_LINK);
  await visit.says("is copied", "#notice");
  await visit.clicks(...EDITOR);
  await visit.page.keyboard.type("\nA write annotation ");
  await visit.page.keyboard.press("Control+v");
  await visit.rests();
  await visit.page.waitForFunction(() => Object.values(localStorage).some((kept) => kept.includes("annotation http://school.test")));

  await visit.page.evaluate(() => (document.execCommand = () => false));
  await visit.clicks(...COPY_A_LINK);
  await visit.page.getByText("would not copy").waitFor();
  assert.match(await visit.page.getByLabel("The link").inputValue(), /^http:\/\/school\.test.*#v=1&/);
  await visit.photograph("link-shown");

  const second = await visit.page.context().newPage();
  await second.goto(`${visit.page.url().split("#")[0]}#home`);
  await second.waitForFunction(() => document.body.dataset.state === "ready");
  const first = await visit.page.evaluate(() => document.body.dataset.tab);
  assert.equal(await second.evaluate(() => document.body.dataset.openTabs), first);
  await visit.end();
});

test("a link that is too long for Google Classroom is offered as a file that leads to it", async () => {
  const visit = await site.visit(COLUMN);
  await visit.page.evaluate((remark) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([`. ${remark}\nN1 5`], "long.ae"));
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
  }, randomBytes(1600).toString("base64"));
  await visit.says("long.ae · paused");
  await visit.clicks(...COPY_A_LINK);
  await visit.page.getByText("Google Classroom takes only 2024").waitFor();
  const link = await visit.page.getByLabel("The link").inputValue();
  const [download] = await Promise.all([visit.page.waitForEvent("download"), visit.page.getByText("Save it as a file").click()]);
  const file = readFileSync(await download.path(), "utf8");
  const leadsTo = (file) => new DOMParser().parseFromString(file, "text/html").querySelector("meta").content;
  assert.equal(await visit.page.evaluate(leadsTo, file), `0; url=${link}`);
  await visit.end();
});

test("from a file, with no script, or when a script does not come, the page says so and leads to the lessons", async () => {
  const cases = [
    [pathToFileURL(join(SITE, "index.html")).href, {}, "from a file"],
    [site.address, { javaScriptEnabled: false }, "needs JavaScript"],
    [site.address, { lacking: "**/start.js" }, "could not be fetched"],
    [site.address, { lacking: "**/babbage.js" }, "could not be fetched"],
    [site.address, { lacking: "**/sans.ttf" }, "could not be fetched"],
  ];
  for (const [address, { lacking, ...options }, words] of cases) {
    const page = await site.browser.newPage(options);
    if (lacking) await page.route(lacking, (route) => route.abort());
    await page.goto(address);
    await page.getByText(words).waitFor();
    assert.ok(!(await page.getByText("Fetching").isVisible()), words);
    await page.getByRole("link", { name: "Read the lessons" }).click();
    await page.getByRole("heading", { name: "From a wheel to Note G" }).waitFor();
    await page.close();
  }
});

test("an embedded picture lets its host's page scroll, by wheel and by finger, and zooms with Ctrl", async () => {
  const frame = `<iframe src="index.html${COLUMN}&embed" width="380" height="500"></iframe>`;
  const body = `<meta name="viewport" content="width=device-width"><body style="height: 4000px; margin: 0">${frame}`;
  const before = (page) => page.route("**/host.html", (route) => route.fulfill({ contentType: "text/html", body }));
  const visit = await site.visit("host.html", { ...PLAIN_PHONE, before, state: null });
  const { page } = visit;
  await page.frameLocator("iframe").locator('[data-state="ready"]').waitFor();
  const draws = () => page.frames()[1].evaluate(() => window.seen.draws);
  await page.mouse.move(200, 250);
  await page.mouse.wheel(0, 100);
  await page.waitForFunction(() => scrollY >= 100);
  await page.waitForTimeout(1500);
  const unzoomed = [await page.locator("iframe").screenshot(), await page.evaluate(() => scrollY), await draws()];
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -100);
  await page.keyboard.up("Control");
  await page.frames()[1].waitForFunction((earlier) => window.seen.draws > earlier, unzoomed[2]);
  await page.waitForTimeout(1500);
  assert.equal(await page.evaluate(() => scrollY), unzoomed[1]);
  assert.ok(!unzoomed[0].equals(await page.locator("iframe").screenshot()));
  await visit.swipes([200, 250, 200, 100]);
  assert.ok((await page.evaluate(() => scrollY)) > unzoomed[1] + 100);
  await visit.end();
});

test("where an iPhone differs, sound asks to be heard through the silent switch, and a kiosk says how to fill the screen", async () => {
  const before = (page) =>
    page.addInitScript(() => {
      navigator.audioSession = { type: "auto" };
      Object.defineProperty(document, "fullscreenEnabled", { value: undefined });
    });
  const visit = await site.visit(`${COLUMN}&speed=5`, { ...SMALL, before });
  assert.equal(await visit.page.evaluate(() => navigator.audioSession.type), "auto");
  await visit.page.keyboard.press("Space");
  await visit.page.waitForFunction(() => navigator.audioSession.type === "playback", null, { polling: 100 });
  await visit.end();

  const kiosk = await site.visit(`${PRODUCT}&kiosk`, { ...SMALL, before, state: null });
  await kiosk.page.getByText("Add to Home Screen").waitFor();
  await kiosk.end();
});
