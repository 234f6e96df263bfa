// Files that are dropped on the page or picked in the browser's dialog.

import { element } from "../ui/dom.js";

/** @param {(file: File) => void} onFile */
export function listenForDrops(onFile) {
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    const file = event.dataTransfer?.files[0];
    if (file) onFile(file);
  });
}

/** @param {(file: File) => void} onFile */
export function pickFile(onFile) {
  const picker = element("input", "");
  picker.type = "file";
  picker.onchange = () => {
    const file = picker.files?.[0];
    if (file) onFile(file);
  };
  picker.click();
}
