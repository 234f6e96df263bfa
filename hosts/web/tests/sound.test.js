// What the page plays is what the desktop writes, with no gap. Chromium's own mixer renders it, off line.

import assert from "node:assert/strict";
import { test } from "node:test";
import { exported, headless, write } from "./desktop.js";
import { Tab } from "./rig.js";

const VOLUME = 0.8;

/** Runs in the page: a sound card whose clock follows the monitor's, in a phone's large steps. */
function connectSoundCard() {
  window.soundClockSpeed = 1;
  const card = new OfflineAudioContext(2, 27 * 48000, 48000);
  const currentTime = () => (Math.floor((window.now * 48 * window.soundClockSpeed) / 1024) * 1024) / 48000;
  window.soundCard = Object.defineProperties(card, { state: { value: "running" }, currentTime: { get: currentTime } });
  Object.assign(window, {
    AudioContext: function () {
      return card;
    },
  });
}

/**
 * All that was played, from its first sound, as the machine's samples.
 * @param {Tab} tab
 * @param {number} side 0 is the left.
 */
async function heard(tab, side = 0) {
  const base64 = await tab.page.evaluate(
    async ([volume, side]) => {
      const mixed = (await window.soundCard.startRendering()).getChannelData(side);
      const bytes = new Uint8Array(Int16Array.from(mixed, (level) => Math.round((level / volume) * 32768)).buffer);
      let text = "";
      for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
      return btoa(text);
    },
    [VOLUME, side],
  );
  return fromFirstSound(new Int16Array(new Uint8Array(Buffer.from(base64, "base64")).buffer));
}

/** @param {Int16Array} samples */
function fromFirstSound(samples) {
  const first = samples.findIndex((sample) => sample !== 0);
  return samples.subarray(first < 0 ? samples.length : first);
}

/**
 * @param {Int16Array} played
 * @param {Int16Array} expected
 */
function assertStartsWith(played, expected) {
  assert.ok(expected.length > 48000);
  const firstWrong = expected.findIndex((sample, index) => sample !== played[index]);
  assert.equal(firstWrong, -1);
}

test("a game played by its keys has the desktop's pixels and samples", async (t) => {
  const tab = await Tab.open(t, exported("bun-voyage"), { before: connectSoundCard });
  await tab.photograph("start");
  await tab.choose("Play");
  await tab.frames(60);
  await tab.tap("KeyZ");
  await tab.frames(58);
  await tab.tap("KeyZ");
  await tab.page.keyboard.down("ArrowRight");
  await tab.frames(178);
  const input =
    "[(60, PadDown(1, A)), (61, PadUp(1, A)), (120, PadDown(1, A)), (121, PadUp(1, A)), (122, PadDown(1, Right))]";
  const desktop = headless("bun-voyage", input, 300);
  assert.equal(await tab.pixels(), desktop.pixels);
  assertStartsWith(await heard(tab), fromFirstSound(desktop.samples));
  await tab.photograph("game");
  await tab.tap("Escape");
  await tab.photograph("menu");
});

const hum = write("hum.basm", "loop!\nsig %tone%, 0, 440, 10, 50\nsig %flush_frame%\nend!");

for (const [hertz, speed] of [
  [144, 1.004],
  [50, 0.996],
]) {
  test(`25 seconds at ${hertz} Hz have no gap, with a sound card's clock at ${speed}`, async (t) => {
    const tab = await Tab.open(t, exported(hum), { before: connectSoundCard });
    await tab.choose("Play");
    await tab.page.evaluate(
      ([hertz, speed]) => {
        window.soundClockSpeed = speed;
        for (let count = 0; count < hertz * 26; count++) window.refresh(1000 / hertz);
      },
      [hertz, speed],
    );
    assertStartsWith(await heard(tab), fromFirstSound(headless(hum, "[]", 25 * 60).samples));
  });
}

test("a sound on the right is heard only there", async (t) => {
  const page = exported(write("right.basm", "sig %tone_pan%, 0, PAN_RIGHT\nsig %tone%, 0, 440, 60, 50"));
  const peaks = [];
  for (const side of [0, 1]) {
    const tab = await Tab.open(t, page, { before: connectSoundCard });
    await tab.choose("Play");
    await tab.frames(30);
    peaks.push((await heard(tab, side)).reduce((peak, sample) => Math.max(peak, sample), 0));
  }
  assert.ok(peaks[0] === 0 && peaks[1] > 4500, `${peaks}`);
});

test("the menu switches the sound off", async (t) => {
  const tab = await Tab.open(t, exported(hum), { before: connectSoundCard });
  await tab.choose("Play");
  await tab.tap("Escape");
  await tab.choose("Sound");
  await tab.choose("Resume");
  await tab.frames(60);
  assert.equal((await heard(tab)).length, 0);
});
