// Beside each figure that your own rota has changed, what it is in the solver's.

import { byId, element } from "./dom.js";

let solved = new Map();

// `mine` says that the rota which was just drawn is not simply the solver's.
export function compare(mine) {
  const now = figures();
  if (!mine) {
    solved = new Map([...now].map(([name, cell]) => [name, cell.textContent]));
    return;
  }
  for (const [name, cell] of now) {
    if (!solved.has(name) || solved.get(name) === cell.textContent) continue;
    const was = element("small", "was", `was ${solved.get(name)}`);
    was.title = "In the solver's rota";
    cell.closest("tr").classList.add("moved");
    cell.append(was);
  }
}

// Each cell of the tables that holds no prose, by its table, group, row and column.
function figures() {
  const cells = byId("answer").querySelectorAll(".list td:not(.text)");
  const name = (cell) => [
    cell.closest(".block").querySelector("h3").textContent,
    cell.closest("tbody").querySelector("[scope=rowgroup]")?.textContent,
    cell.parentElement.cells[0].textContent,
    cell.cellIndex,
  ];
  return new Map([...cells].map((cell) => [JSON.stringify(name(cell)), cell]));
}
