// A click on a finding leads to its reading. A cell of the form is addressed as #INPUT:PLACE, from 1.

function focusCell(hash) {
  const [, name, place] = /^#(cell\..+):(\d+)$/.exec(hash) ?? [];
  const input = name && document.getElementsByName(name)[place - 1];
  if (!input) return false;
  input.focus({ preventScroll: true });
  input.select();
  input.scrollIntoView({ block: "center", inline: "center" });
  return true;
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (link) {
    if (link.getAttribute("href")?.startsWith("#") && focusCell(link.hash)) event.preventDefault();
  } else if (getSelection().isCollapsed) {
    event.target.closest(".remarks li")?.querySelector(":scope > div > .about a, :scope > a")?.click();
  }
});

// Not before the other scripts have restored a draft and hidden the empty columns. A posted form keeps its address,
// and has its results to show.
if (!document.querySelector("form[data-posted]")) addEventListener("load", () => focusCell(location.hash));
