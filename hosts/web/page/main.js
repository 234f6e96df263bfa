// Starts the page.

import icon from "../../../assets/icon-32.png";
import { App } from "./app.js";
import { Library } from "./library.js";
import { Machine } from "./machine.js";
import { packedCartridges, unpackModule } from "./payload.js";
import { Storage } from "./storage.js";
import { followDevice } from "./ui/device.js";
import { Dialog } from "./ui/dialog.js";
import { element } from "./ui/dom.js";
import { Notice } from "./ui/notice.js";
import { messagePanel } from "./ui/panels.js";

/**
 * Shows a failure of the page itself, which would otherwise just stand still.
 * @param {unknown} error
 */
function showFailure(error) {
  const dialog = new Dialog(element("div", ""));
  document.body.replaceChildren(dialog.element);
  dialog.open(messagePanel("Bakebox has stopped", String(error), () => location.reload()));
}

async function main() {
  followDevice();
  document.querySelector("link")?.setAttribute("href", icon);
  const notice = new Notice();
  const [{ instance }, storage] = await Promise.all([
    WebAssembly.instantiate(await unpackModule()),
    Storage.open(() => notice.show("The browser could not store your progress. Its storage may be full.")),
  ]);
  const machine = new Machine(instance);
  await new App(machine, storage, new Library(machine, storage, packedCartridges()), notice).run();
}

addEventListener("error", ({ error }) => error instanceof WebAssembly.RuntimeError && showFailure(error));
addEventListener(
  "unhandledrejection",
  ({ reason }) => reason instanceof WebAssembly.RuntimeError && showFailure(reason),
);
main().catch(showFailure);
