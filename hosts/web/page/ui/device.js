// Suits the page to the device: the size of the menus' pixels, and whether there are touch controls.

/** The font is ten pixels high, and the style sheets measure in tenths of it. */
function sizePixels() {
  const wanted = Math.max(1.5, Math.min(innerWidth / 520, innerHeight / 340));
  const devicePixels = Math.max(1, Math.round(wanted * devicePixelRatio));
  document.documentElement.style.fontSize = `${(10 * devicePixels) / devicePixelRatio}px`;
}

/** @param {boolean} isShown */
function showTouchControls(isShown) {
  document.body.classList.toggle("touched", isShown);
}

export function followDevice() {
  sizePixels();
  addEventListener("resize", sizePixels);
  showTouchControls(matchMedia("(pointer: coarse)").matches);
  addEventListener("pointerup", ({ pointerType }) => pointerType === "touch" && showTouchControls(true));
  addEventListener("keydown", ({ target, code }) => {
    if (code !== "" && !(target instanceof HTMLInputElement)) showTouchControls(false);
  });
  addEventListener("gamepadconnected", () => showTouchControls(false));
}
