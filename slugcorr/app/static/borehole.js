// The page of a borehole, with the table of its tests.

import { changed, pages, showPage } from "./analysis.js";
import { $, $$, element, notify } from "./dom.js";
import { boxOf, showFields } from "./fields.js";
import { keep, work } from "./work.js";

const page = $("#borehole");
const headings = $$("#rows th");
const ALWAYS = ["method", "top", "bottom", "k"];
const READING = $$(".reading [data-key]", page).map((box) => box.dataset.key);
let mayBeEdited = false; // whether the table may differ from a fresh reading of the file
const hole = () => work.borehole.holes[work.borehole.shown];

export const emptyBorehole = () => ({ drop: "", file: "", fields: {}, holes: {}, shown: "" });

function cell(heading, index) {
  const { column, choices } = heading.dataset;
  const box = choices ? element("select", {}, ...choices.split(" ").map((name) => new Option(name))) : element("input", { autocomplete: "off", "data-hint": "" });
  box.dataset.key = `rows.${index}.${column}`;
  box.setAttribute("aria-label", `${heading.textContent}, test ${index + 1}`);
  return element("td", heading.hidden ? { hidden: "" } : {}, box);
}

function remover(index) {
  const button = element("button", { "aria-label": `Remove test ${index + 1}`, title: "Remove this test" }, "✕");
  button.onclick = () => {
    const { rows } = hole();
    const [row] = rows.splice(index, 1);
    mayBeEdited = true;
    const act = () => {
      rows.splice(index, 0, row);
      showPage();
    };
    notify(`Test ${index + 1} was removed.`, { undo: { label: "Put it back", act } });
    showTable();
    changed();
    ($$("#rows button")[index] ?? $("#add-row")).focus();
  };
  return element("td", {}, button);
}

function showTable() {
  const [rows, names] = [hole()?.rows ?? [], Object.keys(work.borehole.holes)];
  $("#holes").hidden = names.length < 2 && !names[0];
  $("#hole").replaceChildren(...names.map((name) => new Option(name || "(unnamed)", name, false, name === work.borehole.shown)));
  $("#add-row").disabled = $("#rig").inert = !hole();
  for (const heading of headings) {
    const { column } = heading.dataset;
    heading.hidden = !($("#all-columns").checked || ALWAYS.includes(column) || rows.some((row) => row[column]));
  }
  $("#rows tbody").replaceChildren(...rows.map((_, index) => element("tr", {}, ...headings.map((one) => cell(one, index)), remover(index))));
  showFields(page);
}

pages.borehole = {
  show() {
    mayBeEdited = true;
    $("#pasting").open = !work.borehole.file;
    $(".reading", page).hidden = !work.borehole.file;
    $(".reading", page).open = false;
    showTable();
  },

  edited(key) {
    const own = work.borehole;
    const wasEdited = mayBeEdited;
    mayBeEdited = !READING.includes(key);
    if (mayBeEdited || !hole()) return;
    const earlier = own.holes;
    own.holes = {};
    const act = () => {
      own.holes = earlier;
      showPage();
    };
    if (wasEdited) notify("The file is read again, in place of the table.", { undo: { label: "Put the table back", act } });
    showTable();
  },

  hear(event) {
    if (event.tables) {
      Object.assign(work.borehole, event.tables);
      keep();
      showTable();
    }
  },
};

$("#all-columns").onchange = showTable;
$("#hole").onchange = () => {
  work.borehole.shown = $("#hole").value;
  showPage();
};
$("#add-row").onclick = () => {
  const { rows } = hole();
  rows.push({ method: rows.at(-1)?.method ?? "piezometer" });
  showTable();
  boxOf(page, `rows.${rows.length - 1}.method`).focus();
};
