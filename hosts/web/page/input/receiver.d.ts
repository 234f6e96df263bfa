import type { Button } from "../machine.js";
import type { Held } from "./held.js";

/** Where every kind of input goes. */
export interface Receiver {
  held: Held;
  /** Whether input is for the game, and not for a menu or the shelf. */
  isPlaying(): boolean;
  navigate(button: Button): void;
  type(text: string): void;
  /** The mouse is at this pixel of the game's screen. */
  point(x: number, y: number): void;
  /** The wheel has turned this far away from the player. */
  turnWheel(notches: number): void;
}
