// The page of a well.

import { changed, isCurrent, pages, run, showPage, showParts } from "./analysis.js";
import { $, $$, notify, showProgress } from "./dom.js";
import { dropMatch, showFit, WINDOW } from "./eye.js";
import { boxOf, showFields, showHint } from "./fields.js";
import { showEachK, showLog } from "./log.js";
import { inSite, shownPart, work } from "./work.js";

const page = $("#well");
const tabs = $$("[role=tab]", page);
const DIMENSIONS = ["top", "bottom", "casing_diameter", "hole_diameter", "water_table", "aquifer_top", "aquifer_base"];
/** A change to any of these may number the tests anew. */
const RENUMBERING = [...$$(".reading [data-key]", page).map((box) => box.dataset.key), "start", "static", "rate", "rates", "distance"];
let lastDimensions = {};
let hasFigures = false;

function loadFigures() {
  if (hasFigures || $("#view-figures").hidden || !isCurrent()) return;
  hasFigures = true;
  run("figures", (event) => {
    if (event.html) showParts(event.html);
    if (event.error) notify(event.error, { bad: true });
    showProgress($(".working", page), event.progress);
  });
}

export function showView(name) {
  for (const tab of tabs) {
    const chosen = tab.dataset.view === name;
    tab.setAttribute("aria-selected", chosen);
    tab.tabIndex = chosen ? 0 : -1;
    $(`#view-${tab.dataset.view}`).hidden = !chosen;
  }
  loadFigures();
}

function showSketch(address) {
  $("#sketch").hidden = !address;
  $("#any-well").hidden = Boolean(address);
  if (address) $("#sketch").src = address;
}

function showColumns(columns) {
  for (const menu of ["column", "time_column"].map((key) => boxOf(page, key))) {
    menu.replaceChildren(menu.options[0], ...columns.map(([value, text]) => new Option(text, value)));
  }
  showFields($(".reading", page));
}

/** What the file itself states stands in the empty fields, which overrule it if they are filled. */
function showStated(stated) {
  for (const box of $$("input[data-hint]", page)) {
    if (stated[box.dataset.key]) box.dataset.stated = stated[box.dataset.key];
    else delete box.dataset.stated;
    showHint(box);
  }
}

/** Another well's dimensions are offered, but never taken over unasked. */
export function offerDimensions(well) {
  const typed = DIMENSIONS.filter((name) => well?.fields[name]);
  if (typed.length) lastDimensions = Object.fromEntries(typed.map((name) => [name, well.fields[name]]));
}

pages.well = {
  show() {
    const well = shownPart();
    page.classList.toggle("from-case", well.is_case);
    page.classList.remove("unfitted");
    $("#to-site").hidden = !inSite();
    $("#tab-log").hidden = well.is_case;
    $("#reuse").hidden = !Object.keys(lastDimensions).length || DIMENSIONS.some((name) => well.fields[name]);
    $(".reading", page).open = false;
    showSketch(null);
    showLog(null);
    showFit(null);
    showStated({});
    showFields(page);
    for (const more of $$("aside details", page)) more.open = $$("[data-key]", more).some((box) => box.value && !["well", "date"].includes(box.dataset.key));
    showView(well.is_case || well.eye ? "eye" : "log");
  },

  edited(key) {
    const well = shownPart();
    if (key === "well" || key === "date") return;
    dropMatch();
    $("#reuse").hidden = true;
    if (!WINDOW.includes(key)) page.classList.add("unfitted");
    if (RENUMBERING.includes(key) && Object.values(well.tests).some((test) => Object.values(test).some(Boolean))) {
      const earlier = well.tests;
      well.tests = {};
      const act = () => {
        well.tests = earlier;
        showPage();
      };
      notify("The tests are found anew, so your changes to single tests are set aside.", { undo: { label: "Put them back", act } });
    }
  },

  hear(event) {
    if ("sketch" in event) showSketch(event.sketch);
    if ("log" in event) showLog(event.log);
    if (event.log === null) $(".reading", page).open = true;
    if (event.columns) showColumns(event.columns);
    if (event.stated) showStated(event.stated);
    if (event.fit) {
      page.classList.remove("unfitted");
      showFit(event.fit);
      showEachK(event.fit);
      showParts({ figures: "" });
      hasFigures = false;
      loadFigures();
    }
  },
};

tabs.forEach((tab) => {
  tab.onclick = () => showView(tab.dataset.view);
  tab.onkeydown = (event) => {
    const [step, shown] = [{ ArrowLeft: -1, ArrowRight: 1 }[event.key], tabs.filter((one) => !one.hidden)];
    const next = step && shown.at((shown.indexOf(tab) + step) % shown.length);
    if (!next) return;
    next.focus();
    next.click();
  };
});
$("#reuse").onclick = () => {
  Object.assign(shownPart().fields, lastDimensions);
  $("#reuse").hidden = true;
  showFields(page);
  changed();
  boxOf(page, "top").focus();
};
$("#to-site").onclick = () => {
  if (!shownPart().changed) delete work.site.wells[work.site.shown];
  work.site.shown = null;
  showPage();
};
