// Talking to the server, which knows this tab by a secret.

const GONE = "The app has stopped. Start it again, and drop your files on its new page. What you typed is still shown here.";
let secret = sessionStorage.getItem("tab") ?? "";

async function request(method, address, options = {}) {
  let response;
  try {
    response = await fetch(address, { method, headers: { "X-Tab": secret }, ...options });
  } catch (error) {
    throw error.name === "AbortError" ? error : new Error(GONE);
  }
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** A reloaded or duplicated tab gets its own copy of the files that it had. */
export async function openTab() {
  secret = await (await request("POST", "/tab")).text();
  sessionStorage.setItem("tab", secret);
  addEventListener("pagehide", () => request("DELETE", "/tab", { keepalive: true }).catch(() => {}));
  addEventListener("pageshow", (event) => event.persisted && location.reload());
}

export async function newDrop() {
  return (await request("POST", "/drops")).text();
}

export function upload(drop, name, file) {
  return request("PUT", `/drops/${drop}?name=${encodeURIComponent(name.toWellFormed?.() ?? name)}`, { body: file });
}

export async function fetchZip(drop) {
  return (await request("GET", `/drops/${drop}/zip`)).blob();
}

/** Run a job, and pass each of its events to `hear`. Nothing is heard once `signal` has aborted. */
export async function job(name, work, more, hear, signal) {
  const response = await request("POST", `/jobs/${name}`, { body: JSON.stringify({ work, more }), signal });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; ; ) {
    const { value } = await reader.read().catch(() => ({}));
    signal?.throwIfAborted();
    if (value === undefined) throw new Error(GONE);
    const lines = (rest + value).split("\n");
    rest = lines.pop();
    for (const event of lines.map((line) => JSON.parse(line))) {
      if (event.done) return;
      signal?.throwIfAborted();
      hear(event);
    }
  }
}

/** Run a job for its one answer, and throw its error if it has none. */
export async function ask(name, work, more, onProgress = () => {}) {
  const answer = {};
  await job(name, work, more, (event) => (event.progress ? onProgress(event.progress) : Object.assign(answer, event)));
  if (answer.error || answer.faults) throw new Error(answer.error ?? Object.values(answer.faults).join(" "));
  return answer;
}
