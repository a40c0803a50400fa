// The shapes of the tree and its insects. The trunk stands on the origin, and up is negative.

import { luck } from "../../ui/pictures/crowds.mjs";
import { oval } from "../../ui/pictures/pen.mjs";

/**
 * @import {Sprite} from "../../ui/pictures/pen.mjs"
 * @typedef {readonly [number, number]} Point
 */

/** A weevil, with its long snout. @type {Sprite} */
export const WEEVIL = [
  ["line", "M-5 2l-2.5 3-1.5.5M-1 3l-.5 3.5h-1.5M3 2l1.5 4h1.5", 1],
  ["line", "M7-1.5Q11-1 11.5 3.5", 1.7],
  ["line", "M10-.5l1.5-3 2 .3", 0.7],
  ["body", oval(5.2, -1.3, 3.2, 2.8)],
  ["body", "M-10 1.5C-10-7 3.5-8 3.5 0Q3 3.4-3 3.4T-10 1.5z"],
  ["light", "M-7.5-1.5Q-5-5 0-4Q-4-3.4-7.5-1.5z"],
  ["dark", oval(-5, 0.8, 0.8) + oval(-2, -0.6, 0.8) + oval(0.6, 1, 0.8)],
  ["eye", oval(6.4, -2, 1)],
];

/** Each branch leaves the trunk at a height, and ends at a point. @type {[number, Point][]} */
export const BRANCHES = [
  [-86, [-25, -136]], [-68, [57, -102]], [-48, [-40, -75]], [-90, [29, -137]], [-60, [-58, -96]],
  [-52, [42, -78]], [-96, [0, -120]], [-74, [-50, -121]], [-80, [51, -124]], [-64, [4, -88]],
  [-100, [2, -146]], [-68, [-24, -102]], [-76, [26, -108]],
];

/**
 * Leaves are dealt to the branches in turn, and each tuft grows outwards.
 * @param {number} index
 */
function leafAt(index) {
  const branch = index % BRANCHES.length;
  const [[x, y], rank] = [BRANCHES[branch][1], Math.floor(index / BRANCHES.length)];
  const turn = 2.39996 * rank + 7 * luck(branch);
  const away = 2.9 * rank ** 0.45;
  return { x: x + 1.1 * away * Math.cos(turn), y: y + 0.85 * away * Math.sin(turn), turn: turn + luck(index, 1) - 0.5 };
}

/** @type {(points: Point[]) => string} */
const listed = (points) => points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join(" ");

/** @type {(index: number, scale: number, bitten: boolean) => string} */
export function leaf(index, scale, bitten) {
  const { x, y, turn } = leafAt(index);
  const [cos, sin] = [scale * Math.cos(turn), scale * Math.sin(turn)];
  /** @param {Point[]} points */
  const placed = (...points) => listed(points.map(([along, out]) => [x + along * cos - out * sin, y + along * sin + out * cos]));
  const edge = bitten
    ? `Q${placed([12.5, 2], [10.5, 2.4], [7.5, -2.6], [4.8, 2.7], [2, 2.2], [0, 0])}`
    : `Q${placed([6.5, 6], [0, 0])}`;
  return `M${placed([0, 0])}Q${placed([6.5, -6], [15, 0])}${edge}z`;
}

/**
 * Pieces of root of one length, in the order in which they grow. They fill about 1 to each side
 * and 1 down. `main` is the number of a main root, or -1 on a side root.
 * @type {{from: Point, to: Point, age: number, main: number}[]}
 */
export const ROOT_PIECES = [];
const STEP = 0.058;

/** @type {(from: Point, heading: number, pieces: number, age: number, main: number) => void} */
function root(from, heading, pieces, age, main) {
  for (let piece = 0; piece < pieces; piece++) {
    const seed = ROOT_PIECES.length;
    const turn = heading + 0.7 * (luck(seed, 1) - 0.5);
    /** @type {Point} */
    const to = [from[0] + STEP * Math.cos(turn), Math.min(Math.max(from[1] + STEP * Math.sin(turn), 0.04), 1)];
    ROOT_PIECES.push({ from, to, age: age + piece + 0.5 * luck(seed, 2), main });
    if (main >= 0 && piece % 2 && piece > 1 && piece < 15) root(to, heading + (piece % 4 > 1 ? 0.8 : -0.8), 5, age + piece + 2, -1);
    from = to;
  }
}
[0.25, 0.65, 1.1, 1.57, 2.05, 2.5, 2.9].forEach((heading, main) => root([0, 0], heading, 17, 0, main));
ROOT_PIECES.sort((one, other) => one.age - other.age);
