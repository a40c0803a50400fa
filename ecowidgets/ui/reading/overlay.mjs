// A layer over each of an explorer's plots. The plots themselves are bqplot's.

import { afterFrame, fill, html, svg } from "../static/dom.mjs";
import { arrows, written } from "./marks.mjs";
import { placeNames } from "./names.mjs";
import { pointing } from "./pointing.mjs";
import { dotsAt } from "./values.mjs";
import { viewOf, within } from "./view.mjs";

/**
 * @import {Clock} from "../clock/clock.mjs"
 * @import {Model} from "../static/dom.mjs"
 * @import {Name} from "./names.mjs"
 * @import {Outline, View} from "./view.mjs"
 */

const MOST_DOTS = 12;
// In pixels. A narrower plot gives up its room for names at the ends, and keeps the least margin.
const NARROWEST = 205;
const LEAST_MARGIN = 20;
// Milliseconds for a slower plot to arrive, before the names are placed.
const PATIENCE = 90;
const ruler = document.createElement("canvas").getContext("2d");
/** @type {Map<string, number>} */
const widths = new Map();

/** @type {(font: string, text: string) => number} */
function widthOf(font, text) {
  if (ruler && !widths.has(font + text)) {
    ruler.font = font;
    widths.set(font + text, ruler.measureText(text).width);
  }
  return widths.get(font + text) ?? 7 * text.length;
}

/**
 * @param {Model} model
 * @param {HTMLElement} player
 * @param {Clock} clock
 * @param {AbortSignal} signal
 */
export function overlays(model, player, clock, signal) {
  const done = new Set();
  // bqplot draws in its own time, and says nothing when it has.
  const waiting = setInterval(() => {
    const plots = player.closest(".ew-explorer")?.querySelectorAll(".ew-plot") ?? [];
    plots.forEach((plot, place) => {
      const area = plot.querySelector(".plotarea_background");
      if (!area || done.has(plot)) return;
      done.add(plot);
      overlay(/** @type {HTMLElement} */ (plot), area, model, place, clock, signal);
    });
    if (done.size === model.get("plots").length && plots.length === done.size && player.isConnected) clearInterval(waiting);
  }, 100);
  signal.addEventListener("abort", () => clearInterval(waiting));
}

/**
 * @param {HTMLElement} plot
 * @param {Element} area
 * @param {Model} model
 * @param {number} place among the explorer's plots
 * @param {Clock} clock
 * @param {AbortSignal} signal
 */
function overlay(plot, area, model, place, clock, signal) {
  const words = svg("svg", { class: "ew-names", "aria-hidden": "true" });
  const line = svg("path", { class: "ew-now", style: "stroke:var(--ew-ink);stroke-opacity:0.55;fill:var(--ew-ink)" });
  const dots = svg("g", { class: "ew-now-dots" });
  const hand = svg("svg", { class: "ew-hand", "aria-hidden": "true" }, line, dots);
  const layer = html("div", { class: "ew-overlay", tabindex: 0, role: "application", "data-lm-suppress-shortcuts": "true" }, words, hand);
  plot.append(layer);
  /** @type {Map<string, any>} */
  const marks = new Map();
  /** @type {View | null} */
  let view = null;
  /** @type {Name[]} */
  let names = [];
  // A name that found no room stays in the legend until the plot shows something else or has a new
  // width. The legend takes room from the plot, so otherwise the two could chase each other.
  let [listed, listedFor] = [new Set(), ""];
  const soon = afterFrame(() => renew().catch((error) => {
    if (!signal.aborted) console.warn("A plot's curves could not be named", error);
  }), PATIENCE);
  const read = pointing(plot, layer, () => view, clock, signal);

  function moveHand() {
    if (!view) return;
    const shown = view;
    const x = (view.width * (clock.time - view.x.low)) / (view.x.high - view.x.low);
    fill(line, { d: view.x.time && within(view, x, 0) ? `M${x} ${view.height}V0l-4-7h8l-4 7` : "" });
    const found = dotsAt(view, clock.time).filter((dot) => within(shown, dot.x, dot.y)).slice(0, MOST_DOTS);
    while (dots.children.length > found.length) dots.lastChild?.remove();
    found.forEach(({ x, y, colour }, index) => {
      const dot = dots.children[index] ?? dots.appendChild(svg("circle"));
      fill(dot, { cx: x, cy: y, r: shown.x.time ? 4 : 6, style: `fill:${colour};stroke:var(--ew-paper);stroke-width:1.5` });
    });
    read();
  }

  /** @param {View} shown */
  function name(shown) {
    const origin = layer.getBoundingClientRect();
    const scale = shown.width / origin.width;
    const taken = [...plot.querySelectorAll(".bqplot text.label")].map((note) => {
      const { left, right, top, bottom } = note.getBoundingClientRect();
      return { left: (left - origin.left) * scale, right: (right - origin.left) * scale, top: (top - origin.top) * scale, bottom: (bottom - origin.top) * scale };
    });
    const font = `500 12px ${getComputedStyle(layer).fontFamily}`;
    names = placeNames(shown, plot.clientWidth - layer.offsetLeft - shown.width, (text) => widthOf(font, text), taken, names);
    words.replaceChildren(...shown.shapes.filter(({ times }) => times).flatMap((path) => arrows(shown, path)), ...names.map(written));
    const showing = `${shown.title} ${shown.x.label} ${plot.clientWidth}`;
    if (showing !== listedFor) [listed, listedFor] = [new Set(), showing];
    for (const entry of plot.querySelectorAll(".ew-legend [data-label]")) {
      const label = entry.getAttribute("data-label");
      const drawn = shown.shapes.some((shape) => shape.label === label);
      if (drawn && !names.some((each) => each.label === label)) listed.add(label);
      for (const kind of ["ew-in-place", "ew-screen-only"]) entry.classList.toggle(kind, !listed.has(label));
    }
  }

  /** bqplot's model of the figure. @type {any} */
  let frame = null;
  // Python does not know how wide the plot is. It is not told of this change, and need not be.
  function fitMargin() {
    const [margin, wanted] = [frame?.get("fig_margin"), model.get("plots")[place]?.margin];
    if (!margin || !wanted || !plot.clientWidth) return;
    const right = plot.clientWidth - margin.left - wanted < NARROWEST ? LEAST_MARGIN : wanted;
    if (margin.right !== right) frame.set("fig_margin", { ...margin, right });
  }

  async function renew() {
    /** @type {Outline | undefined} */
    const outline = model.get("plots")[place];
    for (const { mark } of outline?.shapes ?? []) {
      if (marks.has(mark)) continue;
      const found = await model.widget_manager.get_model(mark);
      if (marks.has(mark) || signal.aborted) continue;
      marks.set(mark, found);
      found.on("change:x change:y", soon);
    }
    if (outline?.figure && !frame) {
      frame = await model.widget_manager.get_model(outline.figure);
      frame.on("change:fig_margin", soon);
    }
    if (signal.aborted) return;
    fitMargin();
    if (outline !== model.get("plots")[place]) return soon();
    const figure = /** @type {HTMLElement | null} */ (area.closest(".bqplot"));
    const [width, height] = ["width", "height"].map((side) => Number(area.getAttribute(side)));
    const [left, top] = (area.parentElement?.getAttribute("transform")?.match(/[-\d.]+/g) ?? []).map(Number);
    if (!outline?.shapes || !figure?.offsetParent || !(width > 0 && height > 0)) return;
    fill(layer, {
      style: `left:${figure.offsetLeft + left}px;top:${figure.offsetTop + top}px;width:${width}px;height:${height}px`,
      "aria-label": `${outline.title}: the arrow keys read out its values`,
    });
    plot.classList.toggle("ew-timed", outline.x.time);
    view = viewOf(outline, (mark, side) => marks.get(mark).get(side), width, height);
    name(view);
    moveHand();
  }

  const changes = new MutationObserver(soon);
  changes.observe(area, { attributeFilter: ["width", "height"] });
  for (const heading of plot.querySelectorAll(".widget-html-content")) changes.observe(heading, { childList: true });
  const resizing = new ResizeObserver(soon);
  resizing.observe(area.closest(".bqplot") ?? plot);
  model.on("change:plots", soon);
  const unfollow = clock.follow(moveHand);
  signal.addEventListener("abort", () => {
    changes.disconnect();
    resizing.disconnect();
    unfollow();
    frame?.off(null, soon);
    for (const mark of marks.values()) mark.off(null, soon);
  });
}
