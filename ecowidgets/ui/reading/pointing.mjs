// Read a plot by pointer or keyboard, and drag the cursor along a time course.

import { html, svg } from "../static/dom.mjs";
import { clamp } from "../static/numbers.mjs";
import { isMap, onPath, readingAt } from "./values.mjs";
import { within } from "./view.mjs";

/**
 * @import {Clock} from "../clock/clock.mjs"
 * @import {Point} from "./room.mjs"
 * @import {Reading} from "./values.mjs"
 * @import {View} from "./view.mjs"
 */

const KEY_STEPS = 40;
/** @type {Record<string, number[]>} */
const MOVES = {
  ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1],
  PageUp: [5, 0], PageDown: [-5, 0], Home: [-KEY_STEPS, 0], End: [KEY_STEPS, 0],
};

/**
 * Returns a function that renews what is being read, for when the plot has changed.
 * @param {HTMLElement} plot
 * @param {HTMLElement} overlay which lies exactly over the axes
 * @param {() => View | null} viewNow
 * @param {Clock} clock
 * @param {AbortSignal} signal
 */
export function pointing(plot, overlay, viewNow, clock, signal) {
  const marker = svg("svg", { class: "ew-screen-only", "aria-hidden": "true" });
  const readout = html("div", { class: "ew-readout" });
  overlay.append(marker, readout);
  /** @type {Point | null} */
  let pointer = null;
  let [keys, dragging] = [false, false];
  const key = { x: 0.5, y: 0.5 };

  /** @type {(view: View) => Reading | null} */
  function reading(view) {
    if (pointer) return readingAt(view, clock, pointer);
    if (!keys || clock.playing) return null;
    if (view.shapes.some(({ times }) => times)) return onPath(view, clock, clock.time);
    const share = view.x.time ? (clock.time - view.x.low) / (view.x.high - view.x.low) : key.x;
    return readingAt(view, clock, { x: share * view.width, y: key.y * view.height });
  }

  function show() {
    const view = viewNow();
    const found = view && reading(view);
    if (!found && !readout.hasChildNodes()) return;
    readout.replaceChildren(...(found?.rows ?? []).map(({ text, colour }) =>
      html("div", colour ? { style: `border-color:${colour}` } : {}, `${text} `)));
    marker.replaceChildren();
    if (!view || !found) return;
    const { at, upright, dots } = found;
    if (upright) marker.append(svg("path", { d: `M${at.x} 0V${view.height}`, style: "stroke:var(--ew-muted);stroke-dasharray:2 2" }));
    marker.append(...dots.map(({ x, y, colour }) => svg("circle", { cx: x, cy: y, r: 4, style: `fill:var(--ew-paper);stroke:${colour};stroke-width:2` })));
    const [width, height] = [readout.offsetWidth, readout.offsetHeight];
    const left = at.x > view.width / 2 ? at.x - width - 12 : at.x + 12;
    const edge = overlay.offsetLeft;
    readout.style.left = `${clamp(left, -edge, plot.clientWidth - edge - width)}px`;
    readout.style.top = `${at.y > view.height / 2 ? Math.max(at.y - height - 12, -24) : at.y + 12}px`;
  }

  /** @param {PointerEvent} event */
  function point(event) {
    const [view, area] = [viewNow(), overlay.getBoundingClientRect()];
    if (!view) return;
    const at = { x: ((event.clientX - area.left) * view.width) / area.width, y: ((event.clientY - area.top) * view.height) / area.height };
    const over = within(view, at.x, at.y) && getComputedStyle(overlay).visibility === "visible";
    if (event.type === "pointerdown" && over && event.button === 0 && view.x.time && !view.sets) {
      dragging = true;
      plot.setPointerCapture(event.pointerId);
    }
    // A finger may only be starting to scroll the page.
    if (dragging && !(event.pointerType === "touch" && event.type === "pointerdown")) {
      clock.pause();
      clock.seek(at.x / view.width);
    }
    if (event.type === "pointerup") dragging = false;
    pointer = over ? at : null;
    readout.removeAttribute("aria-live");
    show();
  }
  for (const kind of /** @type {const} */ (["pointerdown", "pointermove", "pointerup"])) plot.addEventListener(kind, point, { signal, capture: true });
  for (const kind of ["pointerleave", "pointercancel"]) {
    plot.addEventListener(kind, () => {
      [pointer, dragging] = [null, false];
      show();
    }, { signal });
  }

  overlay.addEventListener("keydown", (event) => {
    const [view, move] = [viewNow(), MOVES[event.key]];
    if (!view || !(move || event.key === "Escape")) return;
    [pointer, keys] = [null, Boolean(move)];
    if (move) {
      event.preventDefault();
      if (view.x.time || view.shapes.some(({ times }) => times)) clock.press(event.key);
      else if (isMap(view)) Object.assign(key, { x: clamp(key.x + move[0] / KEY_STEPS, 0, 1), y: clamp(key.y + move[1] / KEY_STEPS, 0, 1) });
      else key.x = clamp(key.x + (move[0] - move[1]) / KEY_STEPS, 0, 1);
    }
    readout.setAttribute("aria-live", "polite");
    show();
  }, { signal });
  for (const kind of ["focus", "blur"]) {
    overlay.addEventListener(kind, () => {
      keys = kind === "focus";
      show();
    }, { signal });
  }
  return show;
}
