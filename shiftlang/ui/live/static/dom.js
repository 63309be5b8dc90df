// Small helpers for the page. Users' words only ever go in as text, or in HTML that the server escaped.

export const byId = (id) => document.getElementById(id);

export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

// Calls `act` with the attribute's value when a button inside that has data-NAME is clicked.
export function onButton(container, name, act) {
  container.addEventListener("click", ({ target }) => {
    const button = target.closest(`button[data-${name}]`);
    if (button) act(button.getAttribute(`data-${name}`));
  });
}

// Replaces the HTML of a container, and keeps a keyboard user's place in it.
export function fill(container, html) {
  const buttons = () => [...container.querySelectorAll("button")];
  const at = buttons().indexOf(document.activeElement);
  container.innerHTML = html;
  if (at >= 0) (buttons()[at] ?? buttons().at(-1))?.focus({ preventScroll: true });
}

const sheets = { rota: new CSSStyleSheet(), lists: new CSSStyleSheet() };
document.adoptedStyleSheets = [sheets.lists, sheets.rota];

// The shifts' colours, for the "rota" or for the "lists".
export function setColours(part, css) {
  sheets[part].replaceSync(css);
}

const TOAST_MS = 6000;
let toastTimer;

export function toast(text) {
  byId("toast").textContent = text;
  clearTimeout(toastTimer);
  if (text) toastTimer = setTimeout(() => toast(""), TOAST_MS + 30 * text.length);
}
