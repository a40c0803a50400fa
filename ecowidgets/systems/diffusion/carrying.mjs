// Duckweed on its way from one place to another, in a steady stream or in one transfer.

import { each, luck } from "../../ui/pictures/crowds.mjs";
import { GLASS, WATER, oval } from "../../ui/pictures/pen.mjs";
import { clamp } from "../../ui/static/numbers.mjs";
import { DUCKWEED } from "../organisms.mjs";

/**
 * @import {Pen} from "../../ui/pictures/pen.mjs"
 * @import {Moment} from "../../ui/pictures/picture.mjs"
 * @typedef {{x: number, y: number}} Point
 * @typedef {{from: Point, to: Point, grams: number, size: number, seed: number}} Route
 */

// Each plant of a spiral is turned by this from the one before, so that none hides another.
export const GOLDEN_ANGLE = 2.39996;
// A stream is this many clumps in a row, each of no more than so many plants.
const CLUMPS = 3;
const FULL_CLUMP = 3;
// The model's transfer takes no time. It is drawn over this share of the days before it.
const FLIGHT = 0.65;

/** @type {(share: number) => number} */
const eased = (share) => (1 - Math.cos(Math.PI * clamp(share, 0, 1))) / 2;

/** @type {(from: Point, to: Point, share: number) => Point} */
const between = (from, to, share) => ({ x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share });

/**
 * The shares of the coming transfer that have been lifted out, carried across and put down.
 * @param {Moment} moment
 */
export function transferAt({ time, facts: { interval, end } }) {
  const done = Math.floor(time / interval + 1e-9);
  if (!interval || done + 1 > end / interval + 1e-9) return { lifted: 0, across: 0, landed: 0 };
  const flown = (time / interval - done - 1) / FLIGHT + 1;
  return { lifted: eased(flown / 0.2), across: eased((flown - 0.1) / 0.8), landed: eased((flown - 0.8) / 0.2) };
}

/** @type {(pen: Pen, at: Point, count: number, look: {size: number, colour: string, seed: number}) => void} */
function clump(pen, { x, y }, count, { size, colour, seed }) {
  // A second plant pushes the first from the middle.
  const pushed = 0.5 * clamp(count - 1, 0, 1);
  each(count, (index, scale) => {
    const [away, turn] = [0.4 * size * Math.sqrt(index + pushed), GOLDEN_ANGLE * index + 7 * luck(seed)];
    pen.sprite(DUCKWEED, { x: x + away * Math.cos(turn), y: y + away * Math.sin(turn), size: size * scale, angle: 360 * luck(seed, index), colour });
  });
}

/**
 * The route's `grams` move in a day or, where there is an interval, at a transfer.
 * Returns whether more moves than there is room to draw.
 * @type {(pen: Pen, route: Route, moment: Moment) => boolean}
 */
export function carry(pen, { from, to, grams, size, seed }, moment) {
  const { plant, colour, interval, crossing } = moment.facts;
  if (interval) {
    const { lifted, across, landed } = transferAt(moment);
    const [count, at] = [grams / plant, between(from, to, across)];
    if (count > 0 && lifted > landed) {
      const radius = size * (0.2 + 0.52 * Math.sqrt(count)) * Math.sqrt(lifted - landed);
      pen.path(oval(at.x + 1.5, at.y + 3, radius), { fill: "#000", opacity: 0.16 });
      pen.path(oval(at.x, at.y, radius), { fill: WATER, stroke: GLASS, width: 1.5 });
      clump(pen, at, count * (lifted - landed), { size, colour, seed });
    }
    return false;
  }
  const count = (grams * crossing) / plant / CLUMPS;
  for (let place = 0; place < CLUMPS; place++) {
    const across = (moment.time / crossing + place / CLUMPS + luck(seed)) % 1;
    // A clump comes out from under one mat, and slips under the other.
    const showing = eased(10 * Math.min(across, 1 - across));
    clump(pen, between(from, to, across), Math.min(count, FULL_CLUMP), { size: size * showing, colour, seed: CLUMPS * seed + place });
  }
  return count > FULL_CLUMP;
}
