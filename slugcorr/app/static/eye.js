// The plot of one test: its fitted window is dragged, and its curve is matched by eye.

import { changed, TYPING } from "./analysis.js";
import { around, Chart, clamp, rounded, timeAxis } from "./chart.js";
import { $, $$, element, notify } from "./dom.js";
import { clearFaults, showFault, showFields } from "./fields.js";
import { ask } from "./server.js";
import { shownPart, work } from "./work.js";

export const WINDOW = ["time_from", "time_to", "head_low", "head_high"];
const LOWEST = 0.005; // of H/H0 on a logarithmic axis; below it a record is noise
const SETTLING = 250; // ms after the last move of a slider or a handle

let fit = null;
let curve = null; // the one that follows the hand, in place of the best fit's
let trouble = ""; // why there is no such curve
let ends = [0, 0]; // of the window, in s
let moves = 0;
let asking = false;

const chart = new Chart($("#eye-plot"), draw);
const index = () => Math.max($("#eye-test").selectedIndex, 0);
const test = () => fit.tests[index()];
const values = () => ({ ...test().values, ...shownPart().eye });

/** Fetch the curve for the latest move. Moves that are made meanwhile wait, and only the last counts. */
async function follow() {
  moves++;
  if (asking) return;
  asking = true;
  for (let asked = -1; fit && asked !== moves; ) {
    const [from, shown, byEye] = [fit, index(), Boolean(shownPart()?.eye)];
    asked = moves;
    const answer = await ask("curve", work, { key: fit.key, test: shown }).catch((error) => ({ trouble: error.message }));
    if (from !== fit || shown !== index() || byEye !== Boolean(shownPart()?.eye)) continue;
    [curve, trouble] = [answer.curve ?? null, answer.trouble ?? ""];
    draw();
  }
  asking = false;
}

function axes({ x, y }) {
  const view = $("#eye-axes").value;
  const faded = fit.decays ? x[y.findIndex((h) => h < 2 * LOWEST)] : x[y.findLastIndex((h) => Math.abs(h) > 0.05)];
  const last = view === "whole" || !faded ? x.at(-1) : Math.min(1.4 * faded, x.at(-1));
  if (view === "log-time") return [{ min: x.find((t) => t > 0), max: x.at(-1), log: true, label: "Time (s)" }, around([0, ...y], fit.label)];
  const lowest = Math.max(Math.min(0.7 * Math.min(...y), 0.09), LOWEST);
  const logged = { min: lowest, max: 1.3 * Math.max(1, ...y), log: true, label: fit.label };
  return [timeAxis(0, last), view === "plain" ? around([0, ...y], fit.label) : logged];
}

let band;
function draw() {
  $("#eye").classList.toggle("waiting", !fit);
  $("#eye-waiting").hidden = Boolean(fit);
  if (!fit) return;
  const { x, y, number, curve: best } = test();
  const [byEye, shown] = [Boolean(shownPart().eye), curve ?? best];
  const whose = fit.tests[1] ? `test ${number} alone` : "this test";
  $("#best-fit").disabled = !byEye;
  $("#eye-reading").classList.toggle("result", !curve && !trouble); // and so dimmed when out of date
  $("#eye-reading").textContent =
    trouble ||
    (byEye && curve
      ? `By eye: K = ${curve.k}, misfit ${curve.misfit}. The dashed best fit has ${best.misfit}.`
      : curve
        ? `Not yet checked, ${whose}: K = ${curve.k}, misfit ${curve.misfit}.`
        : `Best fit to ${whose}: K = ${best.k}, misfit ${best.misfit}. Drag the window or its edges.`);
  if (!chart.frame(...axes(test()))) return;
  const used = (i) => (byEye || !trouble ? shown.used[i] : x[i] >= ends[0] && x[i] <= ends[1]);
  chart.dots(x, y, "unused", (i) => !used(i));
  chart.dots(x, y, "used", used);
  if (byEye) chart.line(x, best.model, "best");
  if (!trouble) chart.line(x, shown.model, byEye && curve ? "model by-eye" : "model");
  if (!band) chart.drag((band = chart.band(0, 0, "")), "x", moveBand, settle);
  chart.band(...ends, "movable", band);
  handles.forEach((place, side) => place(ends[side], `${rounded(ends[side], 3)} s`));
}

/** Put the window between two times. An edge at the plot's own edge stands for the record's end. */
function moveWindow(from, to) {
  if ($("#well").classList.contains("unfitted")) return;
  const { fields } = shownPart();
  ends = [from, to].map((time) => rounded(time, 3));
  fields.time_from = from > chart.x.min * 1.0001 ? `${ends[0]} s` : "";
  fields.time_to = to < chart.x.max * 0.9999 ? `${ends[1]} s` : "";
  if (!fields.time_to) ends[1] = test().x.at(-1);
  if (fit.line && !fields.head_low && !fields.head_high) {
    Object.assign(fields, { head_low: "0.01", head_high: "1.5" }); // in place of the method's own narrow range
  }
  dropMatch();
  showFields($("#eye"));
  changed(null);
  follow();
  draw();
}

const settle = () => changed(SETTLING);
const apart = (time, pixels) => chart.x.value(Math.min(chart.x.pixel(time), chart.x.to) + pixels);
const handles = [
  chart.handle("x", "Start of the window", (time) => moveWindow(Math.min(time, apart(ends[1], -6)), ends[1]), settle),
  chart.handle("x", "End of the window", (time) => moveWindow(ends[0], Math.max(time, apart(ends[0], 6))), settle),
];

let grabbed;
function moveBand(pixel, began, isFirst) {
  const { from, to } = chart.x;
  if (isFirst) grabbed = ends.map((time) => clamp(chart.x.pixel(time), from, to));
  const shift = clamp(pixel - began, from - grabbed[0], to - grabbed[1]);
  if (shift || !isFirst) moveWindow(...grabbed.map((at) => chart.x.value(at + shift)));
}

function setValue(name, value) {
  const asShown = Object.fromEntries(fit.sliders.map((one) => [one.name, one.size * rounded(values()[one.name] / one.size, 3)]));
  shownPart().eye = { ...asShown, ...shownPart().eye, [name]: value };
  changed(SETTLING);
  follow();
  showSliders();
  draw();
}

function newSlider({ name, label, unit, size }) {
  const box = element("input", { id: `eye-${name}`, autocomplete: "off" });
  const range = element("input", { type: "range", step: 0.002, "aria-label": `${label} by eye` });
  const row = element("div", { class: "slider" }, element("label", { for: box.id }, label), box, element("span", { class: "hint" }, unit), range);
  range.oninput = () => setValue(name, size * rounded(10 ** range.valueAsNumber / size, 3));
  range.onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
    if (!step) return;
    event.preventDefault(); // the slider's own step is too fine to see
    range.valueAsNumber += (step * (range.max - range.min)) / 300;
    range.oninput();
  };
  box.onchange = () => {
    const value = size * Number(box.value.replace(",", "."));
    clearFaults(row);
    if (value > 0 && Number.isFinite(value)) setValue(name, value);
    else showFault(box, `Type a number above zero${unit && `, in ${unit}`}, as in 2.5e-5.`);
  };
  return row;
}

function showSliders() {
  const signature = JSON.stringify(fit.sliders.map(({ name, unit }) => [name, unit]));
  if ($("#sliders").dataset.signature !== signature) {
    const note = element("p", { class: "hint" }, "This method has no Ss.");
    $("#sliders").replaceChildren(...fit.sliders.map(newSlider), ...("ss" in test().values ? [] : [note]));
    $("#sliders").dataset.signature = signature;
  }
  fit.sliders.forEach(({ name, unit, size, low, high }, i) => {
    const [box, range] = $$("input", $$(".slider")[i]);
    const value = values()[name];
    const shown = rounded(value / size, shownPart().eye ? 6 : 3);
    box.value = shown < 0.01 ? shown.toExponential() : shown;
    Object.assign(range, { min: Math.log10(low).toFixed(2), max: Math.log10(high).toFixed(2), value: Math.log10(value) });
    range.setAttribute("aria-valuetext", `${box.value} ${unit}`);
  });
}

function showTest() {
  const times = test().x.filter((_, i) => test().curve.used[i]);
  [curve, trouble, ends] = [shownPart().eye ? curve : null, "", [times[0] ?? 0, times.at(-1) ?? 0]];
  if (!fit.line && fit.window) ends = [fit.window[0], Math.min(fit.window[1], test().x.at(-1))];
  if (shownPart().eye) follow();
  showSliders();
  draw();
}

/** Show a best fit, or none. */
export function showFit(sent) {
  const [menu, earlier] = [$("#eye-test"), fit];
  if (sent?.key !== fit?.key) curve = null;
  fit = sent;
  enableSliders(true);
  if (!fit) return draw();
  const chosen = earlier && menu.value;
  menu.replaceChildren(...fit.tests.map(({ number }) => new Option(`Test ${number}`, number, false, String(number) === chosen)));
  for (const option of $("#eye-axes").options) option.disabled = !fit.decays && ["decay", "whole"].includes(option.value);
  if (earlier?.decays !== fit.decays) $("#eye-axes").value = fit.decays ? "decay" : fit.label === "H/H₀" ? "plain" : "log-time";
  showTest();
}

/** A slider moves the curve of the fit that is shown, so it must wait while that is out of date. */
function enableSliders(enabled) {
  $("#sliders").inert = !enabled;
}

/** A match by eye was judged against one curve, and does not outlive a change that makes another. */
export function dropMatch() {
  const well = shownPart();
  if (well.eye) {
    notify(`The match by eye (K = ${curve?.k ?? `${well.eye.k} m/s`}) was for the inputs as they stood, so the best fit is back.`);
    [well.eye, curve] = [null, null];
  }
  enableSliders(false);
}

$("#eye-test").onchange = () => {
  curve = null;
  showTest();
};
$("#eye-axes").onchange = draw;
$("#best-fit").onclick = () => {
  shownPart().eye = null;
  changed();
  showTest();
  $("#sliders [type=range]").focus();
};
$("#whole-window").onclick = () => {
  WINDOW.forEach((name) => delete shownPart().fields[name]);
  dropMatch();
  showFields($("#eye"));
  changed();
};
