// A game's page, with a keyboard, a mouse and gamepads.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { boundTo, pressedBy } from "../page/input/bindings.js";
import { codeAt } from "../page/input/key-codes.js";
import { PROBE, PROJECT, exported, headless, write } from "./desktop.js";
import { BITS, Tab } from "./rig.js";

/** @import { TestContext } from "node:test" */
/** @import { Button } from "../page/machine.js" */

const probePage = exported(write("probe.basm", PROBE));

/**
 * @param {TestContext} t
 * @param {string} page
 * @param {() => void} [before]
 */
async function playing(t, page = probePage, before) {
  const tab = await Tab.open(t, page, { before });
  await tab.page.keyboard.press("Enter");
  return tab;
}

test("the bindings are those of the desktop's default settings", () => {
  const settings = readFileSync(join(PROJECT, "config/default.ron"), "utf8").split("profiles:")[0];
  const tables = [...settings.matchAll(/(keyboard|pad_keys): \{(.*?)\}/gs)];
  assert.equal(tables.length, 4);
  for (const [index, [, kind, table]] of tables.entries()) {
    const player = 1 + Math.floor(index / 2);
    for (const [, button, keys] of table.matchAll(/(\w+): \[(.*?)\]/g)) {
      for (const key of keys.split(", ")) {
        if (kind === "keyboard") assert.deepEqual(boundTo(key), [["pad", player, button]]);
        else assert.deepEqual(pressedBy(player, /** @type {Button} */ (button))[0], ["key", codeAt(key)]);
      }
    }
  }
  const keys = ["KeyA", "Digit7", "Enter", "ArrowRight", "ArrowUp", "F1", "ShiftLeft", "Numpad0"];
  assert.deepEqual(keys.map(codeAt), [97, 55, 13, 1073741903, 1073741906, 1073741882, 1073742049, 1073741922]);
});

test("keys and the mouse reach the game", async (t) => {
  const tab = await playing(t);
  const { keyboard, mouse } = tab.page;
  for (const key of ["ArrowLeft", "KeyZ", "Space", "KeyD", "KeyK"]) await keyboard.down(key);
  await keyboard.up("Space");
  // The screen is 160 by 100, seven times as large, in the middle of 1280 by 720.
  await mouse.click(80 + 7 * 30, 10 + 7 * 99);
  await tab.frames();
  const { pad1, pad2, keyK, mouseX, mouseY, clicks } = await tab.probe();
  assert.deepEqual([pad1, pad2, keyK, mouseX, mouseY, clicks], [BITS.Left + BITS.A, BITS.Right, 1, 30, 99, 1]);

  await tab.page.evaluate(() => dispatchEvent(new Event("blur")));
  await tab.frames();
  assert.equal((await tab.probe()).pad1, 0);
});

test("any monitor gives 60 frames a second, and a stall is not made up for", async (t) => {
  const tab = await playing(t);
  await tab.frames();
  for (const hertz of [24, 30, 50, 59.94, 60, 75, 120, 144, 240]) {
    const before = (await tab.probe()).frames;
    await tab.page.evaluate((hertz) => {
      for (let count = 0; count < Math.round(hertz * 5); count++) window.refresh(1000 / hertz + (count % 2 ? 1 : -1));
    }, hertz);
    assert.ok(Math.abs((await tab.probe()).frames - before - 300) <= 1, `${hertz} Hz`);
  }
  const before = (await tab.probe()).frames;
  await tab.page.evaluate(() => window.refresh(60000));
  assert.ok((await tab.probe()).frames - before <= 8);
});

test("the menu stops the game, and rewinds, resets and fills the monitor", async (t) => {
  const tab = await playing(t);
  await tab.frames(198);
  await tab.tap("KeyZ");
  await tab.tap("Escape");
  assert.equal((await tab.probe()).frames, 200);
  await tab.tap("ArrowDown");
  await tab.tap("Enter");
  const { frames, taps } = await tab.probe();
  assert.deepEqual([frames, taps], [140, 0]);
  await tab.choose("Reset");
  await tab.frames(3);
  const afresh = await tab.probe();
  assert.deepEqual([afresh.frames, afresh.saved], [3, 1]);
  await tab.tap("Escape");
  await tab.choose("Fullscreen");
  await tab.page.locator(":fullscreen").waitFor({ state: "attached" });
});

test("F1 rewinds, and a key that was down back then is let go", async (t) => {
  const tab = await playing(t);
  const { keyboard } = tab.page;
  await keyboard.down("ArrowRight");
  await tab.frames(50);
  await keyboard.up("ArrowRight");
  await tab.frames(10);
  await keyboard.down("F1");
  await tab.frames(10);
  await keyboard.up("F1");
  await tab.frames();
  const { frames, pad1 } = await tab.probe();
  assert.deepEqual([frames, pad1], [41, 0]);
});

test("a fault shows its message, and can be rewound", async (t) => {
  const tab = await playing(t);
  await tab.frames(100);
  await tab.tap("KeyT");
  await tab.shows("The game has crashed");
  await tab.shows("`ret` at instruction");
  await tab.photograph("fault");
  await tab.page.keyboard.press("Enter");
  await tab.choose("Resume");
  await tab.frames(4);
  assert.equal((await tab.probe()).frames, 45);
});

test("a program that pauses wakes once for a bound key", async (t) => {
  const source = "var! wakes = 0\nloop!\nsig %clear%, wakes\nsig %flush_frame%\npause\nadd wakes, 1\nend!";
  const tab = await playing(t, exported(write("pause.basm", source)));
  await tab.frames(30);
  await tab.page.keyboard.down("KeyZ");
  await tab.frames(30);
  assert.equal((await tab.probe()).frames, 1);
});

test("an ASMX program reads a typed line", async (t) => {
  const tab = await playing(t, exported("nan"));
  await tab.frames(30);
  await tab.page.keyboard.type("abx");
  for (const key of ["Backspace", "c", "d", "Enter"]) await tab.page.keyboard.press(key);
  await tab.frames(60);
  assert.equal(await tab.pixels(), headless("nan", '[(30, Text("abcd\\n"))]', 90).pixels);
  assert.notEqual(await tab.pixels(), headless("nan", "[]", 90).pixels);
});

/** Runs in the page: Chromium cannot be given a pad from outside. */
function plugInTwoPads() {
  window.rumbles = [];
  window.pads = [0, 1].map((index) => ({
    index,
    axes: [0, 0],
    buttons: Array.from({ length: 17 }, () => ({ pressed: false })),
    vibrationActuator: {
      playEffect: async (/** @type {string} */ _, /** @type {object} */ how) => window.rumbles.push(how),
    },
  }));
  Object.assign(navigator, { getGamepads: () => window.pads });
}

test("gamepads start a game, play it, shake, and work the menu", async (t) => {
  const tab = await Tab.open(t, probePage, { before: plugInTwoPads });
  /** @type {(pad: number, buttons: number[], axes?: number[]) => Promise<Record<string, number>>} */
  const hold = async (pad, buttons, axes = [0, 0]) => {
    const state = { axes, buttons: Array.from({ length: 17 }, (_, place) => ({ pressed: buttons.includes(place) })) };
    await tab.page.evaluate(({ pad, state }) => void Object.assign(window.pads[pad] ?? {}, state), { pad, state });
    await tab.frames(2);
    return tab.probe();
  };
  assert.equal((await hold(0, [0])).taps, 0, "the press that chose Play is not the game's");
  await hold(0, []);
  assert.equal((await hold(0, [0, 12])).pad1, BITS.A + BITS.Up);
  assert.deepEqual(await tab.page.evaluate(() => window.rumbles), [
    { duration: 500, strongMagnitude: 0.5, weakMagnitude: 0.5 },
  ]);
  assert.equal((await hold(1, [], [0.9, 0.2])).pad2, BITS.Right);

  await tab.page.evaluate(() => (window.pads[0] = null));
  const unplugged = await hold(1, [1]);
  assert.deepEqual([unplugged.pad1, unplugged.pad2], [0, BITS.B]);

  await hold(1, [8, 9]);
  await tab.shows("Paused");
  await hold(1, []);
  const resumed = await hold(1, [1]);
  assert.deepEqual([resumed.frames - unplugged.frames, resumed.pad2], [2, 0]);
});

test("sticks and triggers are analog, and rest once their pad is gone", async (t) => {
  const tab = await playing(t, probePage, plugInTwoPads);
  const buttons = Array.from({ length: 17 }, (_, place) => ({ pressed: false, value: place === 7 ? 0.55 : 0 }));
  const state = { mapping: "standard", axes: [0, 0, 0, -0.35], buttons };
  await tab.page.evaluate((state) => void Object.assign(window.pads[0] ?? {}, state), state);
  await tab.frames(2);
  const held = await tab.probe();
  assert.deepEqual([held.stick, held.trigger], [100 - 25, 50]);
  await tab.page.evaluate(() => (window.pads[0] = null));
  await tab.frames(2);
  const unplugged = await tab.probe();
  assert.deepEqual([unplugged.stick, unplugged.trigger], [100, 0]);
});

test("the wheel and typing reach the game", async (t) => {
  const tab = await playing(t);
  await tab.page.locator(".screen canvas").hover();
  for (const pixels of [-120, -60, -60, -240, 100]) {
    await tab.page.evaluate(() => {
      window.scrolled = new Promise((resolve) => addEventListener("wheel", () => resolve(), { once: true }));
    });
    await tab.page.mouse.wheel(0, pixels);
    await tab.page.evaluate(() => window.scrolled);
  }
  await tab.page.keyboard.press("Shift+KeyB");
  await tab.frames(2);
  const { wheel, typed } = await tab.probe();
  assert.deepEqual([wheel, typed], [100 + 3, 66]);
});
