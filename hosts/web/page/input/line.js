// A text field, through which a phone's keyboard types a line into a program.

import { element } from "../ui/dom.js";

/** @import { Receiver } from "./receiver.js" */

/** @param {Receiver} receiver */
export function lineField(receiver) {
  const field = element("input", "");
  Object.assign(field, { placeholder: "Tap to type", ariaLabel: "Type a line", enterKeyHint: "send" });
  Object.assign(field, { autocapitalize: "off", autocomplete: "off", spellcheck: false });
  const form = element("form", "line", field);

  // Such keyboards report no keys and rewrite whole words, so the program is sent the difference.
  /** @type {string[]} */
  let sent = [];
  field.oninput = () => {
    const wanted = [...field.value];
    let shared = 0;
    while (shared < sent.length && sent[shared] === wanted[shared]) shared++;
    receiver.type("\b".repeat(sent.length - shared) + wanted.slice(shared).join(""));
    sent = wanted;
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    receiver.type("\n");
    field.value = "";
    sent = [];
  };
  return form;
}
