// Reads what `bakebox export` put into the page.

/** @param {string} id */
function textOf(id) {
  return document.getElementById(id)?.textContent ?? "";
}

/** @param {string} base64 */
function decode(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** @param {"style" | "script" | "module"} id */
export function unpack(id) {
  const compressed = new Blob([decode(textOf(id))]).stream();
  return new Response(compressed.pipeThrough(new DecompressionStream("deflate")));
}

export function packedCartridges() {
  return textOf("cartridges").split(",").map(decode);
}
