// Opens exported pages in Chromium. The tests give each page its refreshes, so a busy machine changes nothing.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { TARGET, digest } from "./desktop.js";

/** @import { TestContext } from "node:test" */
/** @import { BrowserContextOptions, BrowserContext, Page } from "playwright-core" */

export const PHONE = { viewport: { width: 390, height: 750 }, deviceScaleFactor: 3, hasTouch: true, isMobile: true };
export const PHONE_ON_ITS_SIDE = { ...PHONE, viewport: { width: 800, height: 360 } };
/** The sums that `%poll_input%` gives. */
export const BITS = { Up: 1, Down: 2, Left: 4, Right: 8, A: 16, B: 32, X: 64, Y: 128, Start: 256, Select: 512 };
const PROBED = [
  "frames",
  "pad1",
  "pad2",
  "taps",
  "saved",
  "mouseX",
  "mouseY",
  "clicks",
  "keyK",
  "build",
  "stick",
  "trigger",
  "wheel",
  "typed",
];
const PATIENCE_MS = 120000;

const browser = await chromium.launch({
  executablePath:
    process.env.CHROMIUM ?? execSync("command -v chromium || command -v chromium-browser").toString().trim(),
  args: ["--disable-gpu", "--disable-quic"],
});
after(() => browser.close());

/** Runs in the page before its own scripts. Seed 0 is that of a headless run. */
function takeOverTime() {
  /** @type {FrameRequestCallback[]} */
  let waiting = [];
  window.now = 0;
  window.requestAnimationFrame = (callback) => waiting.push(callback);
  performance.now = () => window.now;
  window.refresh = (milliseconds) => {
    window.now += milliseconds;
    const due = waiting;
    waiting = [];
    for (const callback of due) callback(window.now);
  };
  crypto.getRandomValues = (array) => array;
  // A sound card's clock would bend the game's speed.
  Object.assign(window, { AudioContext: undefined });
}

export class Tab {
  /** @param {Page} page */
  constructor(page) {
    this.page = page;
  }

  /**
   * Opens a page in a new profile. The test fails if the page throws, or asks for anything but itself.
   * @param {TestContext} test
   * @param {string} file A path, or an address on this machine.
   * @param {BrowserContextOptions & {before?: () => void}} options `before` runs in the page first.
   */
  static async open(test, file, { before, ...options } = {}) {
    const context = await browser.newContext(options);
    context.setDefaultTimeout(PATIENCE_MS);
    /** @type {string[]} */
    const troubles = [];
    context.on("weberror", (error) => troubles.push(String(error.error().stack)));
    context.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
    context.on("request", (request) => {
      if (!request.isNavigationRequest() && !request.url().startsWith("data:")) troubles.push(request.url());
    });
    test.after(async () => {
      await context.close();
      assert.deepEqual(troubles, []);
    });
    await context.addInitScript(`(${takeOverTime})(); (${before ?? (() => {})})();`);
    return Tab.within(context, file);
  }

  /**
   * @param {BrowserContext} context
   * @param {string} file
   */
  static async within(context, file) {
    const tab = new Tab(await context.newPage());
    await tab.go(file);
    return tab;
  }

  /** @param {string} file */
  async go(file) {
    await this.page.goto(file.startsWith("http:") ? file : pathToFileURL(file).href);
    await this.page.locator(".panel, .slice").first().waitFor();
  }

  /** @param {string} label */
  button(label) {
    return this.page.locator("button:visible", { hasText: label }).last();
  }

  /** @param {string} label */
  async choose(label) {
    await this.button(label).click();
  }

  /** @param {string} text */
  async shows(text) {
    await this.page.getByText(text).filter({ visible: true }).first().waitFor();
  }

  /** Lets a 60 Hz monitor refresh. */
  async frames(count = 1) {
    await this.page.evaluate((count) => {
      for (let frame = 0; frame < count; frame++) window.refresh(1000 / 60);
    }, count);
  }

  /**
   * Holds a key for one frame, and lets another pass.
   * @param {string} key
   */
  async tap(key) {
    await this.page.keyboard.down(key);
    await this.frames();
    await this.page.keyboard.up(key);
    await this.frames();
  }

  /** @param {number} [length] How many bytes of red, green, blue and alpha. */
  async #screen(length) {
    const text = await this.page.locator(".screen canvas").evaluate((element, length) => {
      const canvas = /** @type {HTMLCanvasElement} */ (element);
      return canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data.slice(0, length).join();
    }, length);
    return Buffer.from(String(text).split(",").map(Number));
  }

  async pixels() {
    return digest(await this.#screen());
  }

  /** What probe.basm shows. */
  async probe() {
    const screen = await this.#screen(4 * PROBED.length);
    return Object.fromEntries(PROBED.map((name, index) => [name, screen.readUIntBE(4 * index, 3)]));
  }

  /**
   * Leaves a picture for a person to look at.
   * @param {string} name
   */
  async photograph(name) {
    await this.page.screenshot({ path: join(TARGET, `web/screenshots/${name}.png`) });
  }
}
