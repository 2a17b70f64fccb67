// Opens sites from `file:` in Chromium. EXPRESSC names the command. With EXPRESS_CORPUS, the diagrams
// of AP242 and IFC4 are measured too.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const folder = mkdtempSync(join(tmpdir(), "sites-"));
const browser = await chromium.launch({
  executablePath: process.env.PATH?.split(delimiter).map((it) => join(it, "chromium")).find(existsSync),
  args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
});
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** The folder of the pages of a new site. */
function site(/** @type {string} */ schema) {
  const output = mkdtempSync(join(folder, "site-"));
  execFileSync(process.env.EXPRESSC ?? "expressc", ["doc", schema, "-o", output]);
  return join(output, "declarations");
}

const works = site(fileURLToPath(new URL("../works.exp", import.meta.url)));

/**
 * A page of `works`. `faults` gathers errors, alerts and anything that is loaded but a file.
 * @param {string} name
 * @param {import("playwright-core").BrowserContextOptions} options
 */
async function open(name, options = {}) {
  const page = await browser.newPage(options);
  /** @type {string[]} */
  const faults = [];
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()));
  page.on("request", (request) => request.url().startsWith("file:") || faults.push(request.url()));
  await page.goto(pathToFileURL(join(works, `${name}.html`)).href);
  return { page, faults };
}

test("a name is searched for and reached by keyboard alone", async () => {
  const { page, faults } = await open("../index");
  await page.keyboard.press("/");
  await page.keyboard.type("PAINT");
  await page.getByRole("option").first().waitFor();
  const found = await page.getByRole("option").allTextContents();
  assert.deepEqual([found[0], found.at(2), found.at(3)], ["paintedentity", "painted.1rule", "painted.coatattribute"]);
  await page.keyboard.type(" coat");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await page.waitForURL(/painted.html#attribute-coat$/);
  assert.equal(await page.locator(":target").textContent(), "coat");

  await page.getByRole("combobox").fill("zebra");
  await page.locator("#results p", { hasText: "No name has those letters" }).waitFor();
  await page.keyboard.press("Escape");
  assert(await page.getByRole("listbox").isHidden());
  assert.deepEqual(faults, []);
});

test("the first tab skips the header, and the boxes of a diagram are links", async () => {
  const { page } = await open("nut");
  await page.keyboard.press("Tab");
  assert.equal(await page.locator(":focus").textContent(), "Skip to the content");
  await page.locator(".diagram").focus();
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.waitForURL(/label.html$/);
  assert.equal(await page.locator("h1").textContent(), "label");
});

test("a remark is shown as it is written", async () => {
  const { page, faults } = await open("part");
  assert.equal(await page.locator("main > .remark").textContent(), "Anything </p><script>alert(1)</script><img src=x> that is made.");
  assert.deepEqual([await page.locator("img").count(), faults], [0, []]);
});

test("no page is wider than a phone", async () => {
  const { page } = await open("../index", { viewport: { width: 360, height: 700 }, isMobile: true });
  for (const name of ["../index.html", ...readdirSync(works)]) {
    await page.goto(pathToFileURL(join(works, name)).href);
    await page.getByRole("combobox").fill("a");
    await page.getByRole("option").first().waitFor();
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, name);
  }
});

test("dark mode is dark, and print is light and has no header", async () => {
  const { page } = await open("part", { colorScheme: "dark" });
  const looks = () =>
    page.evaluate(() => {
      const style = (/** @type {string} */ selector) => getComputedStyle(document.querySelector(selector) ?? document.head);
      return [style("body").backgroundColor, style("svg text").fill, style("header").display];
    });
  assert.deepEqual(await looks(), ["rgb(13, 17, 23)", "rgb(230, 237, 243)", "flex"]);
  await page.emulateMedia({ media: "print" });
  assert.deepEqual(await looks(), ["rgb(255, 255, 255)", "rgb(31, 35, 40)", "none"]);
});

/** Runs in the page. Lists what overlaps or sticks out, among the `diagrams` as they are really drawn. */
function faultsOf(/** @type {string[]} */ diagrams) {
  /** @typedef {{ x: number, y: number, width: number, height: number }} Area */
  const meet = (/** @type {Area} */ a, /** @type {Area} */ b) =>
    a.x + 1 < b.x + b.width && b.x + 1 < a.x + a.width && a.y + 1 < b.y + b.height && b.y + 1 < a.y + a.height;
  const holds = (/** @type {Area} */ a, /** @type {Area} */ b) =>
    a.x <= b.x && a.y <= b.y && b.x + b.width <= a.x + a.width && b.y + b.height <= a.y + a.height;
  document.body.innerHTML = diagrams.join("");
  return [...document.querySelectorAll("svg")].flatMap((svg) => {
    const all = (/** @type {string} */ selector) => [.../** @type {NodeListOf<SVGGraphicsElement>} */ (svg.querySelectorAll(selector))];
    const things = all("rect, .label").map((it) => ({ area: it.getBBox(), name: (it.matches("rect") ? it.parentNode : it)?.textContent }));
    const pieces = all("path:not(.bar)").flatMap((path) => {
      const points = (path.getAttribute("d") ?? "").slice(1).split("L").map((it) => it.split(" ").map(Number));
      return points.slice(1).map(([x, y], at) => {
        const [fromX, fromY] = points[at];
        return { x: Math.min(x, fromX), y: Math.min(y, fromY), width: Math.abs(x - fromX), height: Math.abs(y - fromY) };
      });
    });
    const overlapping = things.filter(({ area }, at) => things.slice(0, at).some((it) => meet(it.area, area)));
    const crossed = things.filter(({ area }) => pieces.some((piece) => meet(piece, area)));
    const outside = things.filter(({ area }) => !holds(svg.viewBox.baseVal, area));
    const spilt = all("rect").filter((box) => [...(box.parentNode?.querySelectorAll("text") ?? [])].some((it) => !holds(box.getBBox(), it.getBBox())));
    const names = [...overlapping, ...crossed, ...outside].map((it) => it.name).concat(spilt.map((it) => it.parentNode?.textContent));
    return names.map((name) => `${svg.getAttribute("aria-label")}: ${name}`);
  });
}

/** Measures every diagram among `pages`, which must be at least `least`. */
async function assertLegible(/** @type {string} */ pages, /** @type {number} */ least) {
  const diagrams = readdirSync(pages).flatMap((name) => readFileSync(join(pages, name), "utf8").match(/<svg.*?<\/svg>/gs) ?? []);
  assert(diagrams.length >= least);
  const { page } = await open("part");
  for (let at = 0; at < diagrams.length; at += 200) {
    assert.deepEqual(await page.evaluate(faultsOf, diagrams.slice(at, at + 200)), []);
  }
}

test("nothing in a diagram overlaps", async () => {
  await assertLegible(works, 10);
  await assertLegible(site("step_draughting"), 200);
  const { page } = await open("part");
  const clash = '<svg viewBox="0 0 99 99" aria-label="it"><g><rect width="50" height="50"/></g><text class="label" x="9" y="20">over</text></svg>';
  assert.deepEqual(await page.evaluate(faultsOf, [clash]), ["it: over"]);
});

const corpus = process.env.EXPRESS_CORPUS;
test("nor in those of published schemas", { skip: !corpus && "needs the published files: set EXPRESS_CORPUS" }, async () => {
  await assertLegible(site(join(corpus ?? "", "schemas/long/ap242.exp")), 2000);
  await assertLegible(site(join(corpus ?? "", "schemas/long/ifc4.exp")), 800);
});
