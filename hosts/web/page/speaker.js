// Plays each frame's samples right after the last frame's.
//
// It schedules buffers, because an AudioWorklet is missing from pages that come over plain HTTP. No sample is ever
// resampled here: the game's speed bends a little to follow the sound card's clock.

import { SAMPLE_RATE } from "./machine.js";

const VOLUME = 0.8;
/** How far ahead of the sound card frames are scheduled, in seconds. Each gap lengthens it by a step. */
const LEAD = { least: 0.06, step: 0.03, most: 0.21 };
/** With this much more than the lead queued, frames are dropped until the sound has caught up. */
const MAX_EXCESS_SECONDS = 0.2;
const MAX_BEND = 0.005;
/** The share of each reading in the mean, since a phone's audio clock moves in large steps. */
const SMOOTHING = 0.02;

export class Speaker {
  isMuted = false;
  /** @type {AudioContext | undefined} */
  #context;
  /**
   * The sample of the context's clock at which the next frame starts, unless the sound has stopped.
   * @type {number | undefined}
   */
  #next;
  #lead = LEAD.least;
  #meanExcess = 0;

  /** A browser allows sound only after a key, a click or a touch, so each of those calls this. */
  wake() {
    try {
      this.#context ??= new AudioContext({ sampleRate: SAMPLE_RATE });
      if (this.#context.state !== "running") this.#context.resume().catch(() => {});
    } catch {
      // The game plays on in silence.
    }
  }

  /** Returns whether the sound is now on. */
  toggleSound() {
    this.isMuted = !this.isMuted;
    return !this.isMuted;
  }

  /** How fast the game should run for the queue to keep its length. */
  get speed() {
    return 1 - Math.max(-MAX_BEND, Math.min(MAX_BEND, this.#meanExcess / 4));
  }

  /** The silence that follows is meant, and so is no gap. */
  stop() {
    this.#meanExcess = 0;
    this.#next = undefined;
  }

  /** @param {Int16Array} samples Left and right in turn. */
  play(samples) {
    const context = this.#context;
    if (context?.state !== "running") return;
    // A buffer that starts inside the block that is being rendered would start late.
    const earliest = context.currentTime + (context.baseLatency || 0);
    if (this.#next !== undefined && this.#next < earliest * SAMPLE_RATE) {
      this.#lead = Math.min(this.#lead + LEAD.step, LEAD.most);
      this.#next = undefined;
    }
    this.#next ??= Math.round((earliest + this.#lead) * SAMPLE_RATE);
    const excess = this.#next / SAMPLE_RATE - earliest - this.#lead;
    if (excess > MAX_EXCESS_SECONDS) return;
    this.#meanExcess += (excess - this.#meanExcess) * SMOOTHING;

    const length = samples.length / 2;
    if (!this.isMuted && samples.some((sample) => sample !== 0)) {
      const buffer = context.createBuffer(2, length, SAMPLE_RATE);
      for (const side of [0, 1]) {
        const channel = buffer.getChannelData(side);
        for (let index = 0; index < length; index++) channel[index] = (samples[2 * index + side] / 32768) * VOLUME;
      }
      const source = new AudioBufferSourceNode(context, { buffer });
      source.connect(context.destination);
      source.start(this.#next / SAMPLE_RATE);
    }
    this.#next += length;
  }
}
