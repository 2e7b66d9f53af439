// The fields: their text, their units, and the faults that stand beside them.

import { $, $$, element } from "./dom.js";
import { home, work } from "./work.js";

const UNITS = JSON.parse(document.body.dataset.units);
const BARE = /^[<>]?\s*[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i;

/** The unit that a bare number has in a field. */
function unitOf(key) {
  const name = key.split(".").pop();
  return name === "k" ? work.report.k_unit || "m/s" : (UNITS[work.report.length_unit || ""]?.[name] ?? "");
}

/** Write the unit after each bare number, so that it keeps its meaning if the units are changed. */
export function addUnit(box) {
  const unit = unitOf(box.dataset.key);
  if (!unit || box.type !== "text") return;
  const [holder, name] = home(box.dataset.key);
  const parts = box.value.split(name === "strata" ? /;|,\s/ : ";").map((part) => part.trim());
  if (parts.some((part) => BARE.test(part))) {
    holder[name] = box.value = parts.map((part) => (BARE.test(part) ? `${part} ${unit}` : part)).join("; ");
  }
}

export function store(box) {
  const [holder, name] = home(box.dataset.key);
  holder[name] = box.type === "checkbox" ? !box.checked : box.value; // a box for "out" says "Use"
}

export function showHint(box) {
  box.placeholder = box.dataset.stated || box.dataset.hint || unitOf(box.dataset.key);
  box.title = box.dataset.stated ? `From the file: ${box.dataset.stated}` : "";
}

/** Show the work's text in the fields. A value that a menu lacks is added, and never hidden. */
export function showFields(within) {
  for (const box of $$("[data-key]", within)) {
    const [holder, name] = home(box.dataset.key);
    const value = holder[name] ?? "";
    if (box.options && ![...box.options].some((option) => option.value === value)) box.add(new Option(value, value));
    if (box.type === "checkbox") box.checked = !value;
    else if (box.value !== value) box.value = value;
    if ("hint" in box.dataset) showHint(box);
  }
}

export const boxOf = (page, key) => $$("[data-key]", page).find((box) => box.dataset.key === key);
export const labelOf = (box) => box.getAttribute("aria-label") ?? box.labels[0].textContent;

export function showFault(box, text) {
  const fault = element("span", { class: "fault", id: `fault-${box.id || box.dataset.key}` }, text);
  box.parentElement.append(fault);
  box.setAttribute("aria-invalid", "true");
  box.setAttribute("aria-describedby", fault.id);
  box.closest("details")?.setAttribute("open", "");
}

export function clearFaults(within) {
  $$(".fault", within).forEach((fault) => fault.remove());
  $$(".needed", within).forEach((box) => box.classList.remove("needed"));
  for (const box of $$("[aria-invalid]", within)) {
    box.removeAttribute("aria-invalid");
    box.removeAttribute("aria-describedby");
  }
}

/** Bring a field into view, on whichever tab it is. */
export function reveal(box) {
  const panel = box.closest("[role=tabpanel]");
  if (panel?.hidden) $(`#${panel.getAttribute("aria-labelledby")}`).click();
  box.focus();
}
