// A line at the top of the page that goes away by itself.

import { element } from "./dom.js";

const SHOWN_MS = 6000;

export class Notice {
  element = Object.assign(element("p", "notice"), { role: "status" });
  #timer = 0;

  /** @param {string} text */
  show(text) {
    this.element.textContent = text;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.element.replaceChildren(), SHOWN_MS);
  }
}
