// Filters the table of obligations, and lays out a sequent when it is asked for.
// Text from the model enters the page only as text nodes.
"use strict";

const store = JSON.parse(document.getElementById("data").textContent);
const texts = (ids) => ids.map((id) => store.texts[id]);
const filter = document.getElementById("filter");
const table = document.querySelector("#results tbody");
const rows = [...table.rows];
const opened = new Map(); // the row of details under each row that has one

// A sequent with more hypotheses than this starts with those that bear on the goal.
const manyHypotheses = 15;
// Laying out thousands of rows at once would make each keystroke slow.
const rowsAtOnce = 250;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function link(text, action) {
  const button = element("button", "link", text);
  button.addEventListener("click", action);
  return button;
}

// names returns the words of a formula, less the operators that are spelt as words.
function names(formula) {
  const operator = /^(dom|ran|card|finite|partition|min|max|id|bool|union|inter|mod|pred|succ|prj[12]|or|not|POW1?|NAT1?|INT|BOOL|TRUE|FALSE)$/;
  return (formula.replace(/[ℕℙ]1?|[ℤλ]/gu, " ").match(/[\p{L}_][\p{L}\p{N}_]*/gu) ?? []).filter((word) => !operator.test(word));
}

function sequentLine(className, role, origin, formula) {
  return element("div", className, element("span", "quiet", role), element("span", "quiet", origin), element("code", "", formula));
}

function sequent(index, whole) {
  const { ranges, about } = store.sequents[index];
  const [goal] = texts(about);
  const all = ranges.flatMap(([start, end]) => store.hypotheses.slice(start, end)).map(texts);
  const inGoal = new Set(names(goal));
  const bears = ([role, , formula]) => (role !== "axiom" && role !== "invariant") || names(formula).some((name) => inGoal.has(name));
  const shown = whole || all.length <= manyHypotheses ? all : all.filter(bears);
  const view = element("div", "sequent");
  if (shown.length < all.length) {
    const more = link(`Show all ${all.length} hypotheses`, () => view.replaceWith(sequent(index, true)));
    view.append(element("p", "quiet", `Hiding ${all.length - shown.length} that share no name with the goal. `, more));
  }
  for (const hypothesis of shown) view.append(sequentLine("hypothesis", ...hypothesis));
  view.append(sequentLine("goal", "goal", "⊢", goal));
  return view;
}

function details(index) {
  const [, place, grounds, advice] = texts(store.sequents[index].about);
  const cell = element("td", "", element("p", "", grounds, " ", element("span", "place", place)));
  cell.colSpan = 3;
  if (advice) cell.append(element("p", "", `Try: ${advice}`));
  const used = (store.sequents[index].uses ?? []).map((n) => texts(store.hypotheses[n])[1]);
  if (used.length > 0) cell.append(element("p", "uses", `Uses ${used.join(", ")}`));
  const card = document.getElementById(`refuted-${index}`);
  if (card) {
    cell.append(link("Show the counterexample", () => {
      card.open = true;
      card.scrollIntoView();
    }));
  }
  cell.append(sequent(index));
  return element("tr", "details", cell);
}

function toggle(row) {
  if (opened.has(row)) {
    opened.get(row).remove();
    opened.delete(row);
  } else {
    opened.set(row, details(rows.indexOf(row)));
    row.after(opened.get(row));
  }
  row.querySelector("button").ariaExpanded = opened.has(row);
}

const searched = rows.map((row) => `${row.cells[1].textContent} ${row.cells[2].textContent}`.toLowerCase());
const footer = table.parentElement.createTFoot().insertRow().insertCell();
footer.colSpan = 3;

function applyFilter(limit = rowsAtOnce) {
  const { words, verdict, component, kind, shown } = filter.elements;
  const wanted = words.value.toLowerCase().split(/\s+/);
  const allows = (choice, value) => choice.value === "" || choice.value === value;
  let count = 0;
  rows.forEach((row, i) => {
    const matches = allows(verdict, row.className) && allows(component, row.dataset.component) &&
      allows(kind, row.dataset.kind) && wanted.every((word) => searched[i].includes(word));
    row.hidden = !matches || ++count > limit;
    if (opened.has(row)) opened.get(row).hidden = row.hidden;
  });
  shown.value = `${count} of ${rows.length}`;
  footer.replaceChildren(count > limit ? link(`Show the other ${count - limit}`, () => applyFilter(Infinity)) : "No obligation matches.");
  footer.hidden = count > 0 && count <= limit;
}

filter.hidden = false;
filter.addEventListener("input", () => applyFilter());
filter.addEventListener("submit", (event) => event.preventDefault());
applyFilter();

table.addEventListener("click", (event) => {
  const row = event.target.closest("tr[data-kind]");
  if (row && (event.target.matches("button") || getSelection().isCollapsed)) toggle(row);
});

for (const box of document.querySelectorAll("a[data-component]")) {
  box.addEventListener("click", () => {
    filter.reset();
    filter.elements.component.value = box.dataset.component;
    applyFilter();
  });
}

for (const fold of document.querySelectorAll("details[data-sequent]")) {
  fold.hidden = false;
  fold.addEventListener("toggle", () => fold.append(sequent(fold.dataset.sequent)), { once: true });
}
