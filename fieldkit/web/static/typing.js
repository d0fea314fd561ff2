// Comforts for the form of a trial, which also works without them: more rows, pasting from a spreadsheet,
// and only the fields that apply. Whatever holds a value is never hidden.
// With drafts.js it shares two events of the form: "input" follows any change of values, by whichever script, and
// "makeroom" asks for enough rows and columns to hold its detail, which gives the texts by input name.
"use strict";

const form = document.getElementById("typed");
const all = (selector, within = form) => [...within.querySelectorAll(selector)];
const named = (name) => [...document.getElementsByName(name)];
const rowsOf = (table) => all("tr.row", table);
const headsOf = (table) => all("thead th", table);
const isFilled = (inputs) => inputs.some((input) => input.value.trim());

function blank(copy) {
  for (const input of all("input, select", copy)) {
    input.value = "";
    input.classList.remove("doubtful");
    input.removeAttribute("aria-invalid");
    input.removeAttribute("aria-describedby");
  }
  return copy;
}

function addRow(table) {
  const last = rowsOf(table).at(-1);
  const row = blank(last.cloneNode(true));
  const isNumbered = !row.cells[0].firstElementChild;
  const number = (isNumbered ? Number(last.cells[0].textContent) : rowsOf(table).length) + 1;
  if (isNumbered) row.cells[0].textContent = number;
  for (const input of all("input, select", row)) input.ariaLabel = input.ariaLabel.replace(/\d+$/, number);
  table.tBodies[0].append(row);
  // A survey's pressures are in a second table, with a row for each of its laterals.
  const twin = document.getElementById(table.dataset.twin);
  if (twin && rowsOf(twin).length < number) addRow(twin);
  return row;
}

function addColumn(table) {
  const number = headsOf(table).length + 1;
  const head = blank(headsOf(table).at(-1).cloneNode(true));
  const title = head.firstElementChild;
  if (title.name) for (const part of ["name", "ariaLabel"]) title[part] = title[part].replace(/\d+$/, number);
  else title.textContent = number;
  table.tHead.rows[0].append(head);
  for (const row of rowsOf(table)) {
    const input = row.appendChild(blank(row.lastElementChild.cloneNode(true))).firstElementChild;
    input.name = input.name.replace(/\d+$/, number);
    input.ariaLabel = input.ariaLabel.replace(/^\d+/, number);
  }
}

function applies(element) {
  if (!element.dataset.when) return true;
  const [choice] = named(element.dataset.when);
  return element.dataset.is.split(" ").includes(choice.value || choice.dataset.default);
}

function showWhatApplies() {
  const laterals = named("place.lateral");
  all("[data-lateral]").forEach((name, at) => (name.textContent = laterals[at].value));
  for (const element of all("[data-when]:not(th)")) {
    element.hidden = !applies(element) && !isFilled(all("input[name], select[data-default]", element));
  }
  for (const tick of all("[data-column]")) {
    const inputs = named(tick.dataset.column);
    const head = headsOf(inputs[0].closest("table"))[inputs[0].parentElement.cellIndex - 1];
    tick.disabled = isFilled(inputs);
    tick.checked ||= tick.disabled;
    tick.parentElement.hidden = !applies(head) && !tick.disabled;
    head.hidden = tick.parentElement.hidden || !tick.checked;
    const hints = all(`[data-about="${tick.dataset.column}"]`);
    for (const element of [...inputs.map((input) => input.parentElement), ...hints]) element.hidden = head.hidden;
  }
}

function paste(event) {
  const start = event.target.closest("tr.row td");
  const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
  if (!start || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  const table = start.closest("table");
  const lines = text.split(/\r?\n/).map((line) => line.split("\t"));
  const width = Math.max(...lines.map((cells) => cells.length));
  const places = () => headsOf(table).map((head) => head.cellIndex).filter((at) => at >= start.cellIndex);
  while ("grid" in table.dataset && places().length < width) addColumn(table);
  const targets = places().filter((at) => !table.tHead.rows[0].cells[at].hidden);
  if (targets.length < width) return alert(form.dataset.tooWide);
  const rows = rowsOf(table).slice(rowsOf(table).indexOf(start.parentElement));
  lines.forEach((cells, line) => {
    const row = rows[line] ?? addRow(table);
    cells.forEach((cell, at) => (row.cells[targets[at]].firstElementChild.value = cell.trim()));
  });
  form.dispatchEvent(new Event("input"));
}

// Enter goes to the next cell, and on to a new row; the arrows go up and down.
function move(event) {
  if (event.key === "Enter" && event.target.name === "field.time") {
    event.preventDefault();
    return named("cell.survey.1")[0].focus();
  }
  const cell = event.target.closest("tr.row td:has(input)");
  const step = event.target.list ? 0 : { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!cell || (event.key !== "Enter" && !step)) return;
  event.preventDefault();
  const table = cell.closest("table");
  const rows = rowsOf(table);
  const at = rows.indexOf(cell.parentElement);
  if (step) return rows[at + step]?.cells[cell.cellIndex].firstElementChild.focus();
  const shown = (row) => all("td:not([hidden]) input", row);
  const beside = shown(rows[at]).find((input) => input.parentElement.cellIndex > cell.cellIndex);
  // A survey's grid does not grow by itself; leaving its last cell lets that one be checked too.
  if (table.dataset.twin && !beside && !rows[at + 1]) return event.target.blur();
  (beside ?? shown(rows[at + 1] ?? addRow(table))[0]).focus();
}

function makeRoom({ detail: draft }) {
  for (const table of all("table[data-grid]")) {
    while (`cell.${table.dataset.table}.${headsOf(table).length + 1}` in draft) addColumn(table);
  }
  for (const [name, texts] of Object.entries(draft)) {
    const table = name.startsWith("cell.") && named(name)[0]?.closest("table");
    for (let count = named(name).length; table && count < texts.length; count++) addRow(table);
  }
}

form.addEventListener("input", showWhatApplies);
form.addEventListener("makeroom", makeRoom);
form.addEventListener("paste", paste);
form.addEventListener("keydown", move);
for (const button of all("[data-add]")) {
  button.addEventListener("click", (event) => {
    event.preventDefault();
    const table = button.closest("section").querySelector("table");
    if (button.dataset.add === "column") {
      addColumn(table);
      return headsOf(table).at(-1).querySelector("input")?.focus();
    }
    if (table.dataset.twin) return addRow(table).querySelector("input").focus();
    const [first] = Array.from({ length: 6 }, () => addRow(table));
    first.querySelector("td:not([hidden]) input")?.focus();
  });
}
for (const chips of all(".chips")) chips.hidden = false;
for (const more of all("[data-open-if-filled]")) more.open ||= isFilled(all("input, textarea", more));
showWhatApplies();
