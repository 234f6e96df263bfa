// Builds elements. A string always becomes text, so nothing that a cartridge says is ever markup.

/** @typedef {Node | string | false | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {Child[]} children Those that are false, empty or undefined are left out.
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  for (const child of children) if (child) made.append(child);
  return made;
}

/**
 * @param {string} label
 * @param {() => void} onChoose
 * @param {string} [hint] Shown at the right, such as a hotkey.
 */
export function button(label, onChoose, hint) {
  const made = element("button", "", label, hint && element("small", "", hint));
  made.onclick = () => onChoose();
  return made;
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {ImageData} picture
 */
export function paint(canvas, picture) {
  if (canvas.width !== picture.width) canvas.width = picture.width;
  if (canvas.height !== picture.height) canvas.height = picture.height;
  canvas.getContext("2d")?.putImageData(picture, 0, 0);
  return canvas;
}
