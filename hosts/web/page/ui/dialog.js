// The panel that lies over the game or the shelf.

import { element } from "./dom.js";
import { focusUnderMouse, moveFocus } from "./focus.js";

/** @import { Button } from "../machine.js" */
/** @import { Child } from "./dom.js" */

/**
 * @typedef {object} Panel
 * @property {string} title
 * @property {Child[]} body
 * @property {Child[]} buttons
 * @property {HTMLElement} [beside]
 * @property {() => void} [back] What Escape and B do.
 */

export class Dialog {
  element = element("div", "dialog");
  /** @type {Panel | undefined} */
  panel;
  #behind;
  /** @type {Element | null} */
  #focusBehind = null;

  /** @param {HTMLElement} behind What cannot be reached while a panel is open. */
  constructor(behind) {
    this.#behind = behind;
    Object.assign(this.element, { role: "dialog", hidden: true });
    focusUnderMouse(this.element);
  }

  /** @param {Panel} panel */
  open(panel) {
    if (!this.panel) this.#focusBehind = document.activeElement;
    this.panel = panel;
    const { title, body, buttons, beside } = panel;
    const rows = element("div", "rows", ...buttons);
    const contents = element("div", "contents", ...body, rows);
    const card = element("section", "panel", element("h1", "", title), contents);
    this.element.replaceChildren(element("div", "spread", card, beside));
    Object.assign(this.element, { ariaLabel: title, hidden: false });
    this.#behind.inert = true;
    rows.querySelector("button")?.focus();
  }

  close() {
    if (!this.panel) return;
    this.panel = undefined;
    this.element.hidden = true;
    this.element.replaceChildren();
    this.#behind.inert = false;
    if (this.#focusBehind instanceof HTMLElement) this.#focusBehind.focus();
  }

  /** @param {Button} pressed */
  navigate(pressed) {
    if (pressed === "B") this.panel?.back?.();
    else moveFocus(this.element, pressed);
  }
}
