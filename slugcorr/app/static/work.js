// The work: all that was typed, in the shape of work.py. It outlasts a reload of the tab.

const EMPTY = { page: "start", report: {}, well: null, borehole: null, site: null };
export const work = JSON.parse(sessionStorage.getItem("work")) ?? EMPTY;

/** Whether something was changed since the last zip, and so would be lost with the tab. */
export const changes = { unsaved: false };

export function keep() {
  try {
    sessionStorage.setItem("work", JSON.stringify(work));
  } catch {
    sessionStorage.removeItem("work"); // too large to keep: an older copy must not come back
  }
}

export const inSite = () => work.page === "site" && work.site?.shown != null;

/** The name of the page that is on the screen. A site's well is shown on the well's page. */
export const shownPage = () => (inSite() ? "well" : work[work.page] ? work.page : "start");

/** The part of the work that is on the screen. */
export const shownPart = () => (inSite() ? work.site.wells[work.site.shown] : work[work.page]);

/** The object that holds the text of a field, and its name there. */
export function home(key) {
  const [first, second, third] = key.split(".");
  if (first === "report") return [work.report, second];
  const part = shownPart();
  if (first === "tests") return [(part.tests[second] ??= {}), third];
  if (first !== "hole" && first !== "rows") return [part.fields, key];
  const hole = part.holes[part.shown];
  return first === "hole" ? [hole?.fields ?? {}, second] : [hole?.rows[second] ?? {}, third];
}
