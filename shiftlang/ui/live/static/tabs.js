// The three tabs on the right.

import { byId } from "./dom.js";

const NAMES = ["rota", "choose", "compare"];
const listeners = [];

export const isOpen = (name) => !byId(name).hidden;

export function onOpen(listener) {
  listeners.push(listener);
}

export function open(name) {
  for (const each of NAMES) {
    byId(each).hidden = each !== name;
    byId(`tab-${each}`).ariaSelected = each === name;
    byId(`tab-${each}`).tabIndex = each === name ? 0 : -1;
  }
  byId(`tab-${name}`).focus();
  for (const listener of listeners) listener();
}

NAMES.forEach((name, at) => {
  byId(`tab-${name}`).addEventListener("click", () => open(name));
  byId(`tab-${name}`).addEventListener("keydown", ({ key }) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (step) open(NAMES.at((at + step) % NAMES.length));
  });
});
