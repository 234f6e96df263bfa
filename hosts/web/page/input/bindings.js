// The desktop's default bindings, as config/default.ron has them.

import { BUTTONS } from "../machine.js";
import { codeAt } from "./key-codes.js";

/** @import { Button, Control } from "../machine.js" */

/** Each player's keys, in the order of `BUTTONS`. */
const KEYBOARD = [
  "ArrowUp ArrowDown ArrowLeft ArrowRight KeyZ,Space KeyX KeyC KeyV Enter,NumpadEnter ShiftRight",
  "KeyW KeyS KeyA KeyD KeyF KeyG KeyR KeyT KeyE KeyQ",
].map((keys) => keys.split(" ").map((places) => places.split(",")));

/** The keys that each player's pad also presses, for programs that only read the keyboard. */
const PAD_KEYS = [
  "ArrowUp ArrowDown ArrowLeft ArrowRight Space KeyX KeyZ KeyC Enter ShiftRight",
  "KeyW KeyS KeyA KeyD KeyF KeyG KeyR KeyT KeyE KeyQ",
].map((keys) => keys.split(" ").map(codeAt));

/**
 * The button that a key is bound to, if any.
 * @param {string} place
 * @returns {Control[]}
 */
export function boundTo(place) {
  for (const [index, keys] of KEYBOARD.entries()) {
    const button = BUTTONS[keys.findIndex((places) => places.includes(place))];
    if (button) return [["pad", index + 1, button]];
  }
  return [];
}

/**
 * All that a button of a real or a drawn pad presses.
 * @param {number} player
 * @param {Button} button
 * @returns {Control[]}
 */
export function pressedBy(player, button) {
  const code = PAD_KEYS[player - 1]?.[BUTTONS.indexOf(button)];
  /** @type {Control} */
  const pad = ["pad", player, button];
  return code === undefined ? [pad] : [["key", code], pad];
}
