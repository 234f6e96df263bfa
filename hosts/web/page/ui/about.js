// What the shelf and the menus show of a game.

import { element, paint } from "./dom.js";

/** @import { Game } from "../machine.js" */

const KEYS = { Menu: "Esc", Move: "↑←↓→", A: "Z", B: "X", X: "C", Y: "V", Start: "Enter", Rewind: "F1" };

/**
 * @param {Game} game
 * @param {ImageData} [picture]
 */
export function cover(game, picture = game.cover) {
  if (picture) return paint(element("canvas", "cover"), picture);
  return element("div", "cover cloth", element("span", "", game.title));
}

/** @param {Game} game */
export function chalkboard({ title, author, description, players, controls }) {
  const rows = controls.flatMap(([input, action]) => [element("dt", "", input), element("dd", "", action)]);
  const keys = Object.entries(KEYS).map(([name, key]) => element("span", "", `${name}:`, element("kbd", "", key)));
  return element(
    "section",
    "chalkboard",
    element(
      "div",
      "story",
      element("h2", "", title),
      element("p", "", description),
      element(
        "p",
        "credit",
        author && `by ${author} · `,
        element("span", "players", players > 1 ? `1-${players} players` : "1 player"),
      ),
    ),
    rows.length > 0 && element("dl", "", ...rows),
    element("p", "legend", ...keys),
  );
}
