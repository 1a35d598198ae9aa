// The built site, visited in Chromium. The panels are only drawn, so they are worked by their places on the screen.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { LITTLE, PHONE, PRODUCT, SMALL, SWIFTSHADER, desktop, openSite } from "./visit.js";

const [COPY_A_LINK, EDITOR, SAVE] = [[470, 18], [800, 300], [876, 82]];
const [WORKSHOP, FILM, MEND_IT] = [[1222, 18], [1205, 142], [1098, 121]];
const FOUR_NINES = [1148, 166];
const PICTURE = { x: 0, y: 40, width: 860, height: 560 };
const [GO_ON, FIRST_CHOICE] = [[230, 818], [60, 770]];

const site = await openSite();
after(() => site.close());

/** How many pixels of a PNG are the colour of brass, and the standard deviation of their red. */
async function brassIn(page, png) {
  const reds = await page.evaluate(async (bytes) => {
    const bitmap = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
    const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext("2d");
    context.drawImage(bitmap, 0, 0);
    const { data } = context.getImageData(0, 0, bitmap.width, bitmap.height);
    return [...data].filter((red, index) => index % 4 === 0 && red > data[index + 2] + 20);
  }, [...png]);
  const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
  return { pixels: reds.length, contrast: Math.sqrt(mean(reds.map((red) => red * red)) - mean(reds) ** 2) };
}

test("Note G gives the same paper in the same ticks as on the desktop", async () => {
  const visit = await site.visit("");
  await visit.rests();
  await visit.photograph("start");
  const { ticks } = JSON.parse(desktop("run", "note-g", "--json"));
  await visit.page.evaluate(() => (location.hash = "#deck=note-g&tick=end"));
  await visit.says(`note-g · paused at tick ${ticks}`);
  await visit.rests();
  assert.equal((await visit.text("#paper")).trim(), desktop("run", "note-g").trim());
  await visit.photograph("note-g");
  await visit.end();
});

test("a lesson is walked to its end by touch on a phone", async () => {
  const visit = await site.visit("#lesson=wheel", { ...PHONE, reducedMotion: "reduce" });
  const steps = Number((await visit.text("#lesson")).match(/step 1 of (\d+)/)[1]);
  for (let step = 1; step <= steps; step++) {
    await visit.says(`step ${step} of`, "#lesson");
    await visit.rests();
    await visit.photograph(`phone-${step}`);
    if (step === steps) break;
    const before = await visit.text("#lesson");
    await visit.taps(...(before.includes("Press 1 for") ? FIRST_CHOICE : GO_ON));
    await visit.rests();
    const isSameStep = (await visit.text("#lesson")).includes(`step ${step} of`);
    if (isSameStep) await visit.taps(...GO_ON);
  }
  assert.match(await visit.text("#lesson"), /You said/);
  await visit.end();
});

test("one finger turns, two pinch, and a tap asks a part", async () => {
  const visit = await site.visit(PRODUCT + LITTLE, PHONE);
  await visit.rests();
  const eye = async () => (await visit.fields()).get("eye").split(",").map(Number);
  await visit.taps(195, 380);
  await visit.says(" of V1");
  await visit.photograph("phone-part");
  await visit.swipes([100, 250, 200, 250]);
  const first = await eye();
  await visit.swipes([100, 250, 200, 250]);
  const turned = await eye();
  assert.ok(Math.abs(turned[3] - first[3]) > 5 && turned[5] === first[5], `${first} → ${turned}`);
  await visit.swipes([170, 250, 100, 250], [220, 250, 290, 250]);
  assert.ok((await eye())[5] < 0.8 * turned[5]);
  await visit.end();
});

test("a typed deck runs, survives a reload, and is downloaded", async () => {
  const visit = await site.visit(`${PRODUCT}${LITTLE}&panel=edit&speed=full`);
  const deck = "N1 6\nN2 7\n*\nL1\nL2\nP\nA write annotation <b>text</b>";
  await visit.clicks(...EDITOR);
  await visit.page.keyboard.press("Control+a");
  await visit.page.keyboard.type(deck);
  await visit.rests();
  await visit.page.reload();
  await visit.reaches("ready");
  await visit.rests();
  await visit.photograph("reloaded");
  await visit.page.keyboard.press("Space");
  await visit.says("<b>text</b>", "#paper");
  assert.match(await visit.text("#paper"), /^42\n/);
  assert.equal(await visit.page.locator("#paper b").count(), 0);
  const [download] = await Promise.all([visit.page.waitForEvent("download"), visit.clicks(...SAVE)]);
  assert.equal(readFileSync(await download.path(), "utf8"), deck);
  await visit.end();
});

test("a table that is saved and not mounted comes back under its name, and so does the engine that was left for a lesson", async () => {
  const visit = await site.visit(`#deck=own-tail&machine=small${LITTLE}&panel=edit&speed=full`);
  await visit.clicks(600, 300);
  await visit.page.keyboard.press("Control+a");
  await visit.page.keyboard.type("x = 6\nprint x(x + 1)");
  await visit.rests();
  const [download] = await Promise.all([visit.page.waitForEvent("download"), visit.page.keyboard.press("Control+s")]);
  assert.equal(download.suggestedFilename(), "own-tail.table");
  await visit.rests();
  await visit.page.evaluate(() => (location.hash = "#lesson=wheel&step=2"));
  await visit.says("step 2 of", "#lesson");
  await visit.rests();
  await visit.page.reload();
  await visit.reaches("ready");
  await visit.says("step 2 of", "#lesson");
  await visit.rests();
  await visit.page.keyboard.press("Escape");
  await visit.says("own-tail · paused");
  await visit.rests();
  await visit.photograph("table");
  await visit.page.keyboard.press("Space");
  await visit.says("42", "#paper");
  await visit.rests();
  const fields = await visit.fields();
  assert.deepEqual([fields.get("machine"), fields.get("name"), fields.has("table")], ["small", "own-tail.table", true]);
  await visit.end();
});

test("the address follows the theatre's sum while it plays, and a fault while the timeline fills", async () => {
  const visit = await site.visit("#theatre=999999%2B1");
  await visit.says("999999 + 1");
  await visit.page.mouse.move(...FOUR_NINES);
  await visit.page.waitForTimeout(1000);
  await visit.page.mouse.click(...FOUR_NINES);
  await visit.page.waitForFunction(() => location.hash.includes("theatre=9999%2B1"), null, { polling: 100 });
  assert.doesNotMatch(await visit.text("title"), /paused at tick 25/);

  await visit.page.evaluate(() => (location.hash = "#deck=sum-of-powers&isolate=printer&view=printer&fault=locks"));
  await visit.says("sum-of-powers");
  await visit.page.mouse.move(...MEND_IT);
  await visit.page.waitForTimeout(1000);
  await visit.page.mouse.click(...MEND_IT);
  await visit.page.waitForFunction(() => !location.hash.includes("fault="), null, { polling: 100 });
  await visit.end();
});

test("a copied link opens the same view, and Back and Forward work", async () => {
  const visit = await site.visit(`${PRODUCT}&set=V1%3D12&fault=wire:2&tick=300&view=carriage&part=wheel+of+tail&cage=1`);
  await visit.says("paused at tick 300");
  await visit.page.mouse.move(300, 300);
  await visit.rests();
  await visit.page.mouse.down();
  await visit.page.mouse.move(340, 310, { steps: 3 });
  await visit.rests();
  await visit.page.mouse.up();
  await visit.clicks(...COPY_A_LINK);
  const link = await visit.page.evaluate(() => navigator.clipboard.readText());
  assert.ok(link.startsWith(`${site.address}#v=1&`) && link.includes("eye="), link);
  const title = await visit.text("title");
  await visit.photograph("copied", PICTURE);

  await visit.page.evaluate(() => (location.hash = "#lesson=wheel&step=2"));
  await visit.says("step 2 of", "#lesson");
  await visit.page.goBack();
  await visit.says(title);
  await visit.page.goForward();
  await visit.says("step 2 of", "#lesson");
  await visit.end();

  const again = await site.visit(link.slice(site.address.length));
  await again.says(title);
  await again.rests();
  await again.photograph("reopened", PICTURE);
  await again.clicks(...COPY_A_LINK);
  assert.equal(await again.page.evaluate(() => navigator.clipboard.readText()), link);
  await again.end();
});

test("a dropped deck finds the file that it includes, and is heard as it plays", async () => {
  const visit = await site.visit(`${PRODUCT}${LITTLE}&speed=5`, SMALL);
  await visit.page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["N1 5\nN2 8"], "numbers.ae"));
    dataTransfer.items.add(new File(["A include cards numbers.ae\n+\nL1\nL2\nP"], "main.ae"));
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
  });
  await visit.says("main.ae · paused");
  assert.equal(await visit.page.evaluate(() => window.seen.loudest), 0);
  await visit.page.keyboard.press("Space");
  await visit.page.waitForFunction(() => window.seen.loudest > 0.01, null, { polling: 100 });
  await visit.says("13", "#paper");
  await visit.end();
});

test("a deck is opened from the browser's dialog, and its table, its plot and a screenshot are downloaded", async () => {
  const visit = await site.visit(PRODUCT);
  // The browser is told of a listener a moment later, and until then would open a real dialog.
  const chooser = visit.page.waitForEvent("filechooser");
  await visit.rests();
  await visit.page.keyboard.press("Control+o");
  await (await chooser).setFiles({ name: "mine.ae", mimeType: "text/plain", buffer: Buffer.from("N1 6\nN2 7\n*\nL1\nL2\nS3\nP\nDX\nDY\nD+") });
  await visit.says("mine.ae · paused");
  await visit.page.keyboard.press("End");
  await visit.says("42", "#paper");
  const saved = async (tab, button) => {
    await visit.clicks(...tab);
    await visit.photograph(`saving-${tab[0]}`);
    const [download] = await Promise.all([visit.page.waitForEvent("download"), visit.clicks(...button)]);
    return readFileSync(await download.path());
  };
  assert.match(String(await saved([1089, 18], [1098, 196])), /¹V1 × ¹V2/);
  assert.match(String(await saved([1148, 18], [976, 256])), /<polyline/);
  await visit.clicks(...WORKSHOP);
  const picture = await saved(FILM, [990, 82]);
  assert.ok(picture.readUInt32BE(16) > 800 && picture.length > 100_000, "a PNG as wide as the picture, and not blank");
  await visit.end();
});

test("a panic is owned up to", async () => {
  const visit = await site.visit(PRODUCT + LITTLE, SMALL);
  await visit.page.evaluate(() => document.querySelector("#paper").remove());
  await visit.page.keyboard.press("End");
  await visit.page.getByText("through a fault of ours").waitFor();
  await visit.photograph("panic");
  await visit.page.context().close();
});

test("a damaged link is explained as text, an idle page draws nothing, and a lost context is owned up to", async () => {
  const visit = await site.visit("#deck=%3Cimg%20src%3Dx%3E", SMALL);
  await visit.says("<img src=x>", "#notice");
  await visit.rests();
  const activity = await visit.activity();
  await visit.page.waitForTimeout(2500);
  assert.ok(await visit.page.evaluate(() => window.seen.draws > 0 && window.seen.frames > 0));
  assert.equal(await visit.activity(), activity);
  assert.deepEqual(visit.faults, []);
  await visit.page.evaluate(() => document.querySelector("canvas").getContext("webgl2").getExtension("WEBGL_lose_context").loseContext());
  await visit.reaches("lost");
  assert.ok(await visit.page.getByText("taken the graphics away").isVisible());
  await visit.page.context().close();
});

test("a still picture becomes a photograph and is then left alone, with no float target and no flat varying", async (context) => {
  // It uses every shader, so it is the one that is tried on Chromium's own renderer.
  const site = await openSite(SWIFTSHADER);
  context.after(site.close);
  const before = (page) =>
    page.addInitScript(() => {
      const { getExtension, getSupportedExtensions, shaderSource } = WebGL2RenderingContext.prototype;
      const isAllowed = (name) => !/color_buffer|float/.test(name);
      window.shaders = [];
      Object.assign(WebGL2RenderingContext.prototype, {
        getSupportedExtensions() {
          return getSupportedExtensions.call(this).filter(isAllowed);
        },
        getExtension(name) {
          return isAllowed(name) ? getExtension.call(this, name) : null;
        },
        shaderSource(shader, text) {
          window.shaders.push(text);
          return shaderSource.call(this, shader, text);
        },
      });
    });
  const viewport = { width: 360, height: 360 };
  const visit = await site.visit(`${PRODUCT}&view=V1&isolate=V1&cut=0,2&follow=0`, { viewport, before, quality: "Some(Photo)" });
  const picture = { x: 0, y: 95, width: 360, height: 145 };
  const draft = await brassIn(visit.page, await visit.photograph("before-refining", picture));
  await visit.rests(3000);
  const shaders = await visit.page.evaluate(() => window.shaders);
  assert.ok(shaders.some((text) => text.includes("first_hit")), "a photograph's light was worked out");
  assert.deepEqual(shaders.filter((text) => /\bflat\b/.test(text)), []);
  const refined = await brassIn(visit.page, await visit.photograph("refined", picture));
  assert.ok(refined.pixels > 0.7 * draft.pixels && draft.pixels > 500, "the wheels are still there");
  assert.ok(refined.contrast > 1.3 * draft.contrast, `it has highlights and shadows: ${refined.contrast}, ${draft.contrast}`);
  await visit.end();
});

test("without WebGL2 the page says so", async () => {
  const before = (page) => page.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null));
  const visit = await site.visit("", { ...SMALL, before, state: "no-webgl" });
  assert.ok(await visit.page.getByText("needs WebGL2").isVisible());
  await visit.photograph("no-webgl");
  await visit.end();
});

test("an embedded view leads to the whole, and a kiosk plays films until it is touched", async () => {
  const embedded = await site.visit("#embed&deck=carry&view=carriage&isolate=carriage&tick=150", SMALL);
  await embedded.says("paused at tick 150");
  await embedded.rests();
  await embedded.photograph("embedded");
  assert.match(await embedded.page.getByText("Open in full").getAttribute("href"), /^#deck=carry&/);
  await embedded.end();

  const kiosk = await site.visit("#kiosk", { ...SMALL, hasTouch: true });
  await kiosk.says("playing a scene");
  await kiosk.photograph("kiosk");
  await kiosk.page.touchscreen.tap(320, 150);
  await kiosk.says("home");
  await kiosk.end();
});
