// Polls the gamepads, which take seats in the order that they appear.

import { BUTTONS, DEAD_ZONE, PLAYERS } from "../machine.js";
import { pressedBy } from "./bindings.js";

/** @import { Button } from "../machine.js" */
/** @import { Action } from "./held.js" */
/** @import { Receiver } from "./receiver.js" */

/** Places in the W3C's standard gamepad. */
const PLACES = { A: 0, B: 1, X: 2, Y: 3, Select: 8, Start: 9, Up: 12, Down: 13, Left: 14, Right: 15 };
const LEFT_SHOULDER = 4;
const MODE = 16;
const TRIGGERS = [6, 7];

/** A frame that has not been allowed gamepads throws. */
function connected() {
  try {
    return navigator.getGamepads().filter((pad) => pad !== null);
  } catch {
    return [];
  }
}

/** @param {Gamepad} pad */
function buttonsOf(pad) {
  const [x = 0, y = 0] = pad.axes;
  /** @type {Partial<Record<Button, number>>} */
  const tilts = { Up: -y, Down: y, Left: -x, Right: x };
  return BUTTONS.filter((button) => pad.buttons[PLACES[button]]?.pressed || (tilts[button] ?? 0) > DEAD_ZONE);
}

/**
 * @param {Gamepad} pad
 * @param {Button[]} down
 * @returns {Action | undefined}
 */
function hotkeyOf(pad, down) {
  const select = down.includes("Select");
  if (pad.buttons[MODE]?.pressed || (select && down.includes("Start"))) return ["hotkey", "Menu"];
  return select && pad.buttons[LEFT_SHOULDER]?.pressed ? ["hotkey", "Rewind"] : undefined;
}

export class Gamepads {
  #receiver;
  /**
   * `spent` are the buttons that a menu or a hotkey has had, which nothing else gets until they are pressed again.
   * @type {({index: number, down: Button[], spent: Button[]} | undefined)[]}
   */
  #seats = Array.from({ length: PLAYERS });

  /** @param {Receiver} receiver */
  constructor(receiver) {
    this.#receiver = receiver;
  }

  poll() {
    const pads = connected();
    for (const [place, seat] of this.#seats.entries()) {
      if (seat && !pads.some((pad) => pad.index === seat.index)) {
        this.#seats[place] = undefined;
        this.#receiver.held.set(`pad ${place + 1}`, []);
      }
    }
    for (const pad of pads) {
      let place = this.#seats.findIndex((seat) => seat?.index === pad.index);
      if (place < 0) place = this.#seats.indexOf(undefined);
      if (place >= 0) this.#read(pad, place + 1);
    }
  }

  /**
   * @param {Gamepad} pad
   * @param {number} player
   */
  #read(pad, player) {
    const seat = (this.#seats[player - 1] ??= { index: pad.index, down: [], spent: [] });
    const down = buttonsOf(pad);
    const fresh = down.filter((button) => !seat.down.includes(button));
    const hotkey = hotkeyOf(pad, down);
    const isForGame = !hotkey && this.#receiver.isPlaying();
    seat.down = down;
    seat.spent = isForGame ? seat.spent.filter((button) => down.includes(button)) : down;
    const live = down.filter((button) => !seat.spent.includes(button));
    this.#receiver.held.set(`pad ${player}`, hotkey ? [hotkey] : live.flatMap((button) => pressedBy(player, button)));
    if (!hotkey && !isForGame) for (const button of fresh) this.#receiver.navigate(button);
  }

  /**
   * A player's sticks and triggers, as `Machine.setAnalog` takes them.
   * @param {number} player
   */
  analog(player) {
    const pad = this.#padOf(player);
    // The other axes of a pad that the browser does not know may be a throttle or a hat, which rest at an end.
    const axes = pad?.mapping === "standard" ? pad.axes : (pad?.axes.slice(0, 2) ?? []);
    const triggers = TRIGGERS.map((place) => pad?.buttons[place]?.value ?? 0);
    return [...[0, 1, 2, 3].map((axis) => axes[axis] ?? 0), ...triggers];
  }

  /** @param {number} player */
  #padOf(player) {
    const seat = this.#seats[player - 1];
    return seat && connected().find((pad) => pad.index === seat.index);
  }

  /**
   * @param {number} player
   * @param {{strength: number, seconds: number}} wish
   */
  rumble(player, { strength, seconds }) {
    const pad = this.#padOf(player);
    const effect = { duration: Math.min(seconds * 1000, 5000), strongMagnitude: strength, weakMagnitude: strength };
    pad?.vibrationActuator?.playEffect("dual-rumble", effect).catch(() => {});
  }
}
