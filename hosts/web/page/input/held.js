// Joins keys, pads, fingers and the mouse: a control is down for as long as any of them holds it.

/** @import { Control } from "../machine.js" */

/**
 * What the page does itself, without the game's hearing of it.
 * @typedef {["hotkey", "Menu" | "Rewind" | "Fullscreen" | "Open"]} Hotkey
 */
/** @typedef {Control | Hotkey} Action */

export class Held {
  #onChange;
  /** @type {Map<string, Action[]>} */
  #bySource = new Map();

  /** @param {(action: Action, isDown: boolean) => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  #all() {
    return new Map([...this.#bySource.values()].flat().map((action) => [action.join(), action]));
  }

  /**
   * Says all that one source now holds.
   * @param {string} source
   * @param {Action[]} actions
   */
  set(source, actions) {
    if (actions.join() === (this.#bySource.get(source) ?? []).join()) return;
    const before = this.#all();
    if (actions.length > 0) this.#bySource.set(source, actions);
    else this.#bySource.delete(source);
    const after = this.#all();
    for (const [name, action] of before) if (!after.has(name)) this.#onChange(action, false);
    for (const [name, action] of after) if (!before.has(name)) this.#onChange(action, true);
  }

  /** Hotkeys stay down, since a pad that is still holding one would press it anew. */
  releaseControls() {
    for (const [source, actions] of [...this.#bySource]) if (actions[0][0] !== "hotkey") this.set(source, []);
  }

  releaseAll() {
    for (const source of [...this.#bySource.keys()]) this.set(source, []);
  }
}
