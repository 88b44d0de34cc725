"use strict";

const all = (selector) => [...document.querySelectorAll(selector)];
const withMinus = (text) => text.replace("-", "\u2212");

function showCountry(geo) {
  for (const article of all("[data-area]")) article.hidden = article.dataset.area !== geo;
}

function showMove(move) {
  const digits = move >= 5 ? 1 : move >= 0.5 ? 2 : 3;
  const fixed = new Intl.NumberFormat("en", {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
    signDisplay: "negative",
  });
  for (const span of all("[data-move]")) span.textContent = move;
  for (const span of all("[data-per-one]")) {
    span.textContent = withMinus(fixed.format(span.dataset.perOne * move));
  }
  for (const span of all("[data-tick]")) {
    span.textContent = withMinus(String(Number((span.dataset.tick * move).toPrecision(3))));
  }
}

const controls = document.getElementById("controls");
if (controls) {
  const { country, move } = controls.elements;
  const update = () => {
    showCountry(country.value);
    document.getElementById("move-hint").hidden = move.validity.valid;
    if (move.validity.valid) showMove(move.valueAsNumber);
  };
  controls.hidden = false;
  controls.addEventListener("input", update);
  controls.addEventListener("submit", (event) => event.preventDefault());
  addEventListener("pageshow", update); // a browser may restore the controls after a reload
}

// What is folded is printed too, for browsers whose style sheets cannot open it.
let folded = [];
addEventListener("beforeprint", () => {
  folded = all("details:not([open])");
  for (const details of folded) details.open = true;
});
addEventListener("afterprint", () => {
  for (const details of folded) details.open = false;
});
