// The whole console's launcher: cartridges on shelves, with a chalkboard about the chosen one.

import { chalkboard, cover } from "./about.js";
import { button, element } from "./dom.js";
import { focusUnderMouse } from "./focus.js";

/** @import { Game } from "../machine.js" */

export class Shelf {
  #slices = element("div", "slices");
  #board = element("footer", "");
  #onChoose;
  #chosen = "";
  element;

  /**
   * @param {(game: Game) => void} onChoose
   * @param {() => void} onOpenFile
   */
  constructor(onChoose, onOpenFile) {
    this.#onChoose = onChoose;
    const sign = element("h1", "sign", "Bake", element("span", "", "box"));
    const beam = element("header", "", sign, button("Open a file", onOpenFile));
    this.element = element("div", "shelf", beam, this.#slices, this.#board);
    this.element.hidden = true;
    focusUnderMouse(this.element);
  }

  /** @param {{game: Game, hasContinue: boolean}[]} entries */
  show(entries) {
    const slices = entries.map(({ game, hasContinue }) => {
      const ribbon = hasContinue && element("span", "ribbon", "Continue");
      const slice = element("button", "slice", element("span", "name", game.title), cover(game), ribbon);
      slice.onclick = () => this.#onChoose(game);
      slice.onfocus = () => {
        this.#chosen = game.identity;
        this.#board.replaceChildren(chalkboard(game));
      };
      return slice;
    });
    this.#slices.replaceChildren(...slices.map((slice) => element("div", "place", slice)));
    this.#board.replaceChildren(chalkboard(entries[0].game));
    this.element.hidden = false;
    (slices[entries.findIndex(({ game }) => game.identity === this.#chosen)] ?? slices[0]).focus();
  }
}
