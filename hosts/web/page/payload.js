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

/** @param {"style" | "script" | "unpacker"} id */
export function unpack(id) {
  const compressed = new Blob([decode(textOf(id))]).stream();
  return new Response(compressed.pipeThrough(new DecompressionStream("deflate")));
}

/** The console's WebAssembly module. */
export async function unpackModule() {
  const { exports } = (await WebAssembly.instantiate(await unpack("unpacker").arrayBuffer())).instance;
  const unpacker = /** @type {{memory: WebAssembly.Memory, reserve(length: number): number, unpack(): number}} */ (
    exports
  );
  /** @param {number} length */
  const buffer = (length) => {
    const start = unpacker.reserve(length);
    return new Uint8Array(unpacker.memory.buffer, start, length);
  };
  const packed = decode(textOf("module"));
  buffer(packed.length).set(packed);
  const length = unpacker.unpack();
  if (length === 0) throw new Error("this page is damaged; download or export it again");
  return buffer(length);
}

export function packedCartridges() {
  return textOf("cartridges").split(",").map(decode);
}
