// Comforts on a design's form, which works without them: only the boxes that apply, and the prediction as one types.
"use strict";

{
  const form = document.getElementById("design");
  const preview = document.getElementById("preview");
  const all = (selector, within = form) => [...within.querySelectorAll(selector)];
  const PAUSE = 350; // [ms] after the last key

  // A box that another stands for is disabled, so that it keeps its text and is not sent.
  function showWhatApplies() {
    for (const box of all("[data-ways]")) {
      box.hidden = !box.dataset.ways.split(" ").includes(form.elements["emitter.way"].value);
      for (const input of all("input, select", box)) input.disabled = box.hidden;
    }
    for (const pipe of all("[data-instead-of]")) form.elements[pipe.dataset.insteadOf].disabled = Boolean(pipe.value);
    for (const box of all("[data-when]")) {
      const choice = form.elements[box.dataset.when];
      const applies = box.dataset.is.split(" ").includes(choice.value || choice.dataset.default);
      box.hidden = !applies && !box.querySelector("input, select").value;
    }
    for (const list of all("[data-many]")) {
      if (!list.lastElementChild.value) continue;
      const spare = list.appendChild(list.lastElementChild.cloneNode(true));
      spare.removeAttribute("id");
      spare.value = "";
    }
  }

  // One request at a time, since a large block takes a while.
  let timer;
  let busy = false;
  let stale = false;
  async function predict() {
    stale = busy;
    if (busy) return;
    busy = true;
    const body = new FormData(form);
    body.set("predict", "alone");
    try {
      const answer = await fetch(form.action, { method: "POST", body });
      if (!answer.ok) throw new Error(answer.statusText);
      preview.innerHTML = await answer.text();
    } catch {
      preview.textContent = preview.dataset.unreachable;
    }
    busy = false;
    if (stale) predict();
    else preview.removeAttribute("aria-busy");
  }

  let unsaved = "unsaved" in form.dataset;
  form.addEventListener("submit", () => (unsaved = false));
  addEventListener("beforeunload", (event) => unsaved && event.preventDefault());

  form.addEventListener("input", () => {
    unsaved = true;
    showWhatApplies();
    preview.setAttribute("aria-busy", "true");
    clearTimeout(timer);
    timer = setTimeout(predict, PAUSE);
  });
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("input:not([type=file])")) return;
    event.preventDefault();
    const stops = all("input:enabled:not([type=radio]), .primary").filter((each) => each.checkVisibility?.() ?? each.offsetParent);
    stops[stops.indexOf(event.target) + 1]?.focus();
  });
  for (const element of all("[data-scripted]")) element.hidden = false;
  for (const element of all("[data-unscripted]")) element.hidden = true;
  showWhatApplies();
}
