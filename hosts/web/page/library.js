// The games that the page has: those it was made with, those dropped on it, and those that storage has a Continue of.

import { Refusal } from "./machine.js";
import { continuedCartridges } from "./records.js";

/** @import { Bytes, Game, Machine } from "./machine.js" */
/** @import { Storage } from "./storage.js" */

const MAX_FILE_BYTES = 64 << 20;

export class Library {
  #machine;
  #storage;
  /**
   * The other games, by identity.
   * @type {Map<string, Game>}
   */
  #opened = new Map();
  bundled;

  /**
   * @param {Machine} machine
   * @param {Storage} storage
   * @param {Bytes[]} cartridges
   */
  constructor(machine, storage, cartridges) {
    this.#machine = machine;
    this.#storage = storage;
    this.bundled = cartridges.map((cartridge) => machine.read(cartridge));
  }

  /** @param {File} file */
  async open(file) {
    if (file.size > MAX_FILE_BYTES) throw new Refusal(`${file.name}: it is past the limit of 64 MiB`);
    const contents = await file.arrayBuffer().catch(() => {
      throw new Refusal(`${file.name}: it cannot be read. If it is a game's folder, pack it with \`bakebox build\``);
    });
    const game = this.#machine.read(new Uint8Array(contents), file.name);
    this.#opened.set(game.identity, game);
    return game;
  }

  async entries() {
    const continued = await continuedCartridges(this.#storage);
    for (const [identity, cartridge] of continued) {
      if (this.#opened.has(identity) || this.bundled.some((game) => game.identity === identity)) continue;
      try {
        this.#opened.set(identity, this.#machine.read(cartridge));
      } catch (error) {
        // A newer Bakebox's game stays in storage, for that Bakebox.
        if (!(error instanceof Refusal)) throw error;
      }
    }
    const games = [...this.bundled, ...this.#opened.values()];
    return games.map((game) => ({ game, hasContinue: continued.has(game.identity) }));
  }
}
