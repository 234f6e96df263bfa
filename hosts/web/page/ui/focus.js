// Moves the focus among buttons with a pad or the game's keys.

/** @import { Button } from "../machine.js" */

/**
 * Goes to the nearest button that lies in a direction, or chooses the focused one.
 * @param {HTMLElement} container
 * @param {Button} pressed
 */
export function moveFocus(container, pressed) {
  const buttons = [...container.querySelectorAll("button")];
  const current = buttons.find((button) => button === document.activeElement);
  if (!current) return buttons[0]?.focus();
  if (pressed === "A" || pressed === "Start") return current.click();

  /** @type {Partial<Record<Button, [number, number]>>} */
  const directions = { Up: [0, -1], Down: [0, 1], Left: [-1, 0], Right: [1, 0] };
  const direction = directions[pressed];
  if (!direction) return;
  const [right, down] = direction;
  const from = current.getBoundingClientRect();
  const ahead = buttons.flatMap((button) => {
    const to = button.getBoundingClientRect();
    const [x, y] = [to.left - from.left, to.top - from.top];
    const along = x * right + y * down;
    const isAhead = along > (right ? from.width : from.height) / 2;
    return isAhead ? [{ button, distance: along + 3 * Math.abs(x * down + y * right) }] : [];
  });
  // Past an edge the focus goes on in the order of reading, and round.
  const following = buttons.at((buttons.indexOf(current) + right + down) % buttons.length);
  (ahead.sort((a, b) => a.distance - b.distance)[0]?.button ?? following)?.focus();
}

/**
 * Lets the mouse carry the focus, so that only one button is ever marked.
 * @param {HTMLElement} container
 */
export function focusUnderMouse(container) {
  container.onpointermove = ({ target, pointerType }) => {
    if (pointerType === "mouse" && target instanceof Element) target.closest("button")?.focus({ preventScroll: true });
  };
}
