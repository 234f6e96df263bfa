// The `bakebox` executable, and a folder for what it reads and writes.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { PNG } from "pngjs";

export const PROJECT = fileURLToPath(new URL("../../..", import.meta.url));
export const TARGET = resolve(PROJECT, process.env.CARGO_TARGET_DIR ?? "target");
export const BAKEBOX = process.env.BAKEBOX ?? join(TARGET, "debug/bakebox");
export const PROBE = readFileSync(new URL("probe.basm", import.meta.url), "utf8");
const WAV_HEADER_BYTES = 44;

export const folder = mkdtempSync(join(tmpdir(), "bakebox-web-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

/**
 * @param {string[]} args
 * @param {string} executable
 */
export function bakebox(args, executable = BAKEBOX) {
  const env = { ...process.env, HOME: folder, XDG_DATA_HOME: join(folder, "data") };
  return execFileSync(executable, args, { cwd: folder, env, encoding: "utf8", stdio: "pipe" });
}

/**
 * @param {string} name
 * @param {string | Uint8Array} contents
 */
export function write(name, contents) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
  return path;
}

export function bundledGames() {
  return bakebox(["list"]).match(/^\S+/gm) ?? [];
}

let pages = 0;

/**
 * Returns the path of a new page.
 * @param {string} [game] The whole console if there is none.
 */
export function exported(game) {
  const page = join(folder, `${pages++}.html`);
  bakebox(["export", ...(game ? [game] : []), "-o", page]);
  return page;
}

/** @param {ArrayBufferView<ArrayBufferLike>} data */
export function digest({ buffer, byteOffset, byteLength }) {
  return createHash("sha256")
    .update(new Uint8Array(buffer, byteOffset, byteLength))
    .digest("hex");
}

/**
 * The last screen and all the sound of a headless run.
 * @param {string} game
 * @param {string} input
 * @param {number} frames
 */
export function headless(game, input, frames) {
  const outputs = ["--screenshot", "last.png", "--wav", "all.wav"];
  bakebox([game, "--headless", "--input", write("input.ron", input), "--frames", `${frames}`, ...outputs]);
  const wav = new Uint8Array(readFileSync(join(folder, "all.wav")).subarray(WAV_HEADER_BYTES));
  const { data } = PNG.sync.read(readFileSync(join(folder, "last.png")));
  return { pixels: digest(data), samples: new Int16Array(wav.buffer) };
}
