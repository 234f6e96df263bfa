// The modules, taken out of exported pages, give the desktop's results. Their pointers are half as wide.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { Machine, Refusal } from "../page/machine.js";
import { packedCartridges, unpackModule } from "../page/payload.js";
import { PROJECT, bundledGames, digest, exported, headless } from "./desktop.js";

/** @import { Button } from "../page/machine.js" */

const FRAMES = 2400;

// Node has no canvas.
Object.assign(globalThis, {
  ImageData: class {
    /** @param {Uint8ClampedArray} data */
    constructor(data) {
      this.data = data;
    }
  },
});
crypto.getRandomValues = (array) => array;

/** @param {string} page */
async function partsOf(page) {
  const html = readFileSync(page, "utf8");
  /** @param {string} id */
  const getElementById = (id) => ({ textContent: html.split(`id="${id}">`)[1].split("<")[0] });
  Object.assign(globalThis, { document: { getElementById } });
  const { instance } = await WebAssembly.instantiate(await unpackModule());
  return { machine: new Machine(instance), cartridge: packedCartridges()[0] };
}

/** Presses for the games that have no playthrough. */
const MASHING = Array.from({ length: 100 }, (_, turn) => {
  const button = ["A", "Left", "B", "Up", "X", "Right", "Down"][turn % 7];
  return `(${turn * 20}, PadDown(1, ${button})), (${turn * 20 + 9}, PadUp(1, ${button})),`;
});

/** It collects garbage many times, and a reference to a string does not fit a pointer here. */
const YEAST_GAME = join(PROJECT, "examples/yeast/sugar-drift.yeast");

/** @param {string} game */
function inputFor(game) {
  if (["nan", "simmer", "spunsugar", YEAST_GAME].includes(game)) return `[${MASHING.join("")}]`;
  return readFileSync(join(PROJECT, `tests/playthroughs/${game}.ron`), "utf8");
}

/**
 * @param {Machine} machine
 * @param {string} input The text of an input file.
 * @param {number} frames
 */
function play(machine, input, frames) {
  const events = [...input.matchAll(/\((\d+), *([A-Za-z]+?)(Down|Up|Move)\((\w+)(?:, *(\w+))?\)\)/g)];
  const sound = [];
  for (let frame = 0; frame < frames; frame++) {
    for (const [, , device, change, first, second] of events.filter(([, at]) => Number(at) === frame)) {
      const isDown = change === "Down";
      if (change === "Move") machine.point(Number(first), Number(second));
      else if (device === "Key") machine.move(["key", Number(first)], isDown);
      else if (device === "Mouse") machine.move(["mouse", ["Left", "Middle", "Right"].indexOf(first)], isDown);
      else machine.move(["pad", Number(first), /** @type {Button} */ (second)], isDown);
    }
    const { samples } = machine.step();
    // A headless run writes the mean of the two sides.
    const mono = samples.filter((_, at) => at % 2 === 0).map((left, at) => (left + samples[2 * at + 1]) / 2);
    sound.push(new Uint8Array(mono.buffer));
  }
  return Buffer.concat(sound);
}

for (const game of [...bundledGames(), YEAST_GAME]) {
  test(`${basename(game)} has the desktop's pixels and samples`, async () => {
    const { machine, cartridge } = await partsOf(exported(game));
    machine.start(machine.read(cartridge));
    const sound = play(machine, inputFor(game), FRAMES);
    const desktop = headless(game, inputFor(game), FRAMES);
    assert.equal(digest(machine.screen().data), desktop.pixels);
    assert.equal(digest(sound), digest(desktop.samples));
  });
}

test("recordings are decoded and resampled to the desktop's samples", async () => {
  const game = join(PROJECT, "tests/recordings");
  const { machine, cartridge } = await partsOf(exported(game));
  machine.start(machine.read(cartridge));
  machine.setAnalog(1, [-1, 0, 0, 0, 0, 0.55]);
  machine.turnWheel(-3);
  machine.type("a");
  const input = `[(0, Stick(1, Left, -100, 0)), (0, Trigger(1, Right, 50)), (0, Wheel(-3)), (0, Text("a"))]`;
  assert.equal(digest(play(machine, "[]", 120)), digest(headless(game, input, 120).samples));
});

test("the conformance cases without input end on their screens, or in their faults", async () => {
  const { machine } = await partsOf(exported());
  let count = 0;
  for (const list of ["baker", "baker-spec", "structured", "copper", "asmx", "vack"]) {
    for (const line of readFileSync(join(PROJECT, `tests/conformance/${list}.jsonl`), "utf8")
      .trim()
      .split("\n")) {
      const { file, source, base64, input, fault, rgb_sha256: screen } = JSON.parse(line);
      if (input) continue;
      const bytes = source === undefined ? Buffer.from(base64, "base64") : Buffer.from(source);
      machine.start(machine.read(new Uint8Array(bytes), file));
      for (let frame = 0; frame < 1000 && machine.status() === "running"; frame++) machine.step();
      assert.equal(machine.status() === "faulted", fault ?? false, file);
      if (screen) assert.equal(digest(machine.screen().data.filter((_, index) => index % 4 < 3)), screen, file);
      count++;
    }
  }
  assert.ok(count > 100, `only ${count} cases ran`);
});

test("source that nests without end is refused, and the module goes on", async () => {
  const { machine } = await partsOf(exported());
  const open = (/** @type {string} */ source) => machine.read(new TextEncoder().encode(source), "deep.basm");
  for (const source of [`push $st, ${"(".repeat(1e5)}`, "loop!\n".repeat(1e4)]) {
    assert.throws(() => open(source), Refusal);
  }
  assert.equal(open("nop").title, "deep");
});

test("Yeast that nests up to its limit fits the module's stack", async () => {
  const { machine } = await partsOf(exported());
  const open = (/** @type {string} */ source) => machine.read(new TextEncoder().encode(source), "deep.yeast");
  assert.throws(() => open(`print(${"(".repeat(1e4)}`), Refusal);
  const loops = `${"for i in [1] { ".repeat(96)}print(i)${" }".repeat(96)}`;
  for (const source of [loops, `print(${"[".repeat(196)}1${"]".repeat(196)})`]) {
    assert.equal(open(source).title, "deep");
  }
});
