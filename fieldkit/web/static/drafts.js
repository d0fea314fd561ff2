// What is typed in the form of a trial outlives a reload, and each browser tab has a draft of its own.
// A draft gives the texts by input name. Under ABOUT it has the time, the open page that holds it, the cell that was
// typed last and the page that shows that cell, and the id of the refused trial that it mends.
import { words } from "./connection.js";
import { entryOf } from "./outbox.js";
import { keysFrom, newId, read, remove, write } from "./storage.js";

export const form = document.getElementById("typed");
export const page = location.pathname + form.getAttribute("action");
const ABOUT = "#";
const prefix = `fieldkit draft ${form.dataset.key}`;
const thisPage = newId();
const newKey = () => `${prefix}#${newId()}`;
const named = (name) => [...form.elements].filter((input) => input.name === name);
const filledCell = (values) => Object.keys(values).find((name) => name.startsWith("cell.") && values[name].some(Boolean));
const warning = form.insertAdjacentElement("afterbegin", document.createElement("p"));
Object.assign(warning, { className: "notice is-warning", textContent: words.noDraft, hidden: true });

let key = newKey();
let draft = null; // until something is typed
let isFilling = false;

export const hasDraft = () => draft !== null;
export const mended = () => draft?.[ABOUT].mends;

export function formValues() {
  const data = new FormData(form);
  return Object.fromEntries([...new Set(data.keys())].map((name) => [name, data.getAll(name)]));
}

function store(holder = thisPage) {
  draft[ABOUT].holder = holder;
  warning.hidden = write(key, draft);
  write(prefix, key, "sessionStorage");
}

// Where another tab has opened this draft, it keeps it, and this one goes on with a copy.
function forkIfTaken() {
  const stored = read(key)?.[ABOUT];
  if (!draft || !stored || stored.by === thisPage) return;
  key = newKey();
  store();
}

export function keepDraft(event) {
  if (isFilling) return;
  forkIfTaken();
  const now = formValues();
  const about = { ...draft?.[ABOUT], at: Date.now(), by: thisPage, view: page };
  const cell = event?.target.name?.startsWith("cell.") ? event.target.name : !about.cell && filledCell(now);
  draft = { ...draft, ...now, [ABOUT]: cell ? { ...about, cell, page } : about }; // a grid's cells wait while the list is shown
  store();
}

// The stored draft goes; with `keepDraft` it can still be brought back whole.
export function unstoreDraft() {
  forkIfTaken();
  remove(key);
}

export function dropDraft() {
  unstoreDraft();
  draft = null;
  document.getElementById("restored").hidden = true;
}

// Tells the other scripts of values that nobody typed.
export function announce() {
  isFilling = true;
  form.dispatchEvent(new Event("input"));
  isFilling = false;
}

function fill({ [ABOUT]: about, ...values }) {
  form.dispatchEvent(new CustomEvent("makeroom", { detail: values }));
  for (const [name, texts] of Object.entries(values)) {
    named(name).forEach((input, at) => {
      const text = texts[at] ?? "";
      if (["checkbox", "radio"].includes(input.type)) input.checked = texts.includes(input.value);
      else if (input.options && ![...input.options].some((option) => option.value === text)) return;
      else if (input.type !== "hidden" || about.view === page) input.value = text;
    });
  }
  for (const more of form.querySelectorAll("[data-open-if-filled]")) {
    more.open ||= [...more.querySelectorAll("input, textarea")].some((input) => input.value.trim());
  }
  document.getElementById("restored").hidden = false;
  announce();
}

// Drafts from before there were several have the bare prefix for a key, and nothing under ABOUT.
function storedDraft(storedKey) {
  const stored = read(storedKey);
  if (!stored || stored[ABOUT]) return stored;
  const cell = filledCell(stored);
  const tab = form.querySelectorAll(".tabs a")[/\.\d+$/.test(cell) ? 1 : 0];
  return { ...stored, [ABOUT]: { at: 0, cell, page: tab && tab.pathname + tab.search } };
}

function hold(storedKey, stored) {
  key = storedKey;
  draft = { ...stored, [ABOUT]: { ...stored[ABOUT], by: thisPage } };
  store();
}

function reopen(storedKey, stored, mayMove = true) {
  hold(storedKey, stored);
  fill(draft);
  const { cell, page: itsPage } = draft[ABOUT];
  if (mayMove && itsPage && itsPage !== page && !named(cell).length) location.replace(itsPage);
}

// Another tab may hold them, or have held them when the browser was shut down.
function offer(storedKey, stored) {
  const notice = document.getElementById("other-draft").content.firstElementChild.cloneNode(true);
  notice.querySelector("b").textContent = stored["field.trial"]?.[0] || words.unnamed;
  notice.querySelector("button").addEventListener("click", () => {
    release();
    write(prefix, storedKey, "sessionStorage");
    draft = null;
    location.assign(stored[ABOUT].page ?? page);
  });
  warning.after(notice);
}

function release() {
  if (!draft || !read(key)) return;
  forkIfTaken();
  store(null);
}

function start() {
  const drafts = keysFrom(prefix)
    .filter((each) => each === prefix || each.startsWith(`${prefix}#`))
    .map((each) => [each, storedDraft(each)])
    .filter(([, stored]) => stored)
    .sort(([, one], [, other]) => other[ABOUT].at - one[ABOUT].at);
  const own = drafts.find(([each]) => each === read(prefix, "sessionStorage"));
  const refused = entryOf(new URLSearchParams(location.search).get("reopen"));
  if ("posted" in form.dataset) {
    if (own) hold(...own);
    keepDraft();
  } else if (refused?.state === "refused") {
    const begun = drafts.find(([, stored]) => stored[ABOUT].mends === refused.id);
    reopen(...(begun ?? [key, { ...refused.values, [ABOUT]: { at: Date.now(), view: page, mends: refused.id } }]));
  } else {
    const found = own ?? drafts.find(([, stored]) => !stored[ABOUT].holder);
    const choseThisTab = document.referrer.split("?")[0] === location.origin + location.pathname;
    if (found) reopen(...found, !(own && choseThisTab));
  }
  // A reload then sends nothing again, and reopens nothing.
  if (refused || ("posted" in form.dataset && warning.hidden)) history.replaceState(null, "", page + location.hash);
  for (const [each, stored] of drafts) if (each !== key) offer(each, stored);
}

form.addEventListener("input", keepDraft);
form.querySelector("#restored button").addEventListener("click", (event) => {
  if (confirm(event.target.dataset.ask)) form.dispatchEvent(new Event("startover"));
});
addEventListener("storage", (event) => event.key === key && forkIfTaken());
addEventListener("pagehide", release);
addEventListener("pageshow", (event) => event.persisted && draft && keepDraft());
start();
