// The results so far, fetched as the form fills, and a mark on each doubtful cell. With no connection they only fade.
const form = document.getElementById("typed");
const panel = document.getElementById("provisional");
const PAUSE = 500; // [ms] after the last key
const PATIENCE = 15000; // [ms]
let answer = { results: [], doubts: [] };
let typing = null; // the input whose value may be only half typed
let edits = 0;
let timer;
let isAsking = false;

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

// A doubt about the row that is being typed waits until its cell is left.
function show() {
  const doubts = answer.doubts
    .map(({ text, cells }) => ({ text, inputs: cells.map(([name, row]) => document.getElementsByName(name)[row - 1]) }))
    .filter(({ inputs }) => !inputs.includes(typing) || inputs.some((input) => input?.closest("tr") !== typing.closest("tr")));
  const doubtful = new Set(doubts.flatMap(({ inputs }) => inputs));
  for (const input of form.querySelectorAll("input")) {
    input.classList.toggle("doubtful", doubtful.has(input) && input !== typing);
  }
  const results = answer.results.map(({ label, value }) => element("div", element("dt", label), element("dd", value)));
  const items = doubts.map(({ text, inputs }) => Object.assign(element("li", text), { className: inputs.length ? "doubtful" : "" }));
  panel.querySelector("dl").replaceChildren(...results);
  panel.querySelector("ul").replaceChildren(...items);
}

// One question at a time, so that a slow laptop is not flooded; an answer to older values is not shown.
async function ask() {
  if (isAsking) return;
  const asked = edits;
  isAsking = true;
  try {
    const body = new URLSearchParams(new FormData(form));
    const response = await fetch(panel.dataset.address, { method: "POST", body, signal: AbortSignal.timeout(PATIENCE) });
    const fresh = response.ok && (await response.json());
    if (fresh && asked === edits) {
      answer = fresh;
      panel.classList.remove("stale");
      show();
    }
  } catch {
    // Offline: the typing goes on.
  }
  isAsking = false;
  if (asked !== edits) askSoon();
}

function askSoon() {
  clearTimeout(timer);
  if (hasReadings()) return void (timer = setTimeout(ask, PAUSE));
  answer = { results: [], doubts: [] };
  show();
}

function hasReadings() {
  const inputs = form.querySelectorAll(form.querySelector(".entry") ? ".entry td input" : "input[inputmode]");
  return [...inputs].some((input) => input.value.trim());
}

function changed({ target }) {
  edits++;
  typing = target === document.activeElement ? target : null;
  target.classList.remove("doubtful");
  panel.classList.add("stale");
  askSoon();
}

form.addEventListener("input", changed);
form.addEventListener("focusout", () => {
  typing = null;
  if (!panel.classList.contains("stale")) show();
});
addEventListener("online", askSoon);
panel.hidden = false;
askSoon();
