// A plot in pixels: Python's outline of it, joined to the points that bqplot's marks hold.

import { bytesOf, number } from "../static/numbers.mjs";

/**
 * @typedef {{low: number, high: number, label: string, log: boolean, zero: boolean, time: boolean}} Axis
 * @typedef {{
 *   layer: "region" | "line" | "dots" | "here", mark: string, label: string, colour: string,
 *   band?: boolean, dash?: string, width?: number, guide?: boolean, about?: string, times?: DataView,
 * }} Told
 * @typedef {{title: string, x: Axis, y: Axis, sets: boolean, ending: string[], figure: string, margin: number, shapes: Told[]}} Outline
 * @typedef {Omit<Told, "times"> & {x: Float64Array, y: Float64Array, times?: Float64Array}} Shape
 * @typedef {Omit<Outline, "shapes"> & {width: number, height: number, shapes: Shape[]}} View
 */

/**
 * @param {Outline} outline
 * @param {(mark: string, side: string) => ArrayLike<number>} points
 * @param {number} width
 * @param {number} height
 * @returns {View}
 */
export function viewOf(outline, points, width, height) {
  const { x: across, y: up } = outline;
  const shapes = outline.shapes.map((told) => ({
    ...told,
    x: Float64Array.from(points(told.mark, "x")).map((x) => (width * (x - across.low)) / (across.high - across.low)),
    y: Float64Array.from(points(told.mark, "y")).map((y) => (height * (up.high - y)) / (up.high - up.low)),
    times: told.times && new Float64Array(bytesOf(told.times)),
  }));
  return { ...outline, width, height, shapes: shapes.filter(({ x }) => x.length) };
}

/**
 * The value at a share of the way along an axis, in words.
 * @param {Axis} axis
 * @param {number} share
 */
export function valueAt(axis, share) {
  // Python cuts curves off this far beyond the plot.
  if (share > 20.9) return "far above the plot";
  if (share < -19.9) return axis.log ? "0, or very near it" : "far below the plot";
  const place = axis.low + share * (axis.high - axis.low);
  if (axis.log) return axis.zero && place < axis.low + 0.5 ? "about 0" : number(10 ** place);
  // Going to pixels and back leaves a trace where there should be 0.
  if (Math.abs(place) < 1e-12 * (axis.high - axis.low)) return "0";
  const narrow = Math.ceil(Math.log10(Math.abs(place) / (axis.high - axis.low))) + 2;
  return number(place, Math.min(Math.max(narrow, 3), 7));
}

/**
 * The heights at which a line, or the sides of polygons, cross an upright line.
 * @param {{x: Float64Array, y: Float64Array}} shape
 * @param {number} at
 */
export function crossings({ x, y }, at, closed = false) {
  const found = [];
  let first = 0;
  for (let from = 0; from < x.length; from++) {
    if (Number.isNaN(x[from] + y[from])) {
      first = from + 1;
      continue;
    }
    const ends = from + 1 === x.length || Number.isNaN(x[from + 1] + y[from + 1]);
    if (ends && !closed) {
      if (Math.abs(x[from] - at) < 0.01) found.push(y[from]);
      continue;
    }
    const to = ends ? first : from + 1;
    if (x[from] <= at !== x[to] <= at) found.push(y[from] + ((y[to] - y[from]) * (at - x[from])) / (x[to] - x[from]));
    else if (!closed && from === first && Math.abs(x[from] - at) < 0.01) found.push(y[from]);
  }
  return found;
}

/** @type {(view: View, x: number, y: number) => boolean} */
export const within = (view, x, y) => x > -0.5 && x < view.width + 0.5 && y > -0.5 && y < view.height + 0.5;
