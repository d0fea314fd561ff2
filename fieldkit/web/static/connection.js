// Whether the server can be reached. A page is not left for another until it is, since the browser would put its
// error page in its place, and plain http allows no service worker to bring it back.
export const PATIENCE = 10000; // [ms] for a reply
const PING_PATIENCE = 6000;
const panel = document.getElementById("outbox");
const said = document.getElementById("outbox-said");

export const words = JSON.parse(panel.dataset.words);
export let connection = "good"; // or "lost", "locked" by a new password, or "busy"

export function say(text) {
  said.textContent = text;
  said.hidden = !text;
}

export function setConnection(state) {
  if (state === connection) return;
  connection = state;
  if (state === "good") say("");
  dispatchEvent(new Event("connection"));
}

// Gives null where no whole reply came in time. The server may have acted all the same.
export async function request(address, options = {}, patience = PATIENCE) {
  const giveUp = new AbortController();
  const timer = setTimeout(() => giveUp.abort(), patience);
  try {
    const response = await fetch(address, { ...options, signal: giveUp.signal });
    const text = await response.text();
    setConnection({ 403: "locked", 503: "busy" }[response.status] ?? "good");
    return { status: response.status, text, movedTo: response.redirected && response.url };
  } catch {
    setConnection("lost");
    return null;
  } finally {
    clearTimeout(timer);
  }
}

export async function isReachable() {
  const reply = await request(panel.dataset.address, {}, PING_PATIENCE);
  if (![204, 403].includes(reply?.status)) setConnection("lost"); // a router's own page is no answer
  return connection !== "lost";
}

// The server's own computer has no Wi-Fi to lose, so there only typing is worth the wait.
const isAtRisk = !["127.0.0.1", "localhost", "[::1]"].includes(location.hostname) || document.getElementById("typed");
let isRepeating = false;

async function whenReachable(event, repeat) {
  if (isRepeating || event.defaultPrevented || !(isAtRisk || connection === "lost" || !navigator.onLine)) return;
  event.preventDefault();
  if (connection === "lost") say(words.stays);
  if (!(await isReachable())) return say(words.stays);
  isRepeating = true;
  repeat();
  isRepeating = false;
}

addEventListener("click", (event) => {
  const link = event.target.closest?.("a[href]");
  if (link?.origin !== location.origin || link.target || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const isWithinPage = link.hash && link.pathname === location.pathname && link.search === location.search;
  if (!isWithinPage) whenReachable(event, () => (link.isConnected ? link.click() : location.assign(link.href)));
});
addEventListener("submit", (event) => whenReachable(event, () => event.target.requestSubmit(event.submitter)));
