// The shapes of the trees. Each is a relative path from the foot of the trunk, so that one path
// can hold a whole crowd: "M x y", the shape, "M x y", the shape, and so on. Lengths are
// rounded to whole units, which are far quicker to write and read than decimals.

import { oval } from "../../ui/pictures/pen.mjs";

/**
 * A clump of leaves: points around it, and how far each side bulges between them. x runs from -1
 * to 1 across the crown, and y from 0 at its bottom to 1 at its top.
 * @typedef {{points: number[][], bulge: number}} Clump
 * @typedef {{crown: Clump[], small: Clump[], lit: Clump[], depth: number, spread: number, flare: number, bark: string}} Habit
 * @import {Sprite} from "../../ui/pictures/pen.mjs"
 */

export const FINE = 5; // units of the trees' paths in a pixel
// Curves are slow to paint, so one that would stray less than this from a straight line is a line.
const STRAIGHT = 0.3 * FINE;

/** @type {(bulge: number, ...flat: number[]) => Clump} */
const clump = (bulge, ...flat) => ({ bulge, points: flat.flatMap((x, at) => (at % 2 ? [] : [[x, flat[at + 1]]])) });

/** @type {(x: number, y: number, across: number, up: number) => Clump} */
const tuft = (x, y, across, up) => {
  const [left, right] = [x - across, x + across];
  return clump(0.34, left, y, x - 0.5 * across, y + 0.75 * up, x + 0.4 * across, y + 0.8 * up, right, y);
};

/** @type {typeof tuft} */
const needles = (x, y, across, up) =>
  clump(-0.22, ...[[0, 0], [-1, 0.2], [-0.8, 0.62], [-0.35, 0.92], [0.2, 1], [0.72, 0.72], [1, 0.25]].flatMap(([dx, dy]) => [x + dx * across, y + dy * up]));

/** @type {typeof tuft} */
const pad = (x, y, across, up) => clump(0, x - across, y + 0.12 * up, x - 0.45 * across, y + 0.9 * up, x + 0.45 * across, y + 0.9 * up, x + across, y + 0.12 * up);

/**
 * The sunlit top of one mound of leaves.
 * @type {(x: number, y: number, across: number) => Clump}
 */
const billow = (x, y, across) => clump(0.3, x - across, y, x - 0.3 * across, y + 0.085, x + across, y + 0.03, x, y + 0.045);

/**
 * In the model's order of species. `depth` and `spread` are the crown's, as shares of the tree's
 * height. `flare` widens the foot of the trunk. `small` is the crown with fewer sides, for when it
 * is only a few pixels high.
 * @type {Habit[]}
 */
export const HABITS = [
  {
    crown: [clump(0.52, -0.05, 0.08, -0.62, 0.15, -0.7, 0.38, -0.58, 0.6, -0.3, 0.8, 0.1, 0.95, 0.42, 0.76, 0.55, 0.54, 0.76, 0.34, 0.55, 0.12)],
    small: [clump(0.3, -0.66, 0.12, -0.28, 0.92, 0.32, 0.92, 0.66, 0.12)],
    lit: [billow(-0.02, 0.78, 0.3), billow(-0.36, 0.52, 0.32), billow(0.32, 0.4, 0.3), billow(-0.3, 0.24, 0.3)],
    depth: 0.56, spread: 0.15, flare: 1.15, bark: "#eadfc8",
  },
  {
    crown: [needles(0.05, 0.6, 0.6, 0.42), needles(-0.42, 0.3, 0.6, 0.4), needles(0.42, 0.08, 0.6, 0.4)],
    small: [pad(0.05, 0.6, 0.55, 0.42), pad(-0.42, 0.3, 0.55, 0.4), pad(0.42, 0.08, 0.55, 0.4)],
    lit: [needles(0, 0.72, 0.3, 0.2), needles(-0.5, 0.42, 0.28, 0.18), needles(0.42, 0.2, 0.28, 0.18)],
    depth: 0.46, spread: 0.18, flare: 1.1, bark: "#8a5a3c",
  },
  {
    crown: [clump(-0.07, 0, 0.05, -1, 0, -0.42, 0.3, -0.76, 0.28, -0.24, 0.6, -0.48, 0.58, 0, 1, 0.48, 0.58, 0.24, 0.6, 0.76, 0.28, 0.42, 0.3, 1, 0)],
    small: [clump(0, -1, 0.02, -0.34, 0.42, -0.62, 0.4, 0, 1, 0.62, 0.4, 0.34, 0.42, 1, 0.02)],
    lit: [clump(0, -0.3, 0.65, -0.02, 0.92, -0.04, 0.68), clump(0, -0.55, 0.34, -0.14, 0.58, -0.14, 0.38), clump(0, -0.76, 0.07, -0.3, 0.28, -0.26, 0.11)],
    depth: 0.68, spread: 0.18, flare: 2.3, bark: "#8b7157",
  },
  {
    crown: [clump(-0.16, 0, 0, -0.75, 0.14, -1, 0.5, -0.65, 0.86, 0, 1, 0.65, 0.86, 1, 0.5, 0.75, 0.14)],
    small: [clump(0, -0.5, 0.06, -0.92, 0.5, -0.5, 0.94, 0.5, 0.94, 0.92, 0.5, 0.5, 0.06)],
    lit: [tuft(-0.2, 0.56, 0.34, 0.18)],
    depth: 0.6, spread: 0.24, flare: 1.1, bark: "#9b958a",
  },
  {
    crown: [clump(0.3, 0, 0.1, -0.85, 0.16, -0.8, 0.62, -0.3, 0.93, 0.35, 0.92, 0.82, 0.6, 0.85, 0.16)],
    small: [clump(0.3, -0.85, 0.18, -0.5, 0.86, 0.5, 0.86, 0.85, 0.18)],
    lit: [tuft(-0.25, 0.62, 0.36, 0.2), tuft(0.35, 0.32, 0.3, 0.16)],
    depth: 0.48, spread: 0.27, flare: 1.2, bark: "#8d8678",
  },
  {
    crown: [clump(0.2, 0, 0, -0.85, 0.26, 0, 1, 0.85, 0.26)],
    small: [clump(0.24, -0.7, 0.12, 0, 1, 0.7, 0.12)],
    lit: [clump(0.15, -0.5, 0.3, -0.08, 0.8, -0.2, 0.3)],
    depth: 0.68, spread: 0.16, flare: 1.2, bark: "#7a6150",
  },
];

const { round } = Math;

/**
 * @param {Clump[]} clumps
 * @param {number} half the crown's half width
 * @param {number} bottom its height above the ground
 * @param {number} top
 */
export function leaves(clumps, half, bottom, top) {
  let [path, atX, atY] = ["", 0, 0];
  for (const { points, bulge } of clumps) {
    const corners = points.map(([x, y]) => [round(x * half), round(-bottom - y * (top - bottom))]);
    path += `m${corners[0][0] - atX} ${corners[0][1] - atY}`;
    [atX, atY] = corners[0];
    corners.forEach(([x, y], at) => {
      const next = corners[(at + 1) % corners.length];
      const [dx, dy] = [next[0] - x, next[1] - y];
      if (Math.abs(bulge / 2) * Math.hypot(dx, dy) > STRAIGHT) path += `q${round(dx / 2 + bulge * dy)} ${round(dy / 2 - bulge * dx)} ${dx} ${dy}`;
      else if (at < corners.length - 1) path += `l${dx} ${dy}`;
    });
    path += "z";
  }
  return path;
}

/** @type {(width: number, tall: number, flare: number) => string} */
export function trunk(width, tall, flare) {
  const [foot, knee, rest] = [round((width * flare) / 2), round(0.14 * tall), round(0.8 * tall)];
  const inward = round(foot - width / 2);
  if (inward < 2 * STRAIGHT) return `m${-foot} 0l${foot} ${-knee - rest}l${foot} ${knee + rest}z`;
  const half = foot - inward;
  return `m${-foot} 0q${inward} ${round(-knee / 4)} ${inward} ${-knee}l${half} ${-rest}l${half} ${rest}q0 ${round(0.75 * knee)} ${inward} ${knee}z`;
}

/** The leaf-eating insect, from the side, with its long snout. @type {Sprite} */
export const WEEVIL = [
  ["line", "M-5 3l-2 4.5M-1 4v4M3 3l2.5 4.5M8.5 0l2-3.5l2 .5", 1.2],
  ["line", "M6.5-.5Q10.5 0 11 4.5", 1.8],
  ["body", oval(4.5, -0.5, 3.2, 3)],
  ["body", "M-9.5 3Q-9-6-2-6T3.5 3Q-3 5.5-9.5 3z"],
  ["light", "M-6.5-1Q-5-4.5-1.5-4.3Q-4-3-6.5-1z"],
  ["eye", oval(5.6, -1.2, 1)],
];
