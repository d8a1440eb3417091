// Draws each chart from the JSON inside it, sorts tables, completes the check for stale figures, and folds the menu
// away on a phone. Plotly is large, so only a page with a chart loads it.
"use strict";

const axis = {
  gridcolor: "#e9edf2", linecolor: "#bcc7d2", zerolinecolor: "#bcc7d2", automargin: true,
  title: { standoff: 10, font: { size: 12 } },
};
const template = {
  layout: {
    font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#566575" },
    colorway: ["#1f5f99", "#d9822b", "#23907f", "#7a5ba6", "#c0453e", "#7b8794", "#5aa9dd", "#a08a1f"],
    margin: { l: 56, r: 12, t: 32, b: 44 },
    legend: { orientation: "h", x: 0, y: 1.01, yanchor: "bottom" },
    hoverlabel: { namelength: -1 },
    xaxis: axis,
    yaxis: { ...axis, separatethousands: true, exponentformat: "none" },
  },
};
const config = { responsive: true, displayModeBar: false };

async function draw(chart) {
  const { data, layout } = JSON.parse(chart.firstElementChild.textContent);
  const height = layout.height ?? 320;
  chart.style.height = `${height}px`; // When the window is resized, Plotly takes the height from here.
  await Plotly.newPlot(chart, data, { template, ...layout, height }, config);
  chart.classList.add("drawn");
}

const charts = document.querySelectorAll(".chart");
if (window.Plotly) {
  charts.forEach(draw); // A saved report carries its own copy.
} else if (charts.length) {
  const script = document.createElement("script");
  script.src = "/static/plotly.min.js";
  script.onload = () => charts.forEach(draw);
  document.head.append(script);
}

// A cell's number, if it is one: 1,234.5, \u2212$3.00, 12% or 70 MW. An instant has its own in data-key.
function numberIn(text) {
  const found = /^([-+\u2212]?)\$?(\d[\d,]*\.?\d*(?:e[-+]?\d+)?)(?:%|\s|$)/.exec(text);
  return found ? Number(found[2].replaceAll(",", "")) * (found[1] === "-" || found[1] === "\u2212" ? -1 : 1) : null;
}

const collator = new Intl.Collator("en", { numeric: true, sensitivity: "base" });

// Numbers come before text. Empty cells come last either way, and equal rows keep their order.
function sorted(rows, column, sign) {
  const keyed = rows.map((row) => {
    const cell = row.cells[column];
    const text = cell ? (cell.dataset.key ?? cell.textContent.trim()) : "";
    return { row, text, number: numberIn(text), empty: text === "" || text === "\u2013" };
  });
  const compare = (a, b) =>
    (a.number === null) - (b.number === null) || a.number - b.number || collator.compare(a.text, b.text);
  return keyed.sort((a, b) => a.empty - b.empty || sign * compare(a, b)).map(({ row }) => row);
}

// A heading sorts ascending, then descending, and then restores the page's own order.
function makeSortable(table) {
  const headings = [...table.tHead.rows[0].cells];
  const groups = [...table.tBodies].map((body) => [body, [...body.rows]]);
  headings.forEach((heading, column) => {
    if (!heading.textContent.trim()) return;
    const button = document.createElement("button");
    button.type = "button";
    button.className = "sort";
    button.append(...heading.childNodes);
    heading.append(button);
    button.addEventListener("click", () => {
      const order = { null: "ascending", ascending: "descending" }[heading.getAttribute("aria-sort")];
      headings.forEach((each) => each.removeAttribute("aria-sort"));
      if (order) heading.setAttribute("aria-sort", order);
      for (const [body, rows] of groups) {
        body.append(...(order ? sorted(rows, column, order === "ascending" ? 1 : -1) : rows));
      }
    });
  });
}

// The server sorts a table that it has cut. The grid of sufficiency tests is a timeline.
for (const table of document.querySelectorAll("table:not([data-partial], .grid)")) {
  if (table.tHead) makeSortable(table);
}
// After the server has sorted, the keyboard is where it was.
addEventListener("load", () => document.querySelector("table:target [aria-sort] a")?.focus());

const menu = document.querySelector("button.menu");
if (menu) {
  menu.hidden = false;
  menu.addEventListener("click", () => menu.setAttribute("aria-expanded", menu.getAttribute("aria-expanded") !== "true"));
}
// On a low screen the side bar scrolls, and the current page may be below its edge.
const [side, current] = [".side", ".side [aria-current]"].map((selector) => document.querySelector(selector));
if (current) side.scrollTop = current.getBoundingClientRect().bottom + 40 - side.clientHeight;

// The server did not wait to learn whether every date is stale, so the page is asked for again, with that check.
// Its verdict holds here only if its figures are these. Otherwise the newer page takes this one's place.
async function completeCheck(link) {
  link.textContent = "Checking\u2026";
  const reply = await fetch(link.href).catch(() => null);
  if (!reply?.ok || reply.redirected) {
    link.textContent = "Check again";
    return;
  }
  const shown = document.getElementById("freshness");
  const checked = new DOMParser().parseFromString(await reply.text(), "text/html").getElementById("freshness");
  if (checked.dataset.figures === shown.dataset.figures) shown.replaceChildren(...checked.children);
  else location.replace(link.href);
}
const unchecked = document.querySelector(".unchecked a");
if (unchecked) completeCheck(unchecked);
