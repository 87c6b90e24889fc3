"use strict";
// Picks a graph, steps through a violation, and shows in the graph where the run is.

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const pictures = all(".picture");
const chooser = document.getElementById("view");
let trail = []; // the steps of the open violation, up to the current one

function markRun() {
  const shown = chooser?.selectedIndex;
  pictures.forEach((picture, i) => { picture.hidden = i !== shown; });
  if (!pictures.length) return;
  const picture = pictures[shown], boxes = all(".node", picture);
  const nodes = trail.map(step => Number(step.dataset.nodes.split(" ")[shown]));
  // A step that is only attempted has no arrow, nor has one from a state that is not drawn.
  const moves = new Set(nodes.flatMap((node, i) => trail[i].querySelector(".note") || nodes[i - 1] < 0 ? [] : [`${nodes[i - 1] ?? -1} ${node}`]));
  boxes.forEach((box, i) => {
    box.classList.toggle("passed", nodes.includes(i));
    box.classList.toggle("current", nodes.at(-1) === i);
  });
  for (const arrow of all(".arrow", picture)) arrow.classList.toggle("passed", moves.has(`${arrow.dataset.from} ${arrow.dataset.to}`));
  reveal(boxes[nodes.at(-1)], picture.querySelector(".canvas"));
}

// reveal scrolls one container, and not the page.
function reveal(element, container) {
  if (!element) return;
  const inner = element.getBoundingClientRect(), outer = container.getBoundingClientRect();
  if (inner.top < outer.top || inner.bottom > outer.bottom) container.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  if (inner.left < outer.left || inner.right > outer.right) container.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
}

function showState(table, steps) {
  const values = new Map();
  for (const step of steps) {
    for (const change of all(".binding", step)) values.set(change.firstChild.textContent, [change.lastChild.textContent, step]);
  }
  table.tBodies[0].replaceChildren(...[...values].map(([name, [value, step]]) => {
    const row = document.createElement("tr");
    row.classList.toggle("differs", step === steps.at(-1));
    row.appendChild(document.createElement("th")).textContent = name;
    row.insertCell().textContent = value;
    return row;
  }));
  table.hidden = values.size === 0;
}

for (const card of all(".violation")) {
  const steps = all(".trail li", card), stepper = card.querySelector(".stepper"), last = steps.length - 1;
  let at = last;
  const targets = () => ({ first: 0, back: Math.max(at - 1, 0), next: Math.min(at + 1, last), last });
  const go = to => {
    steps[at].removeAttribute("aria-current");
    at = to;
    steps[at].setAttribute("aria-current", "step");
    stepper.querySelector("output").textContent = `step ${at} of ${last}`;
    for (const button of all("button", stepper)) button.disabled = targets()[button.dataset.move] === at;
    trail = steps.slice(0, at + 1);
    showState(card.querySelector(".values"), trail);
    reveal(steps[at], steps[at].parentElement);
    markRun();
  };
  stepper.hidden = false;
  for (const button of all("button", stepper)) button.addEventListener("click", () => go(targets()[button.dataset.move]));
  steps.forEach((step, i) => step.addEventListener("click", () => go(i)));
  card.addEventListener("toggle", () => card.open && go(at));
  if (card.open) go(at);
}

if (chooser) {
  const states = document.getElementById("states"), fit = document.getElementById("fit");
  const pick = wanted => {
    states.classList.toggle("picking", wanted !== null);
    for (const arrow of all(".picture:not([hidden]) .arrow")) arrow.classList.toggle("picked", wanted !== null && wanted(arrow.dataset));
  };
  const pickWhilePointed = (element, wanted) => {
    element.addEventListener("pointerenter", () => pick(wanted));
    element.addEventListener("pointerleave", () => pick(null));
  };
  const refit = () => { states.classList.toggle("fitted", fit.checked); markRun(); };
  document.querySelector(".tools").hidden = false;
  chooser.addEventListener("change", markRun);
  fit.addEventListener("change", refit);
  refit();
  for (const row of all("tr[data-event]")) pickWhilePointed(row, arrow => arrow.events.split(" ").includes(row.dataset.event));
  for (const picture of pictures) {
    all(".node", picture).forEach((box, i) => pickWhilePointed(box, arrow => Number(arrow.from) === i || Number(arrow.to) === i));
  }
}
