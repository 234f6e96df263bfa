// The pad that is drawn on a touch screen.

import { element } from "../ui/dom.js";
import { pressedBy } from "./bindings.js";

/** @import { Button } from "../machine.js" */
/** @import { Action } from "./held.js" */
/** @import { Receiver } from "./receiver.js" */

/** The middle of the d-pad that presses nothing, as a share of its width. */
const DEAD_ZONE = 0.08;
/** The sine of 30°: each straight direction has 60° to itself, and each diagonal 30°. */
const DIAGONAL = 0.5;
/** How far outside a button a finger still presses it, in CSS pixels. Between two face buttons it presses both. */
const REACH = 14;

/** @typedef {Button | "Rewind"} Name */

/**
 * A finger's place, measured from the middle of an element.
 * @param {PointerEvent} finger
 * @param {Element} target
 */
function offset({ clientX, clientY }, target) {
  const { left, top, width, height } = target.getBoundingClientRect();
  return { x: clientX - left - width / 2, y: clientY - top - height / 2, width, height };
}

export class TouchPad {
  #receiver;
  /** @type {Map<Name, HTMLElement>} */
  #parts = new Map();
  /**
   * A finger that lands on the d-pad steers wherever it slides, and any other presses what it is over.
   * @type {Map<number, {steers: boolean, names: Name[]}>}
   */
  #fingers = new Map();
  #dpad;
  /** The groups, for the page's grid to place. */
  elements;

  /** @param {Receiver} receiver */
  constructor(receiver) {
    this.#receiver = receiver;
    /** @type {(name: Name, label?: string) => HTMLElement} */
    const part = (name, label = name) => {
      const made = element("div", name.toLowerCase(), label);
      this.#parts.set(name, made);
      return made;
    };
    this.#dpad = element(
      "div",
      "touch dpad",
      part("Up", "▲"),
      part("Left", "◀"),
      part("Right", "▶"),
      part("Down", "▼"),
    );
    this.elements = [
      this.#dpad,
      element("div", "touch face", part("Y"), part("X"), part("B"), part("A")),
      element("div", "touch pill for-select", part("Select")),
      element("div", "touch pill for-start", part("Start")),
      element("div", "touch pill for-rewind", part("Rewind")),
    ];
    for (const group of this.elements) {
      group.ariaHidden = "true";
      group.onpointerdown = (event) => {
        group.setPointerCapture(event.pointerId);
        this.#fingers.set(event.pointerId, { steers: group === this.#dpad, names: [] });
        this.#follow(event);
      };
      group.onpointermove = (event) => this.#follow(event);
      group.onpointerup = group.onpointercancel = ({ pointerId }) => {
        this.#fingers.delete(pointerId);
        this.#hold(pointerId, []);
      };
      // Safari would otherwise take quick taps for a zoom, and a long one for a selection.
      group.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
    }
  }

  /** @param {PointerEvent} event */
  #follow(event) {
    const finger = this.#fingers.get(event.pointerId);
    if (!finger || !this.#receiver.isPlaying()) return;
    finger.names = finger.steers ? this.#directions(event) : this.#buttonsUnder(event);
    this.#hold(event.pointerId, finger.names);
  }

  /** @param {PointerEvent} event */
  #directions(event) {
    const { x, y, width } = offset(event, this.#dpad);
    const distance = Math.hypot(x, y);
    if (distance < width * DEAD_ZONE) return [];
    const shares = { Up: -y, Down: y, Left: -x, Right: x };
    return /** @type {const} */ (["Up", "Down", "Left", "Right"]).filter((way) => shares[way] > distance * DIAGONAL);
  }

  /** @param {PointerEvent} event */
  #buttonsUnder(event) {
    /** @type {Name[]} */
    const names = [];
    for (const [name, part] of this.#parts) {
      if (this.#dpad.contains(part)) continue;
      const { x, y, width, height } = offset(event, part);
      const beyondEnds = Math.max(0, Math.abs(x) - (width - height) / 2);
      if (Math.hypot(beyondEnds, y) < height / 2 + REACH) names.push(name);
    }
    return names;
  }

  /**
   * @param {number} finger
   * @param {Name[]} names
   */
  #hold(finger, names) {
    /** @type {(name: Name) => Action[]} */
    const actions = (name) => (name === "Rewind" ? [["hotkey", name]] : pressedBy(1, name));
    this.#receiver.held.set(`finger ${finger}`, names.flatMap(actions));
    const lit = [...this.#fingers.values()].flatMap((finger) => finger.names);
    for (const [name, part] of this.#parts) part.classList.toggle("pressed", lit.includes(name));
  }
}
