// Starting the page, and the events that all its parts share.

import { analyse, changed, pages, showPage, TYPING } from "./analysis.js";
import { emptyBorehole } from "./borehole.js";
import { $, movedOn, notify } from "./dom.js";
import { addUnit, showFields, store } from "./fields.js";
import { openExample } from "./files.js";
import { openTab } from "./server.js";
import "./site.js";
import { showView } from "./well.js";
import { changes, keep, shownPage, work } from "./work.js";

const INVITATIONS = {
  start: [$("#start h1").textContent, $("#invitation").textContent],
  well: ["Drop a well's record here", "A logger's export, a field sheet or a workbook; or a case file with its records."],
  site: ["Drop a site's sheet here, with its records", "The sheet has a row for each well: well, record, top, bottom, casing diameter (mm) and hole diameter (mm)."],
};

pages.start = {
  show() {
    [$("#start h1").textContent, $("#invitation").textContent] = INVITATIONS[work.page] ?? INVITATIONS.start;
  },
};

function go(page) {
  if (page === "borehole") work.borehole ??= emptyBorehole();
  if (page === "site" && work.page === "site" && work.site) work.site.shown = null;
  work.page = page;
  movedOn();
  showPage();
}

function onInput({ target: box }) {
  const { key } = box.dataset;
  if (!key) return;
  const delay = box.type === "text" ? TYPING : 0;
  movedOn();
  store(box);
  keep();
  if (key === "pasted" || (key.startsWith("report.") && !key.endsWith("_unit"))) {
    changes.unsaved = true; // but no result depends on it
  } else if (!key.startsWith("report.")) {
    pages[shownPage()].edited?.(key);
    changed(delay);
  } else if (shownPage() !== "start") {
    showFields($(`#${shownPage()}`));
    analyse(delay);
  }
}

function onClick({ target }) {
  const { go: page, choose, example, warnings } = target.closest("button")?.dataset ?? {};
  if (page) go(page);
  if (choose) $(`#${choose}`).click();
  if (example) openExample(example);
  if (warnings !== undefined) {
    if (shownPage() === "well") showView("checks");
    $(`#${shownPage()} .warnings`).focus();
  }
}

try {
  await openTab();
  addEventListener("input", onInput);
  addEventListener("click", onClick);
  for (const event of ["click", "focusin"]) {
    addEventListener(event, ({ target }) => ($("#report").open &&= $("#report").contains(target)));
  }
  addEventListener("change", ({ target }) => {
    if (target.dataset.key) addUnit(target);
    keep();
  });
  addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    if (!$("#report").open) return notify("");
    $("#report").open = false;
    $("#report summary").focus();
  });
  addEventListener("beforeunload", (event) => changes.unsaved && event.preventDefault());
  $("#dismiss").onclick = () => notify("");
  showFields($("#report"));
  showPage();
  document.body.dataset.ready = "";
} catch (error) {
  notify(error.message, { bad: true });
}
