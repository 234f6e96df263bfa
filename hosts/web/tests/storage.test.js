// Saved data and Continue.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { PROBE, PROJECT, exported, write } from "./desktop.js";
import { Tab } from "./rig.js";

const firstBuild = exported(write("first/probe.basm", PROBE));
const secondBuild = exported(write("second/probe.basm", PROBE.replace("1 ; the build", "2")));
const sample = readFileSync(join(PROJECT, "tests/formats/browser-1.json"), "utf8");

/**
 * Adds records to the database, and returns all that it holds. In this JSON, bytes are `{"base64": …}`.
 * @param {Tab} tab
 */
function database(tab, additions = "{}") {
  return tab.page.evaluate(async (additions) => {
    /** @type {<T>(request: IDBRequest<T>) => Promise<T>} */
    const outcome = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const transaction = (await outcome(indexedDB.open("bakebox"))).transaction("records", "readwrite");
    const store = transaction.objectStore("records");
    const records = JSON.parse(additions, (_, value) =>
      value.base64 ? Uint8Array.from(atob(value.base64), (letter) => letter.charCodeAt(0)) : value,
    );
    for (const [key, record] of Object.entries(records)) store.put(record, key);
    const [keys, values] = await Promise.all([outcome(store.getAllKeys()), outcome(store.getAll())]);
    await new Promise((resolve) => (transaction.oncomplete = resolve));
    return JSON.stringify(Object.fromEntries(keys.map((key, index) => [key, values[index]])), (_, value) =>
      value instanceof Uint8Array ? { base64: btoa(String.fromCharCode(...value)) } : value,
    );
  }, additions);
}

/**
 * Presses A twice in ten frames.
 * @param {Tab} tab
 */
async function playALittle(tab) {
  await tab.choose("Play");
  await tab.tap("KeyZ");
  await tab.tap("KeyZ");
  await tab.frames(6);
}

/**
 * @param {Tab} tab
 * @param {string} label
 */
async function oneFrameAfter(tab, label) {
  await tab.choose(label);
  await tab.frames();
  const { frames, taps, saved, build } = await tab.probe();
  return { frames, taps, saved, build };
}

test("a page that is reloaded in play continues, and a run with no press replaces nothing", async (t) => {
  const tab = await Tab.open(t, firstBuild);
  await playALittle(tab);
  await tab.page.reload();
  assert.deepEqual(await oneFrameAfter(tab, "New game"), { frames: 1, taps: 0, saved: 2, build: 1 });
  await tab.page.reload();
  assert.deepEqual(await oneFrameAfter(tab, "Continue"), { frames: 11, taps: 2, saved: 2, build: 1 });
  await tab.tap("KeyT");
  await tab.page.reload();
  assert.equal((await oneFrameAfter(tab, "Continue")).frames, 11, "a crash replaces nothing either");
});

test("a page that is ended without warning loses under ten seconds", async (t) => {
  const tab = await Tab.open(t, firstBuild);
  await playALittle(tab);
  await tab.frames(600);
  assert.equal(Object.keys(JSON.parse(await database(tab))).length, 2);
});

test("after a new export, Continue plays the old build and says so", async (t) => {
  const tab = await Tab.open(t, firstBuild);
  await playALittle(tab);
  await tab.tap("Escape");
  await tab.go(secondBuild);
  await tab.shows("This game has changed");
  await tab.photograph("changed");
  assert.deepEqual(await oneFrameAfter(tab, "Continue"), { frames: 11, taps: 2, saved: 2, build: 1 });
  await tab.tap("KeyZ");
  await tab.page.reload();
  assert.deepEqual(await oneFrameAfter(tab, "Continue"), { frames: 14, taps: 3, saved: 3, build: 1 });
  await tab.tap("Escape");
  assert.deepEqual(await oneFrameAfter(tab, "Reset"), { frames: 1, taps: 0, saved: 3, build: 2 });
});

test("the sample of version 1 opens", async (t) => {
  const tab = await Tab.open(t, secondBuild);
  await database(tab, sample);
  await tab.page.reload();
  assert.deepEqual(await oneFrameAfter(tab, "Continue"), { frames: 11, taps: 2, saved: 2, build: 1 });
});

test("newer and damaged records are refused in words and left as they are", async (t) => {
  const records = JSON.parse(sample);
  const [continueKey, savedKey] = Object.keys(records);
  records[continueKey].version = 2;
  records[savedKey].data.base64 = btoa("(((");
  const tab = await Tab.open(t, firstBuild);
  await database(tab, JSON.stringify(records));
  await tab.page.reload();
  await tab.shows("The Continue does not open, and is left as it is: it needs a newer Bakebox");
  await tab.shows("The saved data does not open");
  await playALittle(tab);
  await tab.page.reload();
  assert.deepEqual(await oneFrameAfter(tab, "Continue"), { frames: 11, taps: 2, saved: 2, build: 1 });
  const stored = JSON.parse(await database(tab));
  assert.deepEqual([stored[continueKey], stored[savedKey]], Object.values(records));
});

test("a tab takes up what another has saved", async (t) => {
  const first = await Tab.open(t, firstBuild);
  await first.choose("Play");
  const second = await Tab.within(first.page.context(), firstBuild);
  await playALittle(second);
  await second.tap("Escape");
  await database(second);
  await first.page.evaluate(() => dispatchEvent(new Event("focus")));
  await database(first);
  await first.tap("KeyZ");
  assert.equal((await first.probe()).saved, 3);
});

test("a browser that denies storage plays on and says so", async (t) => {
  const page = write(
    "framed.html",
    `<iframe sandbox="allow-scripts" src="${firstBuild}" width="900" height="600"></iframe>`,
  );
  const tab = await Tab.open(t, firstBuild);
  await tab.page.goto(`file://${page}`);
  const frame = tab.page.frameLocator("iframe");
  await frame.getByText("This browser stores nothing here").waitFor();
  await frame.getByRole("button", { name: "Play" }).first().click();
  await tab.page.keyboard.press("KeyZ");
  const pixel = await frame.locator(".screen canvas").evaluate((canvas) => {
    for (let frame = 0; frame < 700; frame++) window.refresh(1000 / 60);
    return /** @type {HTMLCanvasElement} */ (canvas).getContext("2d")?.getImageData(4, 0, 1, 1).data.join();
  });
  assert.equal(pixel, "0,0,1,255");
});

test("a write that is refused is told of", async (t) => {
  const before = () => {
    IDBTransaction.prototype.commit = IDBTransaction.prototype.abort;
  };
  const tab = await Tab.open(t, firstBuild, { before });
  await playALittle(tab);
  await tab.frames(30);
  await tab.shows("The browser could not store your progress");
  assert.equal((await tab.probe()).saved, 2);
});
