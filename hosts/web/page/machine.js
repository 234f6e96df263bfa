// The console: the WebAssembly module of ../src/lib.rs, with JavaScript's types.

export const FRAME_RATE = 60;
export const SAMPLE_RATE = 48000;
export const PLAYERS = 4;
/** How far a stick must move to press a direction. */
export const DEAD_ZONE = 0.4;

/** In the order of ../src/events.rs, as are the kinds of event. */
export const BUTTONS = /** @type {const} */ (["Up", "Down", "Left", "Right", "A", "B", "X", "Y", "Start", "Select"]);
const PRESSES = { key: 0, mouse: 2, pad: 4 };
const MOUSE_MOVE = 6;
const TEXT = 7;
const WHEEL = 8;
const STATUSES = /** @type {const} */ (["running", "reading", "halted", "faulted"]);

/** @typedef {(typeof BUTTONS)[number]} Button */
/** @typedef {Uint8Array<ArrayBuffer>} Bytes */

/**
 * Anything that goes down and comes up.
 * @typedef {["key", number] | ["mouse", number] | ["pad", number, Button]} Control
 */

/**
 * A cartridge that has opened.
 * @typedef {object} Game
 * @property {string} name The file's.
 * @property {Bytes} file
 * @property {Bytes} packed The same game as a `.cart.png`, which every later release opens.
 * @property {string} identity
 * @property {string} title
 * @property {string} author
 * @property {string} description
 * @property {number} players
 * @property {boolean} showsPointer
 * @property {[string, string][]} controls
 * @property {ImageData | undefined} cover
 */

/** The console would not take a file. The message says why. */
export class Refusal extends Error {}

export class Machine {
  #wasm;
  #memory;

  /** @param {WebAssembly.Instance} instance */
  constructor({ exports }) {
    this.#wasm = /** @type {Record<string, (...numbers: number[]) => number>} */ (exports);
    this.#memory = /** @type {WebAssembly.Memory} */ (exports.memory);
  }

  /** Only the whole console's module has the assemblers. */
  get opensAnyFile() {
    return "pack" in this.#wasm;
  }

  /** @param {Uint8Array[]} parts */
  #give(...parts) {
    let place = this.#wasm.reserve(parts.reduce((sum, part) => sum + part.length, 0)) >>> 0;
    for (const part of parts) {
      new Uint8Array(this.#memory.buffer).set(part, place);
      place += part.length;
    }
  }

  #answer() {
    const start = this.#wasm.buffer_start() >>> 0;
    return new Uint8Array(this.#memory.buffer.slice(start, start + this.#wasm.buffer_length()));
  }

  #text() {
    return new TextDecoder().decode(this.#answer());
  }

  /** @param {number} width */
  #picture(width) {
    return new ImageData(new Uint8ClampedArray(this.#answer().buffer), width);
  }

  /** @param {number} succeeded */
  #check(succeeded) {
    if (!succeeded) throw new Refusal(this.#text());
  }

  /** @param {Pick<Game, "name" | "file">} game */
  #open({ name, file }) {
    const encoded = new TextEncoder().encode(name);
    this.#give(encoded, file);
    this.#check(this.#wasm.open(encoded.length));
  }

  /**
   * Reads a cartridge, and leaves the running game alone.
   * @param {Bytes} file
   * @param {string} [looseName] The name of a file that may not be a packed cartridge.
   * @returns {Game}
   */
  read(file, looseName) {
    const name = looseName ?? "game.cart.png";
    this.#open({ name, file });
    this.#wasm.describe();
    const [identity, title, author, description, players, pointer, ...rest] = this.#text().split("\n");
    /** @type {Game["controls"]} */
    const controls = [];
    for (let index = 0; index < rest.length; index += 2) controls.push([rest[index], rest[index + 1]]);
    const coverWidth = this.#wasm.cover();
    const cover = coverWidth ? this.#picture(coverWidth) : undefined;
    let packed = file;
    if (looseName !== undefined) {
      this.#wasm.pack();
      packed = this.#answer();
    }
    const about = { identity, title, author, description, players: Number(players), controls, cover };
    return { name, file, packed, showsPointer: pointer !== "", ...about };
  }

  /** @param {Game} game */
  start(game) {
    this.#open(game);
    this.#wasm.start(crypto.getRandomValues(new Uint32Array(1))[0]);
  }

  /**
   * @param {Control} control
   * @param {boolean} isDown
   */
  move([kind, number, button], isDown) {
    this.#wasm.send(PRESSES[kind] + (isDown ? 0 : 1), number, button ? BUTTONS.indexOf(button) : 0);
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  point(x, y) {
    this.#wasm.send(MOUSE_MOVE, x, y);
  }

  /** @param {string} text */
  type(text) {
    for (const character of text) this.#wasm.send(TEXT, character.codePointAt(0) ?? 0, 0);
  }

  /** @param {number} notches Away from the player. */
  turnWheel(notches) {
    this.#wasm.send(WHEEL, notches, 0);
  }

  /**
   * @param {number} player
   * @param {number[]} readings The x and y of the left stick and of the right, then the left and right trigger.
   */
  setAnalog(player, readings) {
    this.#give(new Uint8Array(Float32Array.of(...readings, DEAD_ZONE).buffer));
    this.#wasm.set_analog(player);
  }

  /** The samples are left and right in turn. */
  step() {
    const savedDataChanged = this.#wasm.step() !== 0;
    return { savedDataChanged, samples: new Int16Array(this.#answer().buffer) };
  }

  screen() {
    return this.#picture(this.#wasm.screen());
  }

  status() {
    return STATUSES[this.#wasm.status()];
  }

  fault() {
    this.#wasm.fault();
    return this.#text();
  }

  /**
   * What the last frame asked of a player's pad.
   * @param {number} player
   */
  rumble(player) {
    const wish = this.#wasm.rumble(player);
    return wish < 0 ? undefined : { strength: (wish & 0xff) / 100, seconds: (wish >> 8) / FRAME_RATE };
  }

  /** @param {number} frames */
  rewind(frames) {
    this.#wasm.rewind(frames);
  }

  hasProgress() {
    return this.#wasm.has_progress() !== 0;
  }

  saveState() {
    this.#wasm.save_state();
    return this.#answer();
  }

  /** @param {Bytes} state */
  loadState(state) {
    this.#give(state);
    this.#check(this.#wasm.load_state());
  }

  /**
   * @param {Game} game
   * @param {Bytes} state
   */
  isFromOtherBuild(game, state) {
    this.#open(game);
    this.#give(state);
    return this.#wasm.is_from_other_build() !== 0;
  }

  savedData() {
    this.#wasm.saved_data();
    return this.#answer();
  }

  /** @param {Bytes} data */
  setSavedData(data) {
    this.#give(data);
    this.#check(this.#wasm.set_saved_data());
  }
}
