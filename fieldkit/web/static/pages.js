// Comforts on the pages, which all work without them.
"use strict";

if (matchMedia("(min-width: 52em)").matches) {
  for (const details of document.querySelectorAll("[data-open-if-wide]")) details.open = true;
}

const drop = document.querySelector("form.drop");
if (drop) {
  const [files, folder] = drop.querySelectorAll("input[type=file]");
  const send = () => {
    const chosen = [...files.files, ...folder.files];
    const size = chosen.reduce((sum, file) => sum + file.size, 0);
    const tooMuch = size > Number(drop.dataset.largest) || chosen.length >= Number(drop.dataset.most);
    drop.querySelector(".problem").hidden = !tooMuch;
    drop.querySelector("[role=status]").hidden = tooMuch;
    if (tooMuch) drop.reset();
    else drop.submit();
  };
  drop.addEventListener("change", send);
  addEventListener("pageshow", () => {
    drop.reset();
    drop.querySelector("[role=status]").hidden = true;
  });
  for (const name of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(name, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      drop.classList.toggle("over", name === "dragover");
      if (name !== "drop") return;
      if ([...event.dataTransfer.items].some((item) => item.webkitGetAsEntry()?.isDirectory)) {
        return alert(drop.dataset.noFolder);
      }
      files.files = event.dataTransfer.files;
      send();
    });
  }
  drop.classList.add("live");
}
