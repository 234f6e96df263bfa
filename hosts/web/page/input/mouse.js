// The mouse over the game's screen. A finger there is its left button.

/** @import { Action } from "./held.js" */
/** @import { Receiver } from "./receiver.js" */

/** The bits of `PointerEvent.buttons` for the left, middle and right button. */
const BUTTON_BITS = [1, 4, 2];
/** A notch of the wheel in each `WheelEvent.deltaMode`: pixels, lines and pages. */
const NOTCH = [100, 3, 1];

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

  // A touchpad scrolls by less than a notch at a time.
  let scrolled = 0;
  /** @param {WheelEvent} event */
  function scroll(event) {
    // With Ctrl the wheel zooms the page.
    if (!receiver.isPlaying() || event.ctrlKey) return;
    event.preventDefault();
    scrolled -= event.deltaY / NOTCH[event.deltaMode];
    const notches = Math.trunc(scrolled);
    if (notches === 0) return;
    // A notch is 120 pixels on some systems, and the excess must not add up to another.
    scrolled = 0;
    receiver.turnWheel(notches);
  }

  canvas.addEventListener("wheel", scroll, { passive: false });
  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    follow(event);
  };
  canvas.onpointermove = follow;
  canvas.onpointerup = canvas.onpointercancel = (event) => receiver.held.set(`pointer ${event.pointerId}`, []);
}
