// The mouse over the game's screen. A finger there is its left button.

/** @import { Action } from "./held.js" */
/** @import { Receiver } from "./receiver.js" */

/** The bits of `PointerEvent.buttons` for the left, middle and right button. */
const BUTTON_BITS = [1, 4, 2];

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Receiver} receiver
 */
export function listenToMouse(canvas, receiver) {
  /** @param {PointerEvent} event */
  function follow(event) {
    if (!receiver.isPlaying()) return;
    const box = canvas.getBoundingClientRect();
    /** @type {(share: number, size: number) => number} */
    const pixel = (share, size) => Math.max(0, Math.min(size - 1, Math.floor(share * size)));
    receiver.point(
      pixel((event.clientX - box.left) / box.width, canvas.width),
      pixel((event.clientY - box.top) / box.height, canvas.height),
    );
    /** @type {Action[]} */
    const down = [];
    for (const [button, bit] of BUTTON_BITS.entries()) if (event.buttons & bit) down.push(["mouse", button]);
    receiver.held.set(`pointer ${event.pointerId}`, down);
  }

  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    follow(event);
  };
  canvas.onpointermove = follow;
  canvas.onpointerup = canvas.onpointercancel = (event) => receiver.held.set(`pointer ${event.pointerId}`, []);
}
