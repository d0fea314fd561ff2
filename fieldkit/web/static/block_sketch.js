// The sketch beside a block's form. It follows the boxes, and lights up the part that the focused one describes.
"use strict";

{
  const form = document.getElementById("design");
  const sketch = document.getElementById("sketch");
  const part = (selector) => sketch.querySelector(selector);
  const typed = (name) => (form.elements[name] && !form.elements[name].disabled ? form.elements[name].value.trim() : "");
  const number = (name) => Number(typed(name).split(";")[0].replace(",", "."));
  const unit = (name) => form.elements[name.replace("field.", "unit.")].selectedOptions[0].text;
  const amount = (name) => (/\d$/.test(typed(name)) ? `${typed(name)} ${unit(name)}` : typed(name));
  const bore = (pipe) =>
    typed(`${pipe}.pipe`)
      ? form.elements[`${pipe}.pipe`].selectedOptions[0].text.split(/,|\(/)[0].trim()
      : typed(`${pipe}.field.diameter`) && `Ø ${amount(`${pipe}.field.diameter`)}`;
  const slope = (pipe) => {
    const name = `${pipe}.field.slope`;
    return number(name) ? `${number(name) > 0 ? "↗" : "↘"} ${amount(name)}` : "";
  };
  const drawn = (name, most, usual) => (number(name) >= 1 ? Math.min(Math.round(number(name)), most) : usual);
  const place = (element, attributes) => Object.entries(attributes).forEach(([name, at]) => element.setAttribute(name, at));
  const label = (name, ...texts) => (part(`[data-label=${name}] tspan`).textContent = texts.filter(Boolean).join(" · "));

  function draw() {
    const twoSides = number("lateral.field.sides") === 2 || Boolean(typed("lateral.left.field.emitters"));
    const [rows, dots] = [drawn("manifold.field.laterals", 5, 4), drawn("lateral.field.emitters", twoSides ? 5 : 9, 4)];
    const [x, right, top, bottom] = [twoSides ? 200 : 40, 380, 70, 175];
    const [across, along] = [(bottom - top) / Math.max(rows - 1, 1), (right - x) / dots];
    const ys = Array.from({ length: rows }, (_, row) => top + row * across);
    const offsets = Array.from({ length: dots }, (_, dot) => (dot + 1) * along).flatMap((d) => (twoSides ? [d, -d] : [d]));
    const fed = number("manifold.field.feed_after") / number("manifold.field.laterals");
    const inlet = fed > 0 && fed < 1 ? top + across * (Math.min(Math.floor(fed * rows), rows - 2) + 0.5) : 44;

    place(part(".manifold"), { d: `M${x} ${Math.min(inlet, top)}V${ys.at(-1)}` });
    place(part(".inlet"), { cx: x, cy: inlet });
    place(part(".laterals"), { d: ys.map((y) => `M${twoSides ? 20 : x} ${y}H${right}`).join("") });
    place(part(".emitters"), { d: ys.flatMap((y) => offsets.map((d) => `M${x + d} ${y}h0`)).join("") });
    place(part(".along"), { d: `M${right - along} 56v8m0-4H${right}m0-4v8` });
    place(part("[data-label=along]"), { x: right - along / 2 });
    const between = x + along * (dots > 1 ? 1.5 : 0.5);
    place(part(".across"), { d: rows > 1 ? `M${between - 4} ${top + 3}h8m-4 0v${across - 6}m-4 0h8` : "" });
    place(part("[data-label=across]"), { x: between + 8, y: top + across / 2 + 4 });

    const length = number("lateral.field.emitters") * number("lateral.field.spacing");
    const [perUnit, lengthUnit] = { cm: [100, "m"], mm: [1000, "m"], in: [12, "ft"] }[unit("lateral.field.spacing")] ?? [1];
    const total = length > 0 && `${+(length / perUnit).toFixed(1)} ${lengthUnit ?? unit("lateral.field.spacing")}`;
    label("inlet", amount("field.inlet_head"));
    label("lateral", total, bore("lateral"), slope("lateral"));
    label("emitters", typed("lateral.field.emitters").replace(/;.*/, "…"), amount("emitter.field.flow"));
    label("along", amount("lateral.field.spacing") || "?");
    label("across", rows > 1 && (amount("manifold.field.spacing") || "?"));
    label("manifold", bore("manifold"), slope("manifold"));
    label("laterals", typed("manifold.field.laterals") && typed("manifold.field.laterals") + (twoSides ? " × 2" : ""));
  }

  form.addEventListener("input", draw);
  form.addEventListener("focusin", ({ target }) => {
    const name = (target.name ?? "").replace("unit.", "field.");
    for (const each of sketch.querySelectorAll("[data-part]")) {
      each.classList.toggle("lit", each.dataset.part.split(" ").includes(name));
    }
  });
  draw();
}
