// Sends keys to a hotkey, a menu or the game.

import { boundTo } from "./bindings.js";
import { codeOf } from "./key-codes.js";

/** @import { Action, Hotkey } from "./held.js" */
/** @import { Receiver } from "./receiver.js" */

/**
 * @param {KeyboardEvent} event
 * @returns {Hotkey[1] | undefined}
 */
function hotkeyOf({ key, altKey, ctrlKey, metaKey }) {
  if (key === "Escape") return "Menu";
  if (key === "F1") return "Rewind";
  if (key === "Enter" && altKey) return "Fullscreen";
  if (key === "o" && (ctrlKey || metaKey)) return "Open";
  return undefined;
}

/**
 * Reloading, tabs and the like stay the browser's.
 * @param {KeyboardEvent} event
 */
function isTheBrowsers({ key, ctrlKey, metaKey, altKey }) {
  // Windows reports AltGr, which types, as Ctrl with Alt.
  const isShortcut = (metaKey || ctrlKey !== altKey) && !key.startsWith("Arrow") && key !== " ";
  return isShortcut || /^F(5|11|12)$/.test(key);
}

/** @param {KeyboardEvent} event */
function typedBy({ key, ctrlKey, metaKey, altKey }) {
  if (key === "Enter") return "\n";
  if (key === "Backspace") return "\b";
  return [...key].length === 1 && !metaKey && (!ctrlKey || altKey) ? key : "";
}

/** @param {Receiver} receiver */
export function listenToKeyboard(receiver) {
  addEventListener("keydown", (event) => {
    const source = `key ${event.code}`;
    const hotkey = hotkeyOf(event);
    if (hotkey) {
      event.preventDefault();
      if (!event.repeat) receiver.held.set(source, [["hotkey", hotkey]]);
    } else if (!receiver.isPlaying()) {
      const button = boundTo(event.code)[0]?.[2];
      if (!button || isTheBrowsers(event)) return;
      event.preventDefault();
      // A key that was held in the game must not choose a row of the menu that interrupts it.
      if (!event.repeat || event.code.startsWith("Arrow")) receiver.navigate(button);
    } else if (!(event.target instanceof HTMLInputElement)) {
      if (!isTheBrowsers(event)) event.preventDefault();
      receiver.type(typedBy(event));
      const code = codeOf(event);
      /** @type {Action[]} */
      const key = code === undefined ? [] : [["key", code]];
      if (!event.repeat) receiver.held.set(source, [...key, ...boundTo(event.code)]);
    }
  });
  addEventListener("keyup", (event) => {
    receiver.held.set(`key ${event.code}`, []);
    // macOS reports no release of a key while Command is down.
    if (event.key === "Meta") receiver.held.releaseAll();
  });
}
