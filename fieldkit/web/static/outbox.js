// Finished trials wait in the browser until the server has them, and every page lists and sends them.
// Tabs take no turns, as plain http has no Web Locks: the server knows a repeat by the trial's id.
// An entry is { id, at, kind, name, page, values, state }, and its state is "waiting", "refused" or "saved".
import { PATIENCE, connection, isReachable, request, setConnection, words } from "./connection.js";
import { keysFrom, read, remove, write } from "./storage.js";

const PREFIX = "fieldkit outbox ";
const RETRY = 5000; // [ms]
const panel = document.getElementById("outbox");
const part = (name) => document.getElementById(`outbox-${name}`);

export const entryOf = (id) => read(PREFIX + id);
const entries = () => keysFrom(PREFIX).map((key) => read(key)).filter(Boolean).sort((one, other) => one.at - other.at);
const inState = (state) => entries().filter((entry) => entry.state === state);
// Its form is sending it, unless that tab was closed meanwhile.
const isAttended = (entry) => entry.attended && Math.abs(Date.now() - entry.at) < 1.5 * PATIENCE;

// Returns whether the browser kept it.
export function put(entry) {
  const isKept = write(PREFIX + entry.id, entry);
  show();
  return isKept;
}

export function discard(id) {
  remove(PREFIX + id);
  show();
}

export function bodyOf(values) {
  return new URLSearchParams(Object.entries(values).flatMap(([name, texts]) => texts.map((text) => [name, text])));
}

// Gives the server's answer, or null where the trial must go on waiting.
export async function send(entry, query = "") {
  const address = `${panel.dataset.address}/${entry.kind}/${entry.id}${query}`;
  const reply = await request(address, { method: "POST", body: bodyOf(entry.values) });
  if (!reply || connection !== "good") return null;
  if ([413, 500].includes(reply.status)) return { state: "refused", problems: [words.failed] };
  try {
    const answer = JSON.parse(reply.text);
    if (["saved", "refused"].includes(answer.state)) return answer;
  } catch {
    // Something else answered, such as a router.
  }
  setConnection("lost");
  return null;
}

let isSending = false;

async function sendAll() {
  if (isSending) return;
  isSending = true;
  for (const { id } of inState("waiting")) {
    const entry = entryOf(id);
    if (entry?.state !== "waiting" || isAttended(entry)) continue;
    const answer = await send(entry);
    if (!answer) break;
    if (entryOf(id)?.state !== "waiting") continue; // another tab was quicker
    put(answer.state === "saved" ? { id, at: entry.at, typedName: entry.name, ...answer } : { ...entry, ...answer });
  }
  isSending = false;
}

const filled = (text, values) => text.replace(/\{(\w+)\}/g, (_all, name) => values[name]);

function itemOf(entry) {
  const item = part(entry.state).content.firstElementChild.cloneNode(true);
  const time = new Date(entry.at).toLocaleTimeString(document.documentElement.lang, { timeStyle: "short" });
  item.querySelector("b").textContent = entry.name || words.unnamed;
  item.querySelector("time").textContent = time;
  if (entry.state === "refused") {
    item.querySelector(".problem").textContent = entry.problems.join(" ");
    item.querySelector("a").href = entry.page.replace("?", `?reopen=${entry.id}&`);
    item.querySelector("button").onclick = () => confirm(words.discard) && discard(entry.id);
  } else if (entry.state === "saved") {
    item.querySelector("a").href = entry.address;
    const isRenamed = entry.typedName && entry.name.startsWith(`${entry.typedName} (`);
    if (isRenamed) item.querySelector("small").textContent = filled(words.renamed, { name: entry.typedName });
  }
  return item;
}

let shown = "";

function show() {
  const all = entries().filter((entry) => !isAttended(entry));
  const now = JSON.stringify([connection, all.map((entry) => [entry.id, entry.state])]);
  if (now === shown) return; // or a screen reader would say it all again
  shown = now;
  const count = (state) => all.filter((entry) => entry.state === state).length;
  const counts = ["waiting", "refused", "saved"].filter(count).map((state) => {
    return filled(words[state][count(state) === 1 ? 0 : 1], { count: count(state) });
  });
  part("count").textContent = [connection === "lost" ? words.lost : "", ...counts].join(" ").trim();
  part("count").hidden = !part("count").textContent;
  part("count").parentElement.classList.toggle("is-good", connection === "good" && count("saved") === all.length);
  part("list").replaceChildren(...all.map(itemOf));
  for (const advice of panel.querySelectorAll("[data-while]")) advice.hidden = advice.dataset.while !== connection;
  part("send").hidden = !count("waiting");
  part("dismiss").hidden = !count("saved");
  panel.hidden = !all.length && connection === "good";
}

async function retry() {
  show();
  if (inState("waiting").length) await sendAll();
  else if (connection !== "good") await isReachable();
}

part("send").addEventListener("click", retry);
part("dismiss").addEventListener("click", () => inState("saved").forEach((entry) => discard(entry.id)));
addEventListener("connection", show);
addEventListener("storage", (event) => event.key?.startsWith(PREFIX) && retry());
addEventListener("online", retry);
addEventListener("offline", isReachable);
document.addEventListener("visibilitychange", retry);
setInterval(retry, RETRY);
retry();
