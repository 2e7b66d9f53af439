// The page of a site, from which any well is opened.

import { pages, showPage } from "./analysis.js";
import { $ } from "./dom.js";
import { showFields } from "./fields.js";
import { work } from "./work.js";

const page = $("#site");
let wells = []; // each row's name, and its well as the sheet has it

pages.site = {
  show: () => showFields(page),
  hear(event) {
    wells = event.wells ?? wells;
  },
};

page.addEventListener("click", (event) => {
  const [name, well] = wells[event.target.dataset.well] ?? [];
  if (!well) return;
  if (!Object.hasOwn(work.site.wells, name)) work.site.wells = { ...work.site.wells, [name]: structuredClone(well) };
  work.site.shown = name;
  showPage();
  $("#to-site").focus();
});
