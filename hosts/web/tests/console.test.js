// The whole console as a page.

import assert from "node:assert/strict";
import { test } from "node:test";
import { PROBE, bakebox, bundledGames, exported, headless, write } from "./desktop.js";
import { PHONE, Tab } from "./rig.js";

const consolePage = exported();
const games = bundledGames();

/**
 * Drops a file as the desktop's file manager would.
 * @param {Tab} tab
 * @param {string} file
 */
async function drop(tab, file) {
  const browser = await tab.page.context().newCDPSession(tab.page);
  const data = { items: [], files: [file], dragOperationsMask: 1 };
  for (const type of /** @type {const} */ (["dragEnter", "dragOver", "drop"])) {
    await browser.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
  }
}

test("the shelf has every bundled game, and is worked by keys", async (t) => {
  const tab = await Tab.open(t, consolePage);
  assert.equal(await tab.page.locator(".slice").count(), games.length);
  await tab.tap("ArrowRight");
  await tab.tap("Enter");
  await tab.choose("Play");
  await tab.frames(60);
  assert.equal(await tab.pixels(), headless(games[1], "[]", 60).pixels);
  await tab.tap("KeyZ");
  await tab.tap("Escape");
  await tab.choose("Back to the shelf");
  await tab.page.locator(".slice:focus", { hasText: "Continue" }).waitFor();
  await tab.photograph("shelf");
});

test("the shelf fits a phone", async (t) => {
  const tab = await Tab.open(t, consolePage, PHONE);
  await tab.photograph("portrait-shelf");
  await tab.page.locator(".slice").last().tap();
  await tab.button("Play").tap();
  await tab.frames(60);
  assert.equal(await tab.pixels(), headless(games[games.length - 1], "[]", 60).pixels);
});

test("dropped source plays, survives a bad drop, and is on the shelf next time", async (t) => {
  const tab = await Tab.open(t, consolePage);
  await drop(tab, write("probe.basm", PROBE));
  await tab.choose("Play");
  await tab.tap("KeyZ");
  await drop(tab, write("wrong.basm", "psuh $st, 1"));
  await tab.shows("wrong.basm:1:1");
  await tab.choose("OK");
  await drop(tab, write("game/cart.ron", "()").replace("cart.ron", ""));
  await tab.shows("If it is a game's folder, pack it");
  await tab.choose("OK");
  await tab.frames(3);
  await tab.page.reload();
  await tab.choose("probe");
  await tab.page.locator(".panel").getByText("Continue").click();
  await tab.frames();
  const { frames, taps } = await tab.probe();
  assert.deepEqual([frames, taps], [6, 1]);
});

test("a packed cartridge opens from the browser's dialog", async (t) => {
  const packed = write("mine.bakebox", "");
  bakebox(["build", write("mine.basm", PROBE), "-o", packed]);
  const tab = await Tab.open(t, consolePage);
  const [chooser] = await Promise.all([tab.page.waitForEvent("filechooser"), tab.choose("Open a file")]);
  await chooser.setFiles(packed);
  await tab.choose("Play");
  await tab.frames(7);
  assert.equal((await tab.probe()).frames, 7);
});
