// Joins the parts: it routes input, runs the frames, and goes between the shelf, the panels and a game.

import { listenForDrops, pickFile } from "./input/files.js";
import { Gamepads } from "./input/gamepads.js";
import { Held } from "./input/held.js";
import { listenToKeyboard } from "./input/keyboard.js";
import { FRAME_RATE, PLAYERS, Refusal } from "./machine.js";
import { Pacer } from "./pacer.js";
import { Records, storedFor } from "./records.js";
import { Session } from "./session.js";
import { Speaker } from "./speaker.js";
import { Dialog } from "./ui/dialog.js";
import { element } from "./ui/dom.js";
import { moveFocus } from "./ui/focus.js";
import { faultPanel, menuPanel, messagePanel, startPanel } from "./ui/panels.js";
import { Shelf } from "./ui/shelf.js";
import { Stage } from "./ui/stage.js";

/** @import { Action } from "./input/held.js" */
/** @import { Library } from "./library.js" */
/** @import { Button, Game, Machine } from "./machine.js" */
/** @import { Storage } from "./storage.js" */
/** @import { Panel } from "./ui/dialog.js" */
/** @import { Notice } from "./ui/notice.js" */

const NO_STORAGE = "This browser stores nothing here, so progress lasts only until the page is closed.";
/** Frames that are undone in the time of one. */
const REWIND_SPEED = 2;
/** A machine too slow for its game drops the frames that it owes after this long, so that the page still answers. */
const MAX_REFRESH_MS = 50;

export class App {
  held = new Held((action, isDown) => this.#act(action, isDown));
  #machine;
  #storage;
  #library;
  #notice;
  #pacer = new Pacer();
  #speaker = new Speaker();
  #gamepads = new Gamepads(this);
  #stage = new Stage(this, () => this.#openMenu());
  /** Only the whole console has one. */
  #shelf;
  #dialog;
  /** @type {Session | undefined} */
  #session;
  #isRewinding = false;

  /**
   * @param {Machine} machine
   * @param {Storage} storage
   * @param {Library} library
   * @param {Notice} notice
   */
  constructor(machine, storage, library, notice) {
    this.#machine = machine;
    this.#storage = storage;
    this.#library = library;
    this.#notice = notice;
    if (machine.opensAnyFile) {
      this.#shelf = new Shelf(
        (game) => this.#offer(game),
        () => this.#pickFile(),
      );
      listenForDrops((file) => this.#openFile(file));
    }
    const scene = element("div", "scene", this.#shelf?.element, this.#stage.element);
    this.#dialog = new Dialog(scene);
    document.body.append(scene, this.#dialog.element, notice.element);
  }

  async run() {
    listenToKeyboard(this);
    for (const gesture of ["keydown", "pointerup", "click"])
      addEventListener(gesture, () => this.#speaker.wake(), true);
    addEventListener("blur", () => {
      this.held.releaseAll();
      this.#session?.keep();
    });
    addEventListener("pagehide", () => this.#session?.keep());
    addEventListener("focus", () => this.#refreshSavedData());
    document.addEventListener("visibilitychange", () => document.hidden && this.#openMenu());

    /** @param {number} now */
    const refresh = (now) => {
      this.#refresh(now);
      requestAnimationFrame(refresh);
    };
    requestAnimationFrame(refresh);
    await (this.#shelf ? this.#showShelf() : this.#offer(this.#library.bundled[0]));
  }

  isPlaying() {
    return this.#session !== undefined && !this.#dialog.panel;
  }

  /** @param {Button} button */
  navigate(button) {
    if (this.#dialog.panel) this.#dialog.navigate(button);
    else if (this.#shelf) moveFocus(this.#shelf.element, button);
  }

  /** @param {string} text */
  type(text) {
    this.#machine.type(text);
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  point(x, y) {
    this.#machine.point(x, y);
  }

  /** @param {number} notches */
  turnWheel(notches) {
    this.#machine.turnWheel(notches);
  }

  /**
   * @param {Action} action
   * @param {boolean} isDown
   */
  #act(action, isDown) {
    if (action[0] !== "hotkey") {
      if (this.#session) this.#machine.move(action, isDown);
    } else if (action[1] === "Rewind") {
      this.#isRewinding = isDown;
    } else if (isDown) {
      if (action[1] === "Fullscreen") this.#toggleFullscreen();
      else if (action[1] === "Open") this.#pickFile();
      else if (this.#dialog.panel) this.#dialog.panel.back?.();
      else this.#openMenu();
    }
  }

  /** @param {number} now */
  #refresh(now) {
    this.#gamepads.poll();
    const session = this.#session;
    if (!session || !this.isPlaying()) return;
    const due = this.#pacer.framesDue(now, this.#speaker.speed);
    if (due === 0) return;
    if (this.#isRewinding) {
      this.#speaker.stop();
      session.rewind(due * REWIND_SPEED);
    } else {
      for (let player = 1; player <= PLAYERS; player++) this.#machine.setAnalog(player, this.#gamepads.analog(player));
      const end = performance.now() + MAX_REFRESH_MS;
      for (let frame = 0; frame < due && (frame === 0 || performance.now() < end); frame++) this.#step(session);
    }
    this.#draw();
    if (this.#machine.status() === "faulted") this.#showFault();
  }

  /** @param {Session} session */
  #step(session) {
    this.#speaker.play(session.step());
    for (let player = 1; player <= PLAYERS; player++) {
      const wish = this.#machine.rumble(player);
      if (wish) this.#gamepads.rumble(player, wish);
    }
  }

  #draw() {
    this.#stage.draw(this.#machine.screen(), this.#machine.status() === "reading");
  }

  /**
   * Stops the game behind a panel.
   * @param {Panel} panel
   */
  #interrupt(panel) {
    this.held.releaseControls();
    this.#session?.keep();
    this.#dialog.open(panel);
  }

  #resume() {
    this.#dialog.close();
    // The Menu button must not keep the focus, since Enter and Space are the game's.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    this.#pacer.stop();
    this.#speaker.stop();
    this.#speaker.wake();
  }

  /** @param {Session} session */
  #play(session) {
    this.#session = session;
    if (this.#shelf) this.#shelf.element.hidden = true;
    this.#stage.show(session.game.showsPointer);
    this.#draw();
    this.#resume();
    this.#refreshSavedData();
  }

  #refreshSavedData() {
    const session = this.#session;
    session?.refreshSavedData(() => this.#session === session);
  }

  #leaveGame() {
    this.held.releaseControls();
    this.#session?.keep();
    this.#session = undefined;
    this.#stage.element.hidden = true;
    this.#dialog.close();
  }

  #storageWarnings() {
    return this.#storage.isLasting ? [] : [NO_STORAGE];
  }

  async #showShelf() {
    this.#leaveGame();
    this.#shelf?.show(await this.#library.entries());
  }

  /** @param {Game} game */
  async #offer(game) {
    const stored = await storedFor(this.#storage, game);
    this.#leaveGame();
    const records = new Records(this.#storage, this.#machine, game, stored);
    const warnings = [...this.#storageWarnings(), ...records.warnings];
    this.#interrupt(
      startPanel(game, records.kept, warnings, {
        play: (kept) => this.#play(new Session(this.#machine, game, records, kept)),
        leave: this.#shelf && (() => this.#showShelf()),
      }),
    );
  }

  /**
   * What both the menu and a fault's panel offer.
   * @param {Session} session
   */
  #choicesIn(session) {
    return {
      rewind: () => {
        session.rewind(FRAME_RATE);
        this.#draw();
      },
      reset: () => this.#play(session.restarted()),
      leave: this.#shelf && (() => this.#showShelf()),
    };
  }

  #openMenu() {
    if (!this.#session || this.#dialog.panel) return;
    const speaker = this.#speaker;
    this.#interrupt(
      menuPanel(this.#session.game, this.#storageWarnings(), {
        ...this.#choicesIn(this.#session),
        resume: () => this.#resume(),
        sound: { isOn: !speaker.isMuted, toggle: () => speaker.toggleSound() },
        fullscreen: document.fullscreenEnabled ? () => this.#toggleFullscreen() : undefined,
      }),
    );
  }

  #showFault() {
    if (!this.#session) return;
    const choices = this.#choicesIn(this.#session);
    const rewind = () => {
      choices.rewind();
      this.#dialog.close();
      this.#openMenu();
    };
    this.#interrupt(faultPanel(this.#machine.fault(), { ...choices, rewind }));
  }

  async #toggleFullscreen() {
    try {
      await (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen());
    } catch {
      this.#notice.show("The browser did not allow fullscreen.");
    }
  }

  #pickFile() {
    if (this.#shelf) pickFile((file) => this.#openFile(file));
  }

  /** @param {File} file */
  async #openFile(file) {
    try {
      const game = await this.#library.open(file);
      await this.#showShelf();
      await this.#offer(game);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const close = () => (this.#session ? this.#resume() : this.#dialog.close());
      this.#interrupt(messagePanel("This does not load", error.message, close));
    }
  }
}
