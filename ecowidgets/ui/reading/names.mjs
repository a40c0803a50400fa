// Choose where to write the name of each curve and region. What finds no room goes in the legend.

import { Cells, grown, overlap, walk } from "./room.mjs";
import { within } from "./view.mjs";

/**
 * @import {Box, Point} from "./room.mjs"
 * @import {Shape, View} from "./view.mjs"
 * @typedef {(text: string) => number} Measure
 * @typedef {{lines: string[], width: number, height: number}} Block
 * @typedef {{label: string, lines: string[], box: Box, shape: Shape, from?: Point, atEnd?: boolean}} Name
 */

export const LINE = 13;
const LEADER = 16;
const DIRECTIONS = [[0, -1], [0, 1], [1, 0], [-1, 0], [1, -1], [-1, -1], [1, 1], [-1, 1]];
const MOST_ANCHORS = 60;
const MOST_PATCHES = 3;

/**
 * A name on `count` lines, as narrow as they can be.
 * @type {(label: string, count: number, measure: Measure) => Block}
 */
function block(label, count, measure) {
  const words = label.split(" ");
  let best = { lines: [label], width: measure(label), height: LINE };
  for (let cut = 1; count > 1 && cut < words.length; cut++) {
    const [first, rest] = [words.slice(0, cut).join(" "), block(words.slice(cut).join(" "), count - 1, measure)];
    const width = Math.max(measure(first), rest.width);
    if (width < best.width) best = { lines: [first, ...rest.lines], width, height: LINE + rest.height };
  }
  return best;
}

/** @type {(at: Point, size: Block) => Box} */
const around = ({ x, y }, { width, height }) => ({ left: x - width / 2, right: x + width / 2, top: y - height / 2, bottom: y + height / 2 });

/** @type {<T>(items: T[], most: number) => T[]} */
const some = (items, most) => items.filter((_, place) => place % Math.ceil(items.length / most) === 0);

/**
 * Beside a time course, in the order of the curves' ends.
 * @type {(view: View, room: number, measure: Measure) => Name[]}
 */
function atTheEnds(view, room, measure) {
  const ends = view.ending.flatMap((label) => {
    const reaches = (/** @type {Shape} */ each) => each.label === label && each.layer === "line" && each.x[each.x.length - 1] > 0.98 * view.width;
    const shape = view.shapes.find(reaches);
    if (!shape) return [];
    const [{ x, y }, last] = [shape, shape.x.findIndex((at) => at >= view.width)];
    const height = last > 0 ? y[last] + ((y[last - 1] - y[last]) * (x[last] - view.width)) / (x[last] - x[last - 1]) : y[y.length - 1];
    const size = block(label, measure(label) > room - LEADER ? 2 : 1, measure);
    // A curve that has left the plot is named where it was last seen.
    return within(view, 0, height) && size.width < room - LEADER + 8 ? [{ label, shape, size, height, top: height - size.height / 2 }] : [];
  });
  ends.sort((a, b) => a.height - b.height);
  let floor = -8;
  for (const end of ends) floor = (end.top = Math.max(end.top, floor)) + end.size.height + 2;
  let ceiling = view.height + 8;
  for (const end of [...ends].reverse()) ceiling = (end.top = Math.min(end.top, ceiling - end.size.height)) - 2;
  if (ceiling < -14) return [];
  const left = view.width + LEADER;
  return ends.map(({ label, shape, size, height, top }) => ({
    label, shape, lines: size.lines, atEnd: true,
    from: { x: view.width, y: height },
    box: { left, top, right: left + size.width, bottom: top + size.height },
  }));
}

/**
 * @param {View} view
 * @param {number} room to the right of the plot
 * @param {Measure} measure
 * @param {Box[]} taken by other words
 * @param {Name[]} before A name stays near where it was, so that it does not jump about in a drag.
 * @returns {Name[]}
 */
export function placeNames(view, room, measure, taken, before) {
  const names = atTheEnds(view, room, measure);
  const named = new Set(["", ...names.map(({ label }) => label)]);
  const order = ["here", "line", "dots", "region"];
  const waiting = view.shapes.filter(({ label }) => !named.has(label)).sort((a, b) => order.indexOf(a.layer) - order.indexOf(b.layer));
  if (!waiting.length) return names;

  // A field of faint arrows is everywhere, and words can be read over it.
  const solid = view.shapes.filter((each) => each.layer !== "region" && !(each.guide && (each.width ?? 2) <= 1));
  /** @param {Shape[]} shapes */
  const cellsOf = (shapes) => shapes.reduce((cells, shape) => cells.add(shape), new Cells(view));
  const drawn = cellsOf(solid);
  /** @param {Box} box */
  const free = (box) => box.left >= 1 && box.top >= -6 && box.right <= view.width + 2 && box.bottom <= view.height - 1 &&
    !drawn.share(box) && ![...taken, ...names.map((name) => grown(name.box, 3))].some((other) => overlap(box, other));

  /** @type {(shape: Shape, anchors: Point[], gaps: number[], suits?: (box: Box) => boolean) => Name | undefined} */
  function beside(shape, anchors, gaps, suits = () => true) {
    const was = before.find(({ label }) => label === shape.label)?.box;
    let [best, least] = [/** @type {Name | undefined} */ (undefined), Infinity];
    for (const size of [1, 2].map((count) => block(shape.label, count, measure))) {
      for (const gap of gaps) {
        for (const from of anchors) {
          DIRECTIONS.forEach(([across, down], rank) => {
            const reach = gap / Math.hypot(across, down);
            const box = around({ x: from.x + across * (reach + size.width / 2), y: from.y + down * (reach + size.height / 2) }, size);
            const away = was ? Math.hypot(box.left - was.left, box.top - was.top) / 8 : (view.width - from.x) / 30;
            const cost = away + gap + rank / 2 + size.height;
            if (cost < least && free(box) && suits(box)) {
              [best, least] = [{ label: shape.label, shape, lines: size.lines, box, from: gap > 12 ? from : undefined }, cost];
            }
          });
        }
      }
    }
    return best;
  }

  /** @type {(shape: Shape, cells: Cells, patch: Point[]) => Name | undefined} */
  function inside(shape, cells, patch) {
    const spots = some(patch, 500);
    for (const padding of [10, 3, -1]) {
      for (const size of [1, 2, 3].map((count) => block(shape.label, count, measure))) {
        const box = spots.map((spot) => around(spot, size)).find((each) => cells.share(grown(each, padding)) > 0.97 && free(each));
        if (box) return { label: shape.label, shape, lines: size.lines, box };
      }
    }
  }

  const thin = [];
  for (const shape of waiting) {
    if (named.has(shape.label)) continue;
    named.add(shape.label);
    const own = waiting.filter(({ label, layer }) => label === shape.label && layer === shape.layer);
    if (shape.layer === "region") {
      const cells = cellsOf(own);
      const patches = cells.patches().slice(0, MOST_PATCHES).map(fromTheMiddle);
      const count = names.length;
      for (const patch of patches) names.push(...[inside(shape, cells, patch) ?? []].flat());
      if (names.length === count && patches.length) thin.push({ shape, anchors: some(patches[0].slice(0, Math.ceil(patches[0].length / 2)), 20) });
      continue;
    }
    /** @type {Point[]} */
    let anchors = [];
    for (const each of own) {
      if (each.layer === "line") walk(view, each, 10, (x, y) => anchors.push({ x, y }));
      else each.x.forEach((x, row) => anchors.push({ x, y: each.y[row] }));
    }
    // A name stands close by only if it cannot be taken for another's. Otherwise a line leads to it.
    const others = cellsOf(solid.filter(({ label, layer }) => label !== shape.label && (shape.layer === "line" || layer !== "line")));
    const alone = anchors.filter(({ x, y }) => !others.share({ left: x - 3, right: x + 3, top: y - 3, bottom: y + 3 }));
    const many = shape.layer === "dots" && anchors.length > 3;
    anchors = some(alone.length || shape.layer === "line" ? alone : anchors, MOST_ANCHORS);
    const close = many ? undefined : beside(shape, anchors, shape.layer === "line" ? [5, 9] : [10], (box) => !others.share(grown(box, 7)));
    names.push(...[close ?? beside(shape, anchors, [16, 28]) ?? []].flat());
  }
  for (const { shape, anchors } of thin) names.push(...[beside(shape, anchors, [16, 28, 44]) ?? []].flat());
  return names;
}

/** @param {Point[]} patch */
function fromTheMiddle(patch) {
  const [x, y] = [patch.reduce((sum, each) => sum + each.x, 0), patch.reduce((sum, each) => sum + each.y, 0)].map((sum) => sum / patch.length);
  const away = (/** @type {Point} */ each) => (each.x - x) ** 2 + (each.y - y) ** 2;
  return some(patch, 1500).sort((a, b) => away(a) - away(b));
}
