"use strict";

const all = (selector) => [...document.querySelectorAll(selector)];
const withMinus = (text) => text.replace("-", "\u2212");
const rounded = (value) => withMinus(String(Number(value.toPrecision(3))));

function showCountry(geo) {
  for (const article of all("[data-area]")) article.hidden = article.dataset.area !== geo;
  for (const row of all("[data-row]")) row.classList.toggle("picked", row.dataset.row === geo);
}

function showMove(move) {
  const size = Math.abs(move);
  const more = size >= 5 ? 0 : size >= 0.5 ? 1 : 2;
  const fixed = (value, digits = 1) =>
    withMinus(value.toFixed(Number(digits) + more).replace(/^-(?=[0.]*$)/, ""));
  const article = /^(8|1[18](\.|$))/.test(size) ? "an" : "a";
  document.body.classList.toggle("appreciation", move < 0);
  for (const span of all("[data-move]")) {
    span.textContent = `${article} ${size}% ${move < 0 ? "appreciation" : "depreciation"}`;
  }
  for (const span of all("[data-per-one]")) {
    const { perOne, opposite = perOne, digits } = span.dataset;
    span.textContent = fixed((move < 0 ? opposite : perOne) * move, digits);
  }
  for (const span of all("[data-change]")) {
    const change = span.dataset.change * move;
    span.textContent = `${fixed(Math.abs(change))}% ${change < 0 ? "lower" : "higher"}`;
  }
  for (const span of all("[data-tick]")) span.textContent = rounded(span.dataset.tick * move);
  for (const chart of all(".outlook")) showOutlook(chart, move);
}

// The same chart as output/plot.py draws, from the rows that answer/outlook.py describes.
function showOutlook(chart, move) {
  const reach = [0];
  for (const line of chart.querySelectorAll("g")) {
    if (line.dataset.reach) {
      reach.push(...JSON.parse(line.dataset.reach));
      continue;
    }
    const xs = JSON.parse(line.dataset.x);
    const [a, b, c, d, e] = JSON.parse(line.dataset.perMove);
    const half = (t) => (c ? Math.sqrt(Math.max(c[t] + d[t] * move + e[t] * move ** 2, 0)) : 0);
    const path = (side) => xs.map((x, t) => [x, -(a[t] + b[t] * move + side * half(t))]);
    const band = [...path(-1), ...path(1).reverse()];
    line.querySelector("polyline").setAttribute("points", path(0).join(" "));
    line.querySelector("polygon").setAttribute("points", band.join(" "));
    reach.push(...band.map(([, y]) => -y));
  }
  const [low, high] = [Math.min(...reach), Math.max(...reach)];
  const power = 10 ** Math.floor(Math.log10((high - low) / 6));
  const step = [1, 2, 5, 10, 20].map((m) => m * power).find((s) => (high - low) / s <= 6);
  const [first, last] = [Math.floor(low / step), Math.ceil(high / step)];
  const box = `0 ${-last * step} 100 ${(last - first) * step}`;
  chart.querySelector("svg").setAttribute("viewBox", box);
  const levels = Array.from({ length: last - first + 1 }, (_, n) => {
    const level = document.createElement("span");
    level.textContent = rounded((first + n) * step);
    level.className = first + n ? "" : "zero";
    level.style.bottom = `${(100 * n) / (last - first)}%`;
    return level;
  });
  chart.querySelector(".levels").replaceChildren(...levels);
}

const controls = document.getElementById("controls");
if (controls) {
  const { country, move } = controls.elements;
  let shown = Number(move.defaultValue);
  const update = () => {
    showCountry(country.value);
    const valid = move.validity.valid && Math.abs(move.valueAsNumber) >= 0.1;
    document.getElementById("move-hint").hidden = valid;
    if (valid && move.valueAsNumber !== shown) showMove((shown = move.valueAsNumber));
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
