// A game's page on a phone, with touches that go through Chromium's own input handling.

import assert from "node:assert/strict";
import { test } from "node:test";
import { PROBE, exported, headless, write } from "./desktop.js";
import { BITS, PHONE, PHONE_ON_ITS_SIDE, Tab } from "./rig.js";

const probePage = exported(write("probe.basm", PROBE));
const gamePage = exported("bun-voyage");

/**
 * @param {Tab} tab
 * @param {string} selector
 */
async function boxOf(tab, selector) {
  const box = await tab.page.locator(selector).boundingBox();
  assert.ok(box, selector);
  return { ...box, middle: { x: box.x + box.width / 2, y: box.y + box.height / 2 } };
}

for (const [way, phone] of Object.entries({ portrait: PHONE, landscape: PHONE_ON_ITS_SIDE })) {
  test(`in ${way}, a thumb slides over the d-pad while another presses buttons`, async (t) => {
    const tab = await Tab.open(t, probePage, phone);
    await tab.button("Play").tap();
    const browser = await tab.page.context().newCDPSession(tab.page);
    /** @type {(type: "touchStart" | "touchMove" | "touchEnd", ...places: {x: number, y: number}[]) => Promise<number>} */
    const touch = async (type, ...places) => {
      await browser.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: places.map((place, id) => ({ ...place, id })),
      });
      await tab.frames(2);
      return (await tab.probe()).pad1;
    };
    const [left, right, up, a, b, start, rewind] = await Promise.all(
      [".left", ".right", ".up", ".a", ".b", ".start", ".rewind"].map(async (part) => (await boxOf(tab, part)).middle),
    );
    assert.equal(await touch("touchStart", left), BITS.Left);
    assert.equal(await touch("touchMove", { x: right.x, y: up.y }), BITS.Right + BITS.Up);
    const pastTheEdge = { x: right.x + 60, y: right.y };
    assert.equal(await touch("touchMove", pastTheEdge), BITS.Right);
    assert.equal(await touch("touchStart", pastTheEdge, a), BITS.Right + BITS.A);
    assert.equal(
      await touch("touchMove", pastTheEdge, { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 }),
      BITS.Right + BITS.A + BITS.B,
    );
    assert.equal(await touch("touchMove", pastTheEdge, b), BITS.Right + BITS.B);
    assert.equal(await touch("touchEnd"), 0);
    assert.equal(await touch("touchStart", start), BITS.Start);
    await touch("touchEnd");

    await touch("touchStart", (await boxOf(tab, ".screen canvas")).middle);
    await touch("touchEnd");
    const { clicks, mouseX, frames } = await tab.probe();
    assert.ok(clicks === 1 && Math.abs(mouseX - 80) <= 1);
    await touch("touchStart", rewind);
    assert.equal((await tab.probe()).frames, frames - 4);
  });

  test(`in ${way}, every control is in view and off the picture`, async (t) => {
    const tab = await Tab.open(t, gamePage, phone);
    await tab.photograph(`${way}-start`);
    await tab.button("Play").tap();
    await tab.frames(90);
    await tab.photograph(`${way}-game`);
    const screen = await boxOf(tab, ".screen canvas");
    for (const part of [".dpad", ".face", ".start", ".select", ".rewind", ".menu button"]) {
      const { x, y, width, height } = await boxOf(tab, part);
      assert.ok(x >= 0 && y >= 0 && x + width <= phone.viewport.width && y + height <= phone.viewport.height, part);
      const isBeside = x + width <= screen.x || x >= screen.x + screen.width;
      assert.ok(isBeside || y + height <= screen.y || y >= screen.y + screen.height, part);
    }
    await tab.button("Menu").tap();
    await tab.shows("Paused");
    await tab.photograph(`${way}-menu`);
  });
}

test("a phone's keyboard types a line, and may rewrite it", async (t) => {
  const tab = await Tab.open(t, exported("nan"), PHONE);
  await tab.button("Play").tap();
  await tab.frames(30);
  const field = tab.page.getByLabel("Type a line");
  await field.tap();
  await field.fill("abff");
  await field.fill("abcd");
  await field.press("Enter");
  await tab.frames(60);
  await tab.photograph("portrait-typing");
  assert.equal(await tab.pixels(), headless("nan", '[(30, Text("abcd\\n"))]', 90).pixels);
});
