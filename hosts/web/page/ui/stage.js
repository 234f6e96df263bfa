// The game's screen, as large as it goes, with the touch controls around it.

import { lineField } from "../input/line.js";
import { listenToMouse } from "../input/mouse.js";
import { TouchPad } from "../input/touch.js";
import { button, element, paint } from "./dom.js";

/** @import { Receiver } from "../input/receiver.js" */

export class Stage {
  #canvas = element("canvas", "");
  #frame = element("div", "screen", this.#canvas);
  element;

  /**
   * @param {Receiver} receiver
   * @param {() => void} onMenu
   */
  constructor(receiver, onMenu) {
    const menu = element("div", "pill menu", button("Menu", onMenu));
    this.element = element("main", "stage", this.#frame, ...new TouchPad(receiver).elements, menu, lineField(receiver));
    this.element.hidden = true;
    this.element.oncontextmenu = (event) => event.preventDefault();
    listenToMouse(this.#canvas, receiver);
    new ResizeObserver(() => this.#fit()).observe(this.#frame);
  }

  /** @param {boolean} showsPointer */
  show(showsPointer) {
    this.#canvas.style.cursor = showsPointer ? "" : "none";
    this.element.hidden = false;
  }

  /**
   * @param {ImageData} picture
   * @param {boolean} isReadingLine
   */
  draw(picture, isReadingLine) {
    const isResized = picture.width !== this.#canvas.width || picture.height !== this.#canvas.height;
    paint(this.#canvas, picture);
    if (isResized) this.#fit();
    this.element.classList.toggle("reading", isReadingLine);
  }

  #fit() {
    const { width, height, style } = this.#canvas;
    const room = this.#frame.getBoundingClientRect();
    let scale = Math.min(room.width / width, room.height / height);
    // Uneven pixels show on an ordinary monitor. On a phone they do not, and room is short.
    const devicePixels = Math.floor(scale * devicePixelRatio + 0.001);
    if (devicePixelRatio < 2 && devicePixels >= 2) scale = devicePixels / devicePixelRatio;
    style.width = `${width * scale}px`;
    style.height = `${height * scale}px`;
  }
}
