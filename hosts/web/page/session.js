// One run of a game, from its start until it is left.

import { FRAME_RATE, Refusal } from "./machine.js";

/** @import { Game, Machine } from "./machine.js" */
/** @import { Continue, Records } from "./records.js" */

/** A phone may end a page without telling it, so Continue is also stored this often. */
const KEEP_EVERY_FRAMES = 10 * FRAME_RATE;

export class Session {
  #machine;
  #records;
  #build;
  #unkeptFrames = 0;
  #isSavedDataUnstored = false;
  /** The game as it is today, which a reset runs. */
  game;

  /**
   * @param {Machine} machine
   * @param {Game} game
   * @param {Records} records
   * @param {Continue} [kept] Where to go on from, on that run's own build.
   */
  constructor(machine, game, records, kept) {
    this.#machine = machine;
    this.#records = records;
    this.#build = kept?.build ?? game;
    this.game = game;
    machine.start(this.#build);
    if (records.savedData) machine.setSavedData(records.savedData);
    if (kept) machine.loadState(kept.state);
  }

  /** Ends this run, and returns a new one of the same game. */
  restarted() {
    this.keep();
    return new Session(this.#machine, this.game, this.#records);
  }

  /** Runs a frame, and returns its samples. */
  step() {
    const { samples, savedDataChanged } = this.#machine.step();
    this.#isSavedDataUnstored ||= savedDataChanged;
    this.#unkeptFrames++;
    // A game may save in every frame, which is more often than a browser can write.
    if (this.#unkeptFrames % (FRAME_RATE / 2) === 0) this.#storeSavedData();
    if (this.#unkeptFrames >= KEEP_EVERY_FRAMES) this.keep();
    return samples;
  }

  /** @param {number} frames */
  rewind(frames) {
    this.#machine.rewind(frames);
    this.#unkeptFrames ||= 1;
  }

  /** Stores all that has changed. A tab that has stood still therefore replaces nothing from another. */
  keep() {
    this.#storeSavedData();
    if (this.#unkeptFrames > 0 && this.#machine.hasProgress()) {
      this.#records.storeContinue(this.#build, this.#machine.saveState());
    }
    this.#unkeptFrames = 0;
  }

  #storeSavedData() {
    if (this.#isSavedDataUnstored) this.#records.storeSavedData(this.#machine.savedData());
    this.#isSavedDataUnstored = false;
  }

  /**
   * Takes up a best result from another tab.
   * @param {() => boolean} isCurrent Whether the machine still runs this session, once storage has answered.
   */
  async refreshSavedData(isCurrent) {
    try {
      const data = await this.#records.refreshSavedData();
      if (data && isCurrent() && !this.#isSavedDataUnstored) this.#machine.setSavedData(data);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
}
