// On a touch screen every number gets the number pad. That pad may lack a minus sign, a colon or a slash, so an input
// names the one that it needs in `data-keys`, and it is offered above the pad, with a way back to the letters.
const bar = Object.assign(document.createElement("div"), { className: "keys", hidden: true });

function key(label, press) {
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: label, tabIndex: -1 });
  button.addEventListener("mousedown", (event) => event.preventDefault()); // the input keeps the focus
  button.addEventListener("click", press);
  return button;
}

function insert(input, text) {
  input.setRangeText(text, input.selectionStart, input.selectionEnd, "end");
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

function switchPad(input) {
  input.inputMode = input.inputMode === "text" ? "decimal" : "text";
  input.blur();
  input.focus();
}

function place() {
  bar.style.top = `${visualViewport.offsetTop + visualViewport.height}px`;
}

function offer({ target: input }) {
  bar.hidden = !input.dataset.keys;
  if (bar.hidden) return;
  bar.replaceChildren(
    key(input.dataset.keys, () => insert(input, input.dataset.keys)),
    key(input.inputMode === "text" ? "123" : "ABC", () => switchPad(input)),
  );
  place();
}

for (const input of document.querySelectorAll("[data-keys]")) input.inputMode = "decimal";
if (matchMedia("(pointer: coarse)").matches) {
  document.body.append(bar);
  document.addEventListener("focusin", offer);
  document.addEventListener("focusout", () => (bar.hidden = true));
  for (const name of ["resize", "scroll"]) visualViewport.addEventListener(name, place);
}
