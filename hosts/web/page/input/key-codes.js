// The codes of `$key(n)`, as the desktop gives them.

/** A key that prints nothing has this plus its USB HID usage as its code. */
const UNPRINTABLE = 1 << 30;

/** @type {Record<string, string | undefined>} */
const US_CHARACTERS = {
  Backspace: "\b", Tab: "\t", Enter: "\r", Escape: "\x1b", Delete: "\x7f", Space: " ", Backquote: "`", Backslash: "\\",
  BracketLeft: "[", BracketRight: "]", Comma: ",", Equal: "=", Minus: "-", Period: ".", Quote: "'", Semicolon: ";",
  Slash: "/",
}; // prettier-ignore

/** Keys whose usages follow one another, each run under its first. */
const RUNS = {
  57: "CapsLock F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 F11 F12 PrintScreen ScrollLock Pause Insert Home PageUp",
  77: "End PageDown ArrowRight ArrowLeft ArrowDown ArrowUp NumLock NumpadDivide NumpadMultiply NumpadSubtract",
  87: "NumpadAdd NumpadEnter Numpad1 Numpad2 Numpad3 Numpad4 Numpad5 Numpad6 Numpad7 Numpad8 Numpad9 Numpad0",
  99: "NumpadDecimal IntlBackslash ContextMenu Power NumpadEqual F13 F14 F15 F16 F17 F18 F19 F20 F21 F22 F23 F24",
  133: "NumpadComma",
  135: "IntlRo KanaMode IntlYen Convert NonConvert",
  224: "ControlLeft ShiftLeft AltLeft MetaLeft ControlRight ShiftRight AltRight MetaRight",
};

/**
 * The code of a place on a US keyboard.
 * @param {string} place As in `KeyboardEvent.code`.
 */
export function codeAt(place) {
  const character = US_CHARACTERS[place] ?? /^(?:Key|Digit)(.)$/.exec(place)?.[1].toLowerCase();
  if (character) return character.charCodeAt(0);
  for (const [first, names] of Object.entries(RUNS)) {
    const index = names.split(" ").indexOf(place);
    if (index >= 0) return UNPRINTABLE + Number(first) + index;
  }
  return undefined;
}

/**
 * Codes follow the layout, except for the top row and the keypad.
 * @param {KeyboardEvent} event
 */
export function codeOf({ code: place, key, shiftKey }) {
  if (/^(Digit|Numpad)/.test(place)) return codeAt(place);
  if ([...key].length > 1) return codeAt(key) ?? codeAt(place);
  // A browser does not say which sign a key has without Shift.
  const isShiftedSign = shiftKey && key.toLowerCase() === key.toUpperCase();
  return isShiftedSign ? codeAt(place) : key.toLowerCase().codePointAt(0);
}
