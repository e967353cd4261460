// `ll1 play` in Chromium. `LL1` names the command, and `CHROMIUM` the browser.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
after(() => browser.close());

/**
 * @param {import("node:test").TestContext} context
 * @param {string[]} args
 */
async function serve(context, args) {
  const server = spawn(process.env.LL1 ?? "../../../target/debug/ll1", ["play", "--time-limit", "120", ...args]);
  context.after(() => server.kill());
  return { server, url: String(await once(server.stdout, "data")).trim() };
}

/**
 * A page on a server of its own. The test fails if the page throws, breaks its policy, or asks anyone else.
 * @param {import("node:test").TestContext} context
 * @param {string[]} args
 */
async function play(context, ...args) {
  const { server, url } = await serve(context, ["--port", "0", ...args]);
  const page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
  page.on("request", (request) => request.url().replace("blob:", "").startsWith(url) || faults.push(request.url()));
  page.setDefaultTimeout(120_000);
  context.after(() => page.close().then(() => assert.deepEqual(faults, [])));
  await page.goto(url);
  await settled(page);
  return { page, server, url };
}

/** @param {Page} page */
function settled(page) {
  return page.waitForFunction(() => document.querySelector("#view > *") && !document.body.ariaBusy);
}

/**
 * The text of each match, once the page has its answers.
 * @param {Page} page
 * @param {string} selector
 */
async function texts(page, selector) {
  await settled(page);
  return (await page.locator(selector).allTextContents()).map((text) => text.trim());
}

test("the tree and the text point at each other", async (context) => {
  const { page } = await play(context);
  await page.fill("#input", "// é😀\nprint 1 + 2 * x;");
  await settled(page);
  await page.getByRole("treeitem", { name: "Product" }).click();
  assert.equal((await texts(page, "#input-pane .lit")).join(""), "2*x");
  await page.focus("#input");
  for (const key of ["Control+End", "ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
  await page.locator("[role=treeitem][aria-selected=true]", { hasText: "Namex" }).waitFor();
  await page.click("#tokens");
  assert.deepEqual(await texts(page, "[role=option] .text"), ["print", "1", "+", "2", "*", "x", ";"]);
});

test("it answers as you type, and a repair mends the input", async (context) => {
  const { page } = await play(context);
  await page.fill("#input", "");
  await page.keyboard.type("print (1 + 2;");
  assert.match((await texts(page, "#input-problems .message"))[0], /1:13.*found ;/);
  await page.getByRole("button", { name: "Insert )" }).click();
  assert.equal(await page.inputValue("#input"), "print (1 + 2);");
  assert.deepEqual(await texts(page, "#input-status"), ["no errors"]);
  await page.keyboard.press("Control+z");
  assert.equal(await page.inputValue("#input"), "print (1 + 2;");
});

test("a conflict has its example and a fix", async (context) => {
  const { page } = await play(context);
  await page.selectOption("#starter", { label: "A conflict to mend" });
  assert.deepEqual(await texts(page, ".example"), ["if a then if a then do a else do a"]);
  await page.click("#table");
  assert.equal((await texts(page, "td.shared")).length, 1);
  await page.click("#grammar-problems .fix");
  assert.match(await page.inputValue("#grammar"), /#\[greedy\] \("else" statement\)\?/);
  assert.deepEqual(await texts(page, ".status"), ["no errors", "no errors"]);
});

test("what order settles is shown, in the input and in the grammar", async (context) => {
  const { page } = await play(context);
  const rules = 'pub list = item+ % ","; item = Name | sum; sum = (Name | "<b>")+ % "+" | "<b>";';
  await page.fill("#grammar", `#[ordered] grammar g; skip " "; token Name = r"[a-zé😀]+";\n${rules}`);
  await page.fill("#input", "é😀, a + b, c");
  await page.click("#ambiguities");
  assert.deepEqual(await texts(page, ".summary"), ["order settles 1 choice at 2 places", "order settles 2 choices"]);
  assert.deepEqual((await texts(page, "#places .note")).slice(-2), [
    "with Name: • ⟨item: é😀⟩",
    "with sum: • ⟨sum: é😀⟩",
  ]);
  assert.deepEqual(await texts(page, "#choices .example"), ["a", "<b>"]);
  assert.equal(await page.locator("#view b").count(), 0);

  /** @param {string} id */
  const selected = (id) =>
    page.locator(id).evaluate((/** @type {HTMLTextAreaElement} */ it) => [it.selectionStart, it.selectionEnd]);
  await page.locator("#places .spots button", { hasText: "• c" }).click();
  assert.deepEqual(await selected("#input"), [12, 13]);
  await page.click("#places .place");
  assert.equal((await page.inputValue("#grammar")).slice(...(await selected("#grammar"))), "Name");

  await page.fill("#input", "a +");
  assert.deepEqual(await texts(page, "#places .summary, .spots"), ["the input was not searched: it has errors"]);
  await page.fill("#grammar", "a = b;");
  assert.deepEqual(await texts(page, "#view"), ["Mend the grammar to see this."]);
});

test("a class gets the textbook's sets, table and steps", async (context) => {
  const { page } = await play(context);
  await page.selectOption("#starter", { label: "A textbook's expressions" });
  await page.click("#sets");
  assert.deepEqual(await texts(page, "tbody tr:nth-child(4) > *"), ["T'", "*  ε", "+  )  $"]);
  await page.click("#steps");
  await settled(page);
  await page.getByRole("button", { name: "Start" }).click();
  for (let step = 0; step < 5; step++) await page.getByRole("button", { name: "Next" }).click();
  assert.deepEqual(await texts(page, ".chips, .action, tr.current th, th.current, td.lit"), [
    "E'$",
    "+id*id$",
    "E' → + T E'",
    "+",
    "E'",
    "+ T E'",
  ]);
  await page.fill("#input", "id + )");
  await settled(page);
  await page.getByRole("button", { name: "End" }).click();
  assert.deepEqual(await texts(page, ".action, td.lit"), ["error: the table has only ( id", ""]);

  await page.fill("#grammar", "E -> E + id | id");
  await page.click("#table");
  assert.equal((await texts(page, "td.shared")).length, 1);
  await page.check("#rewritten");
  assert.deepEqual([await texts(page, "tbody th"), await texts(page, "td.shared")], [["E", "E'"], []]);
});

test("every example parses its input, and has each view", async (context) => {
  const { page } = await play(context);
  const titles = (await texts(page, "#starter option")).filter((title) => !title.includes("conflict"));
  assert.ok(titles.includes("Java") && titles.length >= 10);
  for (const label of titles) {
    await page.selectOption("#starter", { label });
    for (const [tab, part] of Object.entries({
      tree: "[role=treeitem]",
      tokens: "[role=option]",
      sets: "td",
      table: ".entry",
      diagrams: "svg",
      steps: ".lit",
    })) {
      await page.click(`#${tab}`);
      assert.notEqual((await texts(page, `#view ${part}`)).length, 0, `${label}: ${tab}`);
      assert.ok((await page.locator("#view *").count()) < 30_000, `${label}: ${tab} is too large to be quick`);
    }
    await page.getByRole("button", { name: "End" }).click();
    assert.deepEqual(
      await texts(page, ".status, .chips, .action"),
      ["no errors", "no errors", "$", "$", "accept"],
      label,
    );
    await page.getByRole("button", { name: "Start" }).click();
  }
});

test("a reload loses nothing, nor does another example", async (context) => {
  const { page } = await play(context);
  const grammar = 'pub a = "é"; pub b = "y";';
  await page.selectOption("#starter", { label: "JSON" });
  await page.fill("#grammar", grammar);
  await page.fill("#input", "y");
  await page.selectOption("#rule", "b");
  await page.click("#tokens");
  await page.selectOption("#starter", { label: "A calculator" });
  await page.selectOption("#starter", { label: "JSON" });
  await page.reload();
  assert.deepEqual(await texts(page, "#input-status, [role=option] .text"), ["no errors", "y"]);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  assert.deepEqual([download.suggestedFilename(), readFileSync(await download.path(), "utf8")], ["json.ll1", grammar]);
  page.once("dialog", (dialog) => dialog.accept());
  await page.click("#reset");
  assert.match(await page.inputValue("#grammar"), /token String/);
});

test("a file that has changed on disk is shown, and the old draft stays", async (context) => {
  const folder = mkdtempSync(join(tmpdir(), "play-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "g.ll1");
  writeFileSync(file, '\ufeffa = "x";\r\n');
  const { page, server, url } = await play(context, file);
  await page.fill("#grammar", 'a = "draft";');
  await settled(page);
  server.kill();
  await once(server, "exit");
  await page.fill("#input", "draft");
  assert.match((await texts(page, "#refusal"))[0], /does not answer/);
  assert.equal(readFileSync(file, "utf8"), '\ufeffa = "x";\r\n');
  writeFileSync(file, 'a = "new";');
  await serve(context, [file, "--port", new URL(url).port]);
  await page.reload();
  await settled(page);
  assert.equal(await page.inputValue("#grammar"), 'a = "new";');
  await page.selectOption("#starter", String(await page.locator("optgroup option").getAttribute("value")));
  assert.equal(await page.inputValue("#grammar"), 'a = "draft";');
});

test("the keyboard reaches everything, in light and in dark", async (context) => {
  const { page } = await play(context);
  const stops = [];
  for (let stop = 0; stop < 9; stop++) {
    await page.keyboard.press("Tab");
    stops.push(await page.evaluate(() => document.activeElement?.id || document.activeElement?.role));
  }
  assert.deepEqual(stops, ["starter", "reset", "theme", "notation", "download", "grammar", "input", "tree", "tree"]);
  for (const key of ["Home", "ArrowDown", "ArrowLeft", "ArrowDown"]) await page.keyboard.press(key);
  assert.deepEqual(await texts(page, "[role=treeitem][aria-selected=true]"), ["▾Print"]);
  for (const key of ["Shift+Tab", "ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
  assert.deepEqual(await texts(page, "[role=tab][aria-selected=true], .count"), ["Steps", "1 of 47"]);

  const isDark = () => page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)) < 128);
  assert.equal(await isDark(), false);
  await page.emulateMedia({ colorScheme: "dark" });
  assert.equal(await isDark(), true);
  await page.selectOption("#theme", "light");
  assert.equal(await isDark(), false);
});

test("markup in a grammar or an input stays text", async (context) => {
  const { page } = await play(context);
  const markup = "</text></svg><marquee>&amp;";
  await page.fill("#grammar", `#[label("${markup}")] token T = r"x+"; a = !("${markup}" T) "${markup}"+ | T;`);
  await page.fill("#input", `${markup}<marquee>`);
  for (const tab of ["tree", "tokens", "steps", "sets", "table", "diagrams"]) {
    await page.click(`#${tab}`);
    assert.ok((await texts(page, "#view"))[0].includes(markup), tab);
    assert.equal(await page.locator("marquee").count(), 0, tab);
  }
});

test("too much text is refused, and the page goes on", async (context) => {
  const { page } = await play(context);
  await page.fill("#input", "x".repeat(1_100_000));
  assert.match((await texts(page, "#refusal"))[0], /1 MiB/);
  await page.fill("#input", "print 1;");
  assert.deepEqual(await texts(page, "#refusal, #input-status"), ["", "no errors"]);
});
