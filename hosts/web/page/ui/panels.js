// What each panel says and offers.

import { chalkboard, cover } from "./about.js";
import { button, element } from "./dom.js";

/** @import { Game } from "../machine.js" */
/** @import { Continue } from "../records.js" */
/** @import { Panel } from "./dialog.js" */

/** @typedef {() => void} Choice */

/** @param {string[]} warnings */
function warningLines(warnings) {
  return warnings.map((warning) => element("p", "warning", warning));
}

/** @param {Choice | undefined} leave */
function shelfButton(leave) {
  return leave && button("Back to the shelf", leave);
}

/**
 * @param {Game} game
 * @param {Continue | undefined} kept
 * @param {string[]} warnings
 * @param {{play: (kept?: Continue) => void, leave?: Choice}} choices
 * @returns {Panel}
 */
export function startPanel(game, kept, warnings, { play, leave }) {
  const when = kept && new Date(kept.time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  const changed = "This game has changed. Continue plays the version that you left, and a new game the new one.";
  return {
    title: game.title,
    body: [
      cover(game, kept?.picture),
      when && element("p", "caption", when),
      kept && kept.build !== game && element("p", "warning", changed),
      ...warningLines(warnings),
    ],
    buttons: [
      kept && button("Continue", () => play(kept)),
      kept ? button("New game", play, "replaces it") : button("Play", play),
      shelfButton(leave),
    ],
    beside: chalkboard(game),
    back: leave,
  };
}

/**
 * A row that says On or Off.
 * @param {string} label
 * @param {{isOn: boolean, toggle: () => boolean}} setting
 */
function switchButton(label, { isOn, toggle }) {
  const state = element("small", "", isOn ? "On" : "Off");
  const row = button(label, () => state.replaceChildren(toggle() ? "On" : "Off"));
  row.append(state);
  return row;
}

/**
 * @param {Game} game
 * @param {string[]} warnings
 * @param {object} choices
 * @param {Choice} choices.resume
 * @param {Choice} choices.rewind
 * @param {Choice} choices.reset
 * @param {{isOn: boolean, toggle: () => boolean}} choices.sound
 * @param {Choice} [choices.fullscreen]
 * @param {Choice} [choices.leave]
 * @returns {Panel}
 */
export function menuPanel(game, warnings, { resume, rewind, reset, sound, fullscreen, leave }) {
  return {
    title: "Paused",
    body: warningLines(warnings),
    buttons: [
      button("Resume", resume),
      button("Rewind a second", rewind),
      button("Reset", reset),
      switchButton("Sound", sound),
      fullscreen && button("Fullscreen", fullscreen),
      shelfButton(leave),
    ],
    beside: chalkboard(game),
    back: resume,
  };
}

/**
 * @param {string} message
 * @param {{rewind: Choice, reset: Choice, leave?: Choice}} choices
 * @returns {Panel}
 */
export function faultPanel(message, { rewind, reset, leave }) {
  return {
    title: "The game has crashed",
    body: [element("pre", "", message)],
    buttons: [button("Rewind", rewind), button("Reset", reset), shelfButton(leave)],
  };
}

/**
 * @param {string} title
 * @param {string} message
 * @param {Choice} close
 * @returns {Panel}
 */
export function messagePanel(title, message, close) {
  return { title, body: [element("pre", "", message)], buttons: [button("OK", close)], back: close };
}
