// Turns a monitor's refreshes, at any rate, into the machine's frames.

import { FRAME_RATE } from "./machine.js";

/** After a longer stall the game goes on from where it was, and does not hurry to catch up. */
const MAX_OWED_FRAMES = 8;
/** How far the game may be ahead of the clock, or behind it, before a frame is added or left out. */
const SLACK_FRAMES = 0.75;

export class Pacer {
  /** @type {number | undefined} */
  #last;
  #owed = 0;

  /** The time until the next refresh does not count. */
  stop() {
    this.#last = undefined;
    this.#owed = 0;
  }

  /**
   * How many frames to run in the refresh at `now`.
   * @param {number} now In milliseconds.
   * @param {number} speed Near 1, to follow the sound card's clock.
   */
  framesDue(now, speed) {
    const elapsed = this.#last === undefined ? 1 : ((now - this.#last) / 1000) * FRAME_RATE * speed;
    this.#last = now;
    this.#owed = Math.min(this.#owed + elapsed, MAX_OWED_FRAMES);
    // Plain rounding would turn the jitter of a 60 Hz monitor into refreshes of no frame and of two.
    const steady = Math.floor(elapsed + 1 - SLACK_FRAMES);
    const due = Math.abs(this.#owed - steady) < SLACK_FRAMES ? steady : Math.max(0, Math.round(this.#owed));
    this.#owed -= due;
    return due;
  }
}
