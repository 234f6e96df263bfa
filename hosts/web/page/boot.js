// The only script that the page holds uncompressed. It unpacks the rest.

import { unpack } from "./payload.js";

async function boot() {
  for (const tag of /** @type {const} */ (["style", "script"])) {
    const element = document.createElement(tag);
    element.textContent = await unpack(tag).text();
    document.head.append(element);
  }
}

boot().catch((error) => {
  document.body.append(`This page is damaged, or needs a newer browser. ${error}`);
});
