// What a plot says at one place.

import { rowAt } from "../static/numbers.mjs";
import { crossings, valueAt, within } from "./view.mjs";

/**
 * @import {Clock} from "../clock/clock.mjs"
 * @import {Point} from "./room.mjs"
 * @import {Shape, View} from "./view.mjs"
 * @typedef {{text: string, colour?: string}} Row
 * @typedef {{at: Point, upright: boolean, rows: Row[], dots: (Point & {colour: string})[]}} Reading
 */

const NEAR = 8;
const MOST_ROWS = 9;

/** @type {(view: View, x: number) => string} */
const across = (view, x) => valueAt(view.x, x / view.width);
/** @type {(view: View, y: number) => string} */
const up = (view, y) => valueAt(view.y, 1 - y / view.height);
/** @param {View} view */
const results = (view) => view.shapes.filter((shape) => shape.layer === "line" && !shape.guide);

/**
 * Whether it is read at a point, as a map is, and not along an upright line.
 * @param {View} view
 */
export function isMap(view) {
  return !view.x.time && !results(view).length && view.shapes.some(({ layer, band }) => layer === "region" && !band);
}

/**
 * Where each curve is at a time.
 * @param {View} view
 * @param {number} time
 */
export function dotsAt(view, time) {
  const dots = [];
  const x = (view.width * (time - view.x.low)) / (view.x.high - view.x.low);
  for (const shape of view.shapes) {
    const { times, colour } = shape;
    if (times && times[0] <= time + 1e-9 && time <= times[times.length - 1] + 1e-9) {
      const { row, next, share } = rowAt(times, time);
      dots.push({ x: shape.x[row] * (1 - share) + shape.x[next] * share, y: shape.y[row] * (1 - share) + shape.y[next] * share, colour });
    } else if (view.x.time && shape.layer === "line" && !shape.guide && shape.label && Math.abs(shape.x[0]) < 10 * view.width) {
      dots.push(...crossings(shape, x).slice(-1).map((y) => ({ x, y, colour })));
    }
  }
  return dots;
}

/** @type {(view: View, at: Point) => Row[]} */
function regionsAt(view, at) {
  const x = Math.min(Math.max(at.x, 0.02), view.width - 0.02);
  const y = Math.min(Math.max(at.y, 0.02), view.height - 0.02);
  return view.shapes
    .filter((shape) => shape.layer === "region" && !shape.band && shape.label && crossings(shape, x, true).filter((side) => side < y).length % 2)
    .map(({ label, colour }) => ({ text: label, colour }));
}

/**
 * A point of a path, at a time.
 * @type {(view: View, clock: Clock, time: number) => Reading | null}
 */
export function onPath(view, clock, time) {
  const [at] = dotsAt(view, time);
  if (!at) return null;
  const rows = [clock.told(time), `${view.x.label}: ${across(view, at.x)}`, `${view.y.label}: ${up(view, at.y)}`];
  return { at, upright: false, rows: rows.map((text) => ({ text })), dots: [at] };
}

/** @type {(view: View, clock: Clock, at: Point) => Reading} */
export function readingAt(view, clock, at) {
  const paths = view.shapes.filter(({ times }) => times);
  if (!paths.length && !isMap(view)) return alongUpright(view, clock, at);
  let [nearest, time, dot] = [2 * NEAR, NaN, ""];
  for (const shape of view.shapes.filter(({ times, layer }) => times || layer === "dots")) {
    shape.x.forEach((x, row) => {
      // A marked point is on the path too, and says more.
      const away = Math.hypot(x - at.x, shape.y[row] - at.y) - (shape.times ? 0 : NEAR);
      if (away < nearest && (shape.times || away < 0)) [nearest, time, dot] = [away, shape.times?.[row] ?? NaN, shape.times ? "" : `${shape.label}: ${across(view, x)}, ${up(view, shape.y[row])}`];
    });
  }
  const rows = [...regionsAt(view, at), ...[dot, `${view.x.label}: ${across(view, at.x)}`, `${view.y.label}: ${up(view, at.y)}`].filter(Boolean).map((text) => ({ text }))];
  return onPath(view, clock, time) ?? { at, upright: false, rows, dots: [{ ...at, colour: "var(--ew-ink)" }] };
}

/** @type {(view: View, clock: Clock, at: Point) => Reading} */
function alongUpright(view, clock, at) {
  const { low, high } = view.x;
  const step = view.x.time ? clock.timing?.step : 0;
  let place = low + ((high - low) * at.x) / view.width;
  if (step) place = step * Math.round(place / step);
  const x = (view.width * (place - low)) / (high - low);
  /** @type {Map<string, {colour: string, heights: number[], range: boolean, more: string}>} */
  const found = new Map();
  for (const shape of view.shapes) {
    if (!shape.label || shape.guide || (shape.layer === "region" && !shape.band)) continue;
    let [heights, more] = [shape.layer === "line" || shape.band ? crossings(shape, x, shape.band) : [], ""];
    if (shape.layer === "dots" || shape.layer === "here") {
      const nearest = shape.x.reduce((best, each) => (Math.abs(each - x) < Math.abs(best - x) ? each : best));
      if (Math.abs(nearest - x) < NEAR) heights = [...shape.y].filter((_, row) => shape.x[row] === nearest);
      if (across(view, nearest) !== across(view, x)) more = ` (at ${across(view, nearest)})`;
    }
    const name = shape.about ? `${shape.about}, ${shape.label.toLowerCase()}` : shape.label;
    const earlier = found.get(name);
    if (earlier) earlier.heights.push(...heights);
    else if (heights.length) found.set(name, { colour: shape.colour, heights, range: Boolean(shape.band), more });
  }
  const rows = [...found].map(([name, { colour, heights, range, more }]) => {
    const values = [...new Set(heights.sort((a, b) => b - a).map((y) => up(view, y)))];
    const told = values.length > (range ? 1 : 3) ? `${values[0]} to ${values.at(-1)}` : values.join(", ");
    return { text: `${name}: ${told}${more}`, colour };
  });
  const first = view.x.time ? clock.told(place) : `${view.x.label}: ${across(view, x)}`;
  const dots = [...found.values()].filter(({ more }) => !more).flatMap(({ colour, heights }) => heights.slice(0, 3).map((y) => ({ x, y, colour })));
  return {
    at: { x, y: at.y }, upright: true,
    rows: [{ text: first }, ...[...rows, ...regionsAt(view, { x, y: at.y })].slice(0, MOST_ROWS)],
    dots: dots.filter((dot) => within(view, dot.x, dot.y)),
  };
}
