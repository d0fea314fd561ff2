// The buttons of the form of a trial. Nothing leaves the page until the server has answered; if it does not, a
// finished trial waits in the outbox and the form is cleared for the next.
import { PATIENCE, connection, isReachable, request, say, setConnection, words } from "./connection.js";
import { announce, dropDraft, form, formValues, hasDraft, keepDraft, mended, page, unstoreDraft } from "./drafts.js";
import { bodyOf, discard, put, send } from "./outbox.js";
import { newId } from "./storage.js";

const OF_ONE_TRIAL = /^(cell\.|field\.(trial|notes|latitude|longitude)$)/;
const isCorrection = new URLSearchParams(location.search).has("correct");
let isRepeating = false;

async function post(action) {
  const body = bodyOf({ ...formValues(), action: [action] });
  return (await isReachable()) && request(page, { method: "POST", body }, 3 * PATIENCE); // a large design takes a while
}

// The server has just answered. Should it fall silent now, the wait is called off before the browser gives up.
function leave(go) {
  const watch = setInterval(async () => {
    if (await isReachable()) return;
    clearInterval(watch);
    stop();
    say(words.stays);
  }, PATIENCE);
  addEventListener("pagehide", () => clearInterval(watch));
  go();
}

function submit(button = form.querySelector("button[value=check]")) {
  leave(() => {
    isRepeating = true;
    form.requestSubmit(button);
    isRepeating = false;
  });
}

function clear() {
  for (const input of form.querySelectorAll("input:not([type=hidden], [readonly]), select, textarea")) {
    if (OF_ONE_TRIAL.test(input.name)) input.value = "";
  }
  for (const input of form.querySelectorAll("[aria-invalid]")) input.removeAttribute("aria-invalid");
  for (const stale of form.querySelectorAll(":scope > .notice.is-error, :scope > section.card, tr.fault, b.problem")) {
    stale.remove();
  }
  dropDraft();
  announce();
  scrollTo(0, 0);
}

// It is put in the outbox before it is sent, so that closing the tab meanwhile loses nothing.
async function save() {
  if (!hasDraft()) return (await show()) || say(words.empty);
  const values = formValues();
  const kind = location.pathname.split("/").at(-1);
  const name = values["field.trial"][0].trim();
  const entry = { id: newId(), at: Date.now(), kind, name, page, values, state: "waiting" };
  const isKept = put({ ...entry, attended: true });
  if (isKept) unstoreDraft();
  const answer = isKept && connection === "lost" ? null : await send(entry, "?attended");
  if (answer?.state === "refused") {
    discard(entry.id);
    keepDraft();
    return submit(); // the server's page marks what is wrong
  }
  if (!answer && !isKept) return say(words.notKept);
  if (mended()) discard(mended());
  if (answer) {
    discard(entry.id);
    dropDraft();
    return leave(() => location.assign(answer.address));
  }
  put(entry);
  clear();
  say(words.kept);
}

// A revision never waits in the outbox: sent later, it could undo what someone else has corrected since.
async function revise(action) {
  const reply = await post(action);
  if (!reply || connection !== "good") return say(words.notRevised);
  if (!reply.movedTo) return submit();
  if (mended()) discard(mended());
  dropDraft();
  leave(() => location.assign(reply.movedTo));
}

// The form is sent once on trial, since a page that fails to come would take this one with it.
async function show(button) {
  if (!(await post(button?.value ?? "check")) || connection !== "good") return false;
  submit(button);
  return true;
}

async function press(button) {
  const action = button?.value ?? "check";
  if (action === "save" && !isCorrection) await save();
  else if (["save", "replace"].includes(action)) await revise(action);
  else if (!(await show(button ?? undefined))) say(words.noResults);
}

form.addEventListener("submit", async (event) => {
  if (isRepeating) return event.stopPropagation();
  if (event.defaultPrevented) return;
  event.preventDefault();
  if (form.inert) return;
  const focused = document.activeElement;
  form.inert = true; // what is typed during the wait would be cleared unsent
  say("");
  try {
    await press(event.submitter);
  } finally {
    form.inert = false;
    if (hasDraft()) focused?.focus({ preventScroll: true });
  }
});
form.addEventListener("input", (event) => event.isTrusted && say(""));
form.addEventListener("startover", async () => {
  if (await isReachable()) {
    dropDraft();
    location.reload();
  } else if (isCorrection) say(words.stays);
  else clear();
});
addEventListener("beforeunload", (event) => connection === "lost" && event.preventDefault());
form.append(document.getElementById("about-offline").content);
