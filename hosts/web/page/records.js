// What is stored for a game: its saved data and its Continue. docs/web.md describes the records.

import { Refusal } from "./machine.js";

/** @import { Bytes, Game, Machine } from "./machine.js" */
/** @import { Storage } from "./storage.js" */

const VERSION = 1;

/**
 * A run that was left, with the build that it runs on.
 * @typedef {object} Continue
 * @property {Game} build
 * @property {Bytes} state
 * @property {number} time In milliseconds since 1970.
 * @property {ImageData} picture
 */

/**
 * @param {unknown} record
 * @returns {Record<string, unknown>}
 */
function fieldsOf(record) {
  const fields = Object(record);
  if (fields.version === VERSION) return fields;
  throw new Refusal(fields.version > VERSION ? "it needs a newer Bakebox" : "it is damaged");
}

/** @param {unknown} field */
function bytesOf(field) {
  if (field instanceof Uint8Array) return /** @type {Bytes} */ (field);
  throw new Refusal("it is damaged");
}

/**
 * Finds the first numbered key that is free or whose record opens. A record that does not open is never replaced.
 * @template T
 * @param {Map<string, unknown>} records
 * @param {string} prefix
 * @param {(fields: Record<string, unknown>) => T} open
 * @returns {{key: string, value?: T, refusal?: string}}
 */
function firstUsable(records, prefix, open) {
  let refusal;
  for (let number = 1; ; number++) {
    const key = prefix + number;
    if (!records.has(key)) return { key, refusal };
    try {
      return { key, value: open(fieldsOf(records.get(key))) };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusal = error.message;
    }
  }
}

/**
 * The packed cartridge of each game that has a Continue, by identity.
 * @param {Storage} storage
 */
export async function continuedCartridges(storage) {
  /** @type {Map<string, Bytes>} */
  const cartridges = new Map();
  for (const [key, record] of await storage.read("continue/")) {
    const { version, cartridge } = Object(record);
    if (version === VERSION && cartridge instanceof Uint8Array) cartridges.set(key.split("/")[1], bytesOf(cartridge));
  }
  return cartridges;
}

/**
 * @param {Storage} storage
 * @param {Game} game
 */
export async function storedFor(storage, { identity }) {
  return new Map([...(await storage.read(`saved/${identity}/`)), ...(await storage.read(`continue/${identity}/`))]);
}

export class Records {
  #storage;
  #savedKey = "";
  #continueKey = "";
  /** @type {Bytes | undefined} */
  savedData;
  /** @type {Continue | undefined} */
  kept;
  /**
   * What the player should be told of records that did not open.
   * @type {string[]}
   */
  warnings = [];

  /**
   * Tries the `records` on `machine`, whose running game is therefore lost.
   * @param {Storage} storage
   * @param {Machine} machine
   * @param {Game} game
   * @param {Map<string, unknown>} records
   */
  constructor(storage, machine, game, records) {
    machine.start(game);
    const saved = firstUsable(records, `saved/${game.identity}/`, ({ data }) => {
      machine.setSavedData(bytesOf(data));
      return bytesOf(data);
    });
    const kept = firstUsable(records, `continue/${game.identity}/`, (fields) => {
      const state = bytesOf(fields.state);
      const build = machine.isFromOtherBuild(game, state) ? machine.read(bytesOf(fields.cartridge)) : game;
      machine.start(build);
      machine.loadState(state);
      return { build, state, time: Number(fields.time), picture: machine.screen() };
    });
    this.#storage = storage;
    [this.#savedKey, this.savedData] = [saved.key, saved.value];
    [this.#continueKey, this.kept] = [kept.key, kept.value];
    if (saved.refusal) this.warnings.push(`The saved data does not open, and is left as it is: ${saved.refusal}`);
    if (kept.refusal) this.warnings.push(`The Continue does not open, and is left as it is: ${kept.refusal}`);
  }

  /** Takes up what another tab has saved meanwhile, and returns it. */
  async refreshSavedData() {
    const before = this.savedData;
    const record = (await this.#storage.read(this.#savedKey)).get(this.#savedKey);
    if (record !== undefined && this.savedData === before) this.savedData = bytesOf(fieldsOf(record).data);
    return this.savedData;
  }

  /** @param {Bytes} data */
  storeSavedData(data) {
    this.savedData = data;
    this.#storage.write(this.#savedKey, { version: VERSION, data });
  }

  /**
   * @param {Game} build
   * @param {Bytes} state
   */
  storeContinue(build, state) {
    this.#storage.write(this.#continueKey, { version: VERSION, time: Date.now(), state, cartridge: build.packed });
  }
}
