// Small helpers for the document. Text is always set as text.

export const $ = (selector, within = document) => within.querySelector(selector);
export const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];

export function fill(node, attributes, ...children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

export const element = (name, attributes = {}, ...children) => fill(document.createElement(name), attributes, ...children);

/** Show a stage of long work in a `.working` box, or hide the box if there is none. */
export function showProgress(box, progress) {
  box.hidden = !progress;
  if (!progress) return;
  const { stage, done, total } = progress;
  $("span", box).textContent = total ? `${stage}: ${done} of ${total}` : `${stage}…`;
  if (total) $("progress", box).value = done / total;
  else $("progress", box).removeAttribute("value");
}

const READING_TIME = 20000; // ms for which a message stays, unless it is bad news or has a button
let fading = 0;

/**
 * A message at the foot of the page. `undo` is the label and the action of a button in it. A
 * `passing` one goes as soon as the user gets on with the work.
 */
export function notify(text, { bad = false, undo = null, passing = bad } = {}) {
  const notice = $("#notice");
  clearTimeout(fading);
  if (!bad && !undo) fading = setTimeout(() => (notice.hidden = true), READING_TIME);
  notice.hidden = !text;
  notice.classList.toggle("bad", bad);
  notice.classList.toggle("passing", passing);
  $("span", notice).textContent = text;
  $("#undo").hidden = !undo;
  $("#undo").textContent = undo?.label ?? "";
  $("#undo").onclick = () => {
    notify("");
    undo.act();
  };
}

export const movedOn = () => $("#notice.passing") && notify("");
