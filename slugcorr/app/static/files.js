// Files in and out: a drop, a choice, pasted text, an example, and the zip.

import { showPage } from "./analysis.js";
import { $, element, notify, showProgress } from "./dom.js";
import { boxOf, showFields } from "./fields.js";
import { ask, fetchZip, newDrop, upload } from "./server.js";
import { offerDimensions } from "./well.js";
import { changes, work } from "./work.js";

const [LARGEST, MEGABYTE, MOST_FILES] = [Number(document.body.dataset.largest), 1e6, 5000];
const tell = (progress) => showProgress($("#busy"), progress);
let queue = Promise.resolve();

/** Do one thing with files at a time, and tell of its progress or its failure. */
function inTurn(act) {
  queue = queue.then(async () => {
    notify("");
    tell({ stage: "Working" });
    await act().catch((error) => notify(error.message, { bad: true }));
    tell(null);
  });
}

function adopt({ page, part, report, notice, supplied }) {
  if (supplied) {
    notify(`Added ${supplied} file${supplied > 1 ? "s" : ""} to ${work[work.page].file}.`);
    return showPage();
  }
  const earlier = { page, [page]: work[page], report: work.report };
  const act = () => {
    Object.assign(work, earlier);
    showFields($("#report"));
    showPage();
  };
  const typed = earlier[page]?.file || Object.values(earlier[page]?.holes ?? {}).some((hole) => hole.rows.length);
  const undo = typed && { label: `Back to ${earlier[page].file || "the table"}`, act };
  offerDimensions(work.well);
  Object.assign(work, { page, [page]: part, report: report ?? work.report });
  notify(notice ?? (undo ? `Opened ${part.file || "the saved work"}.` : ""), { undo, passing: true });
  showFields($("#report"));
  showPage();
  if (page === "well" && !part.fields.top) boxOf($("#well"), "top").focus();
}

async function open(files, more = {}) {
  const large = files.find(([, file]) => file.size > LARGEST);
  if (large) {
    const [size, limit] = [large[1].size, LARGEST].map((bytes) => Math.round(bytes / MEGABYTE));
    throw new Error(`${large[0]}: it is ${size} MB, past the limit of ${limit} MB. Export only the part that is needed.`);
  }
  if (files.length > MOST_FILES) throw new Error(`${files.length} files is past the limit of ${MOST_FILES}. Drop only those that are needed.`);
  const drop = await newDrop();
  for (const [done, [name, file]] of files.entries()) {
    await file.slice(0, 1).arrayBuffer().catch(() => {
      throw new Error(`${name} cannot be read. Is it open in another program, or still inside a zip?`);
    });
    tell({ stage: "Copying files", done, total: files.length });
    await upload(drop, name, file);
  }
  return (await ask("open", work, { drop, ...more }, tell)).opened;
}

/** Each file under a dropped entry, with its path. */
async function walk(entry) {
  if (entry.isFile) return [[entry.fullPath.slice(1), await new Promise((done, fail) => entry.file(done, fail))]];
  const [reader, found] = [entry.createReader(), []];
  for (let some; (some = await new Promise((done, fail) => reader.readEntries(done, fail))).length && found.length <= MOST_FILES; ) {
    for (const one of some) found.push(...(await walk(one)));
  }
  return found;
}

export const openExample = (example) => inTurn(async () => adopt(await open([], { example })));

const hasFiles = (event) => event.dataTransfer.types.includes("Files");
addEventListener("dragover", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  $("#veil").hidden = false;
});
addEventListener("dragleave", (event) => ($("#veil").hidden ||= !event.relatedTarget));
addEventListener("drop", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  $("#veil").hidden = true;
  const found = [...event.dataTransfer.items]
    .filter((item) => item.kind === "file")
    .map((item) => [item.webkitGetAsEntry(), item.getAsFile()])
    .map(([entry, file]) => (entry?.isDirectory ? walk(entry) : [[file.name, file]]));
  inTurn(async () => adopt(await open((await Promise.all(found)).flat())));
});

for (const chooser of [$("#files"), $("#folder")]) {
  chooser.onchange = () => {
    const files = [...chooser.files].map((file) => [file.webkitRelativePath || file.name, file]);
    chooser.value = ""; // so that the same file can be chosen again
    if (files.length) inTurn(async () => adopt(await open(files)));
  };
}

$("#use-pasted").onclick = () =>
  inTurn(async () => {
    const [pasted, earlier] = [$("#pasted").value, work.borehole];
    if (!pasted.trim()) throw new Error("Paste the table into the box first.");
    const opened = await open([["pasted.txt", new Blob([pasted])]], { as_profile: true });
    opened.part.fields = { ...(!earlier.file || earlier.file === "pasted.txt" ? earlier.holes[earlier.shown]?.fields : {}), pasted };
    adopt(opened);
  });

$("#download").onclick = () =>
  inTurn(async () => {
    const asked = JSON.stringify(work);
    const { zip } = await ask("zip", work, {}, tell);
    const address = URL.createObjectURL(await fetchZip(zip.drop));
    element("a", { href: address, download: zip.name }).click();
    setTimeout(() => URL.revokeObjectURL(address), 60000);
    changes.unsaved = JSON.stringify(work) !== asked;
    const since = changes.unsaved ? " It has the work as it was when you asked for it." : "";
    notify(`${zip.name} is in your downloads. Drop it here to go on later.${since}${zip.notes.map((note) => ` ${note}`).join("")}`);
  });
