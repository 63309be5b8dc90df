// The dialog that hands out the rota in each format.

import { ask, post } from "./api.js";
import { byId, toast } from "./dom.js";
import * as editor from "./editor.js";
import * as files from "./files.js";
import * as rota from "./rota.js";

const dialog = byId("download");
const form = dialog.querySelector("form");
const remark = byId("download-remark");
const { format, start, weeks, crew } = form.elements;

// A design with no rota has no crews, and so no dates.
function showFields() {
  const hasRota = Boolean(rota.current().rota);
  for (const option of format.options) option.disabled = !hasRota && ["ics", "rota"].includes(option.value);
  if (format.selectedOptions[0].disabled) format.value = "html";
  for (const label of form.querySelectorAll("[data-formats]")) {
    label.hidden = label.control.disabled = !(hasRota && label.dataset.formats.includes(format.value));
  }
  start.required = format.value === "ics" || Boolean(weeks.value || crew.value);
}

async function download() {
  const fields = Object.fromEntries([...new FormData(form)].filter(([, value]) => value));
  if (fields.weeks) fields.weeks = Number(fields.weeks);
  const body = { ...fields, text: editor.text(), answer: rota.current() };
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await (await post("download", body)).blob());
  link.download = `${[files.stem(), fields.crew].filter(Boolean).join("-")}.${fields.format}`;
  link.click();
  URL.revokeObjectURL(link.href);
  dialog.close();
  if (fields.format === "ics") toast((await ask("calendar-warning", body)).warning);
}

byId("open-download").addEventListener("click", () => {
  remark.textContent = rota.isValid() ? "" : "This rota breaks the rules.";
  const options = [["", "All"], ...rota.crews()];
  crew.replaceChildren(...options.map(([key, title]) => new Option(title, key, false, key === crew.value)));
  showFields();
  dialog.showModal();
});
byId("close-download").addEventListener("click", () => dialog.close());
form.addEventListener("input", () => rota.current() && showFields());
form.addEventListener("submit", (event) => {
  event.preventDefault();
  download().catch(({ message }) => (remark.textContent = message));
});
