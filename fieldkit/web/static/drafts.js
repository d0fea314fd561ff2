// What is typed in the form of a trial outlives a reload.
const form = document.getElementById("typed");
const draftKey = `fieldkit draft ${form.dataset.key}`;

function storedDraft() {
  try {
    return JSON.parse(localStorage.getItem(draftKey));
  } catch {
    return null; // storage is turned off
  }
}

function keepDraft() {
  const data = new FormData(form);
  const now = Object.fromEntries([...new Set(data.keys())].map((name) => [name, data.getAll(name)]));
  const draft = { ...storedDraft(), ...now }; // a grid's cells wait while the list is shown
  const typed = Object.entries(draft).some(([name, texts]) => /^(field|cell)\./.test(name) && texts.some(Boolean));
  try {
    if (typed) localStorage.setItem(draftKey, JSON.stringify(draft));
    else localStorage.removeItem(draftKey);
  } catch {
    // The form still works; only the draft is not kept.
  }
}

function restore(draft) {
  form.dispatchEvent(new CustomEvent("makeroom", { detail: draft }));
  for (const [name, texts] of Object.entries(draft)) {
    document.getElementsByName(name).forEach((input, at) => (input.value = texts[at] ?? ""));
  }
  document.getElementById("restored").hidden = false;
  for (const more of form.querySelectorAll("[data-open-if-filled]")) {
    more.open ||= [...more.querySelectorAll("input, textarea")].some((input) => input.value.trim());
  }
  form.dispatchEvent(new Event("input"));
}

form.addEventListener("input", keepDraft);
form.querySelector("#restored button").addEventListener("click", (event) => {
  if (!confirm(event.target.dataset.ask)) return;
  localStorage.removeItem(draftKey);
  location.reload();
});

if ("posted" in form.dataset) {
  keepDraft();
  if (storedDraft()) history.replaceState(null, "", location.href); // a reload then sends nothing again
} else if (storedDraft()) {
  restore(storedDraft());
}
