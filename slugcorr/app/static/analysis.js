// Keeping a page's result in step with its fields, and saying so whenever it is not.

import { $, $$, element, showProgress } from "./dom.js";
import { boxOf, clearFaults, labelOf, reveal, showFault } from "./fields.js";
import { job } from "./server.js";
import { changes, inSite, keep, shownPage, shownPart, work } from "./work.js";

export const TYPING = 500; // ms of quiet before typed text is analysed

/**
 * Each page by name. It may have `show()` to draw its part of the work, `edited(key)` to hear of a
 * change to a field, and `hear(event)` for the server's events.
 */
export const pages = {};

let timer = 0;
let running = new AbortController();
const root = () => $(`#${shownPage()}`);

export const isCurrent = () => root().dataset.state === "current";

/** "working", "current", "incomplete" or "failed". Any but "current" dims the last result. */
function setState(state) {
  const page = root();
  const stale = state !== "current" && $("[data-slot=answer]", page).hasChildNodes();
  page.dataset.state = state;
  page.classList.toggle("stale", stale);
  $(".outdated", page).hidden = !stale;
  $("#download").disabled = state !== "current";
  showProgress($(".working", page), state === "working" && { stage: "Working" });
}

function showProblem(parts, prompt = false) {
  const problem = $(".problem", root());
  problem.replaceChildren(...parts.map((part) => element("p", {}, ...[part].flat())));
  problem.classList.toggle("prompt", prompt);
  problem.hidden = !parts.length;
}

function linkTo(box) {
  const link = element("button", { class: "link" }, labelOf(box));
  link.onclick = () => reveal(box);
  return link;
}

function showFaults(faults) {
  showProblem(
    Object.entries(faults).map(([key, text]) => {
      const box = boxOf(root(), key);
      if (box) showFault(box, text);
      if (!box) return text;
      const named = `“${labelOf(box)}”`;
      return [linkTo(box), text.startsWith(named) ? text.slice(named.length) : `: ${text}`];
    }),
  );
}

function showNeeded(keys) {
  const boxes = keys.map((key) => boxOf(root(), key));
  boxes.forEach((box) => box.classList.add("needed"));
  const links = boxes.flatMap((box, i) => [i ? (i < boxes.length - 1 ? ", " : " and ") : "", linkTo(box)]);
  showProblem([keys.length ? ["To see K, fill in ", ...links, "."] : "To see K, paste a table or type the tests."], true);
}

/** The server's HTML is made by templates that escape every text. */
export function showParts(html) {
  for (const [slot, part] of Object.entries(html)) $(`[data-slot=${slot}]`, root()).innerHTML = part.trim();
}

function hear(event) {
  const ending = event.result ? "current" : event.needed ? "incomplete" : event.error || event.faults ? "failed" : "";
  if (event.progress) showProgress($(".working", root()), event.progress);
  if (event.html) showParts(event.html);
  if (ending) {
    clearFaults(root());
    showProblem([]);
    setState(ending);
  }
  pages[shownPage()].hear?.(event);
  if (event.needed) showNeeded(event.needed);
  if (event.faults) showFaults(event.faults);
  if (event.error) showProblem([event.error]);
}

/** Run a job for the page. It is dropped unheard as soon as anything changes. */
export async function run(name, listener = hear) {
  const { signal } = running;
  try {
    await job(name, work, {}, listener, signal);
  } catch (error) {
    if (!signal.aborted) listener({ error: error.message });
  }
}

function stop() {
  clearTimeout(timer);
  running.abort();
  running = new AbortController();
}

/** Mark the result out of date at once, and work it out again after `delay` ms, or null for not yet. */
export function analyse(delay = 0) {
  stop();
  keep();
  showProblem([]);
  setState("working");
  if (delay !== null) timer = setTimeout(() => run(shownPage()), delay);
}

/** The same, after a change that the user made to the part that is shown. */
export function changed(delay = 0) {
  changes.unsaved = true;
  if (inSite()) shownPart().changed = true;
  analyse(delay);
}

/** Show the page that the work is on, with nothing left of what was there before. */
export function showPage() {
  stop();
  keep();
  const name = shownPage();
  for (const page of $$("main")) page.hidden = page.id !== name;
  for (const button of $$("nav button")) {
    if (button.dataset.go === work.page) button.setAttribute("aria-current", "page");
    else button.removeAttribute("aria-current");
  }
  $("#download").disabled = true;
  if (name !== "start") {
    $$("[data-slot]", root()).forEach((slot) => slot.replaceChildren());
    clearFaults(root());
    $(".file", root()).textContent = (inSite() ? `${work.site.shown}: ` : "") + (shownPart().file || "A new borehole");
  }
  pages[name].show();
  if (name === "start") return;
  if (document.activeElement.closest("main[hidden]") || document.activeElement === document.body) $(".file", root()).focus();
  analyse();
}
