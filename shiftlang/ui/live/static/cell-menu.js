// The small menu under a cell: its shifts, swap and pin, and the rules that it breaks.

import { byId, element } from "./dom.js";

const menu = byId("cell-menu");
const GAP = 6;
// Finds the cell's element, which is new each time that the grid is drawn.
let owner = null;

export function open(findCell, { shifts, why, current, pinned, set, swap, togglePin }) {
  const picks = shifts.map(({ name, class: colour, about }) => {
    const button = item(name === "-" ? "–" : name, colour, () => set(name));
    Object.assign(button, { role: "menuitemradio", value: name, title: about });
    button.ariaChecked = name === current;
    if (name === "-") button.ariaLabel = about;
    return button;
  });
  const actions = [item("Swap with…", "", swap), item(pinned ? "Unpin" : "Pin", "", togglePin)];
  menu.replaceChildren(element("div", "picks", ...picks), element("div", "", ...actions));
  if (why) menu.append(element("p", "", why));
  owner = findCell;
  menu.hidden = false;
  const cell = findCell().getBoundingClientRect();
  const centred = cell.left + (cell.width - menu.offsetWidth) / 2;
  const left = Math.min(centred, document.documentElement.clientWidth - menu.offsetWidth - GAP);
  const fitsBelow = cell.bottom + GAP + menu.offsetHeight < innerHeight;
  const top = fitsBelow ? cell.bottom + GAP : cell.top - GAP - menu.offsetHeight;
  menu.style.left = `${Math.max(left, GAP) + scrollX}px`;
  menu.style.top = `${Math.max(top, GAP) + scrollY}px`;
  menu.querySelector("[aria-checked=true]").focus({ preventScroll: true });
}

function item(label, className, act) {
  const button = element("button", className, label);
  button.role = "menuitem";
  button.addEventListener("click", () => {
    close();
    act();
  });
  return button;
}

function close() {
  menu.hidden = true;
  owner()?.focus();
}

menu.addEventListener("keydown", (event) => {
  const items = [...menu.querySelectorAll("button")];
  const step = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
  const typed = ({ value }) => value[0]?.toLowerCase() === event.key.toLowerCase();
  if (step) items.at((items.indexOf(event.target) + step) % items.length).focus();
  else if (event.key === "Escape" || event.key === "Tab") close();
  else if (items.some(typed)) items.find(typed).click();
  else return;
  event.preventDefault();
});

for (const type of ["pointerdown", "wheel"]) {
  document.addEventListener(type, ({ target }) => (menu.hidden ||= !menu.contains(target)));
}
