// `bakebox export`, and what a page holds.

import assert from "node:assert/strict";
import { once } from "node:events";
import { cpSync, existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { BAKEBOX, PROBE, TARGET, bakebox, exported, folder, write } from "./desktop.js";
import { Tab } from "./rig.js";

/** @import { AddressInfo } from "node:net" */

test("besides its cartridges a game's page is under 1 MB, and the compilers add under 400 kB", () => {
  const limits = new Map([
    [exported("paddles"), 1e6],
    [exported(), 1.4e6],
  ]);
  for (const [page, limit] of limits) {
    const cartridges = readFileSync(page, "utf8").split('id="cartridges">')[1].split("<")[0];
    assert.ok(statSync(page).size - cartridges.length < limit);
  }
});

test("the player is found in each package's place, and its lack names the remedy", () => {
  const executable = join(folder, "usr/bin/bakebox");
  cpSync(BAKEBOX, executable);
  assert.throws(() => bakebox(["export"], executable), /lacks the browser's player.*scripts\/build-web --install/);
  for (const place of ["usr/bin", "usr/share/bakebox", "usr/Resources", "data/bakebox"]) {
    const player = join(folder, place, "bakebox-player.wasm");
    cpSync(join(TARGET, "web/bakebox-player.wasm"), player);
    bakebox(["export"], executable);
    assert.ok(existsSync(join(folder, "bakebox.html")), place);
    for (const file of [player, join(folder, "bakebox.html")]) rmSync(file);
  }
});

test("the whole console is only ever a page", () => {
  assert.throws(() => bakebox(["export", "-o", "console.exe"]), /name a game, or end the name in .html/);
});

test("a page plays from a static host, with one request", async (t) => {
  const page = readFileSync(exported(write("probe.basm", PROBE)));
  /** @type {(string | undefined)[]} */
  const asked = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    response.setHeader("Content-Type", "text/html").end(page);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  const tab = await Tab.open(t, `http://127.0.0.1:${/** @type {AddressInfo} */ (server.address()).port}/game.html`);
  await tab.choose("Play");
  await tab.frames(5);
  assert.deepEqual([(await tab.probe()).frames, asked], [5, ["/game.html"]]);
});

test("all that a cartridge says stays text", async (t) => {
  const text = `</title></script>"'><b id=made>&amp;{{boot}}`;
  const quoted = JSON.stringify(text);
  write("odd/main.basm", PROBE);
  write(
    "odd/cart.ron",
    `(title: ${quoted}, author: ${quoted}, description: ${quoted}, controls: [(${quoted}, ${quoted})])`,
  );
  const { page } = await Tab.open(t, exported("odd"));
  assert.equal(await page.title(), text);
  assert.equal(await page.locator("meta[name=description]").getAttribute("content"), text);
  assert.deepEqual(await page.locator("h1, h2, dt, dd").allTextContents(), Array(4).fill(text));
  assert.equal(await page.locator("#made").count(), 0);
});
