// Make a component from a painter: a function that draws one moment of a run.

import { clockNamed } from "../clock/clock.mjs";
import { afterFrame, followClasses, html, svg } from "../static/dom.mjs";
import { bytesOf, rowAt } from "../static/numbers.mjs";
import { initialize } from "../static/recovery.mjs";
import { Pen } from "./pen.mjs";

/**
 * `now` has each series at the cursor: a number, or an array if the series has a second axis.
 * A painter returns a sentence that says what it drew, for a screen reader.
 * @typedef {{now: Record<string, any>, facts: Record<string, any>, tables: Record<string, Float32Array>, time: number}} Moment
 * @typedef {(pen: Pen, moment: Moment) => string} Painter
 * @typedef {{
 *   time: DataView, series: Record<string, [number, DataView]>, tables: Record<string, DataView>,
 *   facts: Record<string, any>, key: string, steps: boolean,
 * }} Film
 * @import {Model} from "../static/dom.mjs"
 */

// Milliseconds for bqplot to finish, before a new run is painted.
const PATIENCE = 40;

/**
 * @param {Film} film
 * @returns {(time: number) => Moment}
 */
function unpacked({ time, series, tables, facts, steps }) {
  const times = new Float64Array(bytesOf(time));
  const columns = Object.entries(series).map(([name, [width, bytes]]) => ({ name, width, values: new Float64Array(bytesOf(bytes)) }));
  const whole = Object.fromEntries(Object.entries(tables).map(([name, bytes]) => [name, new Float32Array(bytesOf(bytes))]));
  return (wanted) => {
    const moment = Math.min(Math.max(wanted, times[0]), times[times.length - 1]);
    const { row, next, share } = rowAt(times, moment + (steps ? 1e-9 : 0));
    /** @type {Moment["now"]} */
    const now = {};
    for (const { name, width, values } of columns) {
      const stride = width || 1;
      /** @param {number} column */
      const at = (column) => (steps || !share ? values[row * stride + column] : values[row * stride + column] * (1 - share) + values[next * stride + column] * share);
      now[name] = width ? Array.from({ length: width }, (_, column) => at(column)) : at(0);
    }
    return { now, facts, tables: whole, time: moment };
  };
}

/** @param {Painter} paint */
export function picture(paint) {
  /** @param {{model: Model, el: HTMLElement}} context */
  function render({ model, el }) {
    followClasses(model, el);
    const clock = clockNamed(model.get("clock"));
    const title = html("div", { class: "ew-title" });
    const pinnedTitle = html("div", { class: "ew-title ew-pinned-title" });
    const legend = html("div", { class: "ew-legend" });
    const screens = ["film", "pinned"].map((trait) => {
      const drawing = svg("svg", { role: "img" });
      const at = /** @type {((time: number) => Moment) | null} */ (null);
      return { trait, drawing, at, node: html("div", { class: "ew-screen" }, drawing), pen: new Pen(drawing) };
    });
    el.append(title, screens[0].node, legend);

    function draw() {
      for (const { trait, drawing, at, pen } of screens) {
        if (!at || !pen.width || !pen.height) continue;
        const moment = at(clock.time);
        const told = pen.frame(() => paint(pen, moment));
        if (!clock.playing) drawing.setAttribute("aria-label", `${clock.told(moment.time)}: ${told}`);
        if (trait === "pinned") pinnedTitle.textContent = moment.time < clock.time - 1e-9 ? `Pinned (its run ends at ${clock.told(moment.time).toLowerCase()})` : "Pinned";
      }
    }
    function load() {
      for (const screen of screens) screen.at = model.get(screen.trait).time ? unpacked(model.get(screen.trait)) : null;
      if (!screens[1].at) for (const node of [pinnedTitle, screens[1].node]) node.remove();
      else if (!pinnedTitle.parentNode) legend.before(pinnedTitle, screens[1].node);
      title.textContent = model.get("title");
      const keys = [["ew-remark", model.get("film").key], ["ew-rescaled", model.get("notice")]].filter(([, text]) => text);
      if (legend.textContent !== keys.map(([, text]) => text).join("")) {
        legend.replaceChildren(...keys.map(([kind, text]) => html("span", { class: `ew-key ${kind}` }, html("span", {}, text))));
      }
      draw();
    }
    const resizing = new ResizeObserver(() => {
      for (const { node, drawing, pen } of screens) {
        Object.assign(pen, { width: node.clientWidth, height: node.clientHeight });
        drawing.setAttribute("viewBox", `0 0 ${pen.width} ${pen.height}`);
      }
      draw();
    });
    for (const { node } of screens) resizing.observe(node);
    const loadSoon = afterFrame(load, PATIENCE);
    for (const trait of ["film", "pinned", "title", "notice"]) model.on(`change:${trait}`, loadSoon);
    load();
    // Where time moves in steps, many frames show the same moment.
    let drawn = "";
    const unfollow = clock.follow(() => {
      const wanted = `${clock.time} ${clock.playing}`;
      if (wanted !== drawn) draw();
      drawn = wanted;
    });
    return () => {
      unfollow();
      resizing.disconnect();
    };
  }
  return { initialize, render };
}
