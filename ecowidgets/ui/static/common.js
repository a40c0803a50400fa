// Shared by every component. Text always goes in as text nodes, never as markup.

import { initialize } from "./recovery.mjs";

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === false || value == null) continue;
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...children.flat(2).filter((child) => child != null && child !== false));
  return node;
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const rounded = (value, digits = 3) => Number(value.toPrecision(digits));
const uniqueId = () => `ew-${Math.random().toString(36).slice(2)}`;

// Keeps a short unit on the same line as its number.
const unbroken = (text) => text.replace(/(\d) (?=[a-zA-Z°]{1,2}\b)/g, "$1\u00a0");

function nearestIndex(stops, value) {
  return stops.reduce(
    (best, stop, index) => (Math.abs(stop - value) < Math.abs(stops[best] - value) ? index : best),
    0,
  );
}

// Call `update` now and whenever one of the traits changes.
function follow(model, traits, update) {
  for (const trait of traits) model.on(`change:${trait}`, update);
  update();
}

// For a panel. anywidget gives an element its classes once, and ignores later changes.
function followWaiting(model, el) {
  follow(model, ["_dom_classes"], () => {
    for (const name of ["ew-waiting", "ew-covered"]) el.classList.toggle(name, model.get("_dom_classes").includes(name));
  });
}

// JupyterLab takes keys such as the arrows for itself unless a component opts out.
function keepKeys(el) {
  el.setAttribute("data-lm-suppress-shortcuts", "true");
  // It also cancels every line break typed in a cell's output, unless it never hears of them.
  el.addEventListener("beforeinput", (event) => event.stopPropagation(), { capture: true });
}

// Sends edits to Python one at a time, merging those made meanwhile: the latest value wins.
// `settled` is called once Python has caught up.
function editChannel(model, settled) {
  let waiting = null;
  let timer = null;
  function flush() {
    clearTimeout(timer);
    timer = null;
    if (!waiting) return settled();
    model.send({ type: "edit", ...waiting });
    waiting = null;
    timer = setTimeout(flush, 10000); // in case the answer is lost
  }
  model.on("msg:custom", (message) => message.type === "edited" && flush());
  return {
    busy: () => timer !== null,
    edit(changes, dragging = false) {
      waiting = { changes: { ...waiting?.changes, ...changes }, dragging };
      if (timer === null) flush();
    },
  };
}

// A pointer's position in an SVG's own coordinates. Firefox's getScreenCTM ignores CSS zoom.
function pointIn(drawing, event) {
  const [shown, view] = [drawing.getBoundingClientRect(), drawing.viewBox.baseVal];
  const [width, height] = view?.width ? [view.width, view.height] : [drawing.clientWidth, drawing.clientHeight];
  const scale = Math.min(shown.width / width, shown.height / height);
  return {
    x: width / 2 + (event.clientX - shown.left - shown.width / 2) / scale,
    y: height / 2 + (event.clientY - shown.top - shown.height / 2) / scale,
  };
}

const isShown = (node) => Boolean(node && (node.checkVisibility?.() ?? node.getClientRects().length));

const isFolded = (explorer) => getComputedStyle(explorer).visibility === "hidden";

// The stop that a key moves a slider to, or null if the key is not a slider's.
function stepped(stops, value, key) {
  const steps = {
    ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1,
    PageUp: 10, PageDown: -10, Home: -Infinity, End: Infinity,
  }[key];
  return steps ? clamp(nearestIndex(stops, value) + steps, 0, stops.length - 1) : null;
}
