// What lives on the reef.

import { oval } from "../../ui/pictures/pen.mjs";

/** @import {Sprite} from "../../ui/pictures/pen.mjs" */

/** @type {Sprite} */
export const FISH = [
  ["body", "M-5 0L-10.5-4.6Q-8.8 0-10.5 4.6zM-5-2Q-4-8 3-6.2L4-4zM-5 2Q-4 7.4 1.5 6L3 4z"],
  ["body", "M-6.5 0Q-3-5.4 2.5-5Q7.5-4.4 9-0.8L10.6 0.5L8.8 1.7Q6.5 5 2 5Q-3 5-6.5 0z"],
  ["light", "M-4.6 1.4Q2 2.6 8.2 1.6Q6 4.5 2 4.5Q-2 4.5-4.6 1.4z"],
  ["line", "M3.4-2.6Q2 0 3.4 2.4", 0.6],
  ["eye", oval(5.9, -1.2, 1.15)],
];

/** For the map, where it is too small for fins. @type {Sprite} */
export const DISTANT_FISH = [
  ["body", "M-5-1Q-1-6.5 4-5Q8.5-3.5 10 0.3Q7 5.4 2 5.2Q-2 5-5 1L-10 4.6Q-8.6 0-10-4.6z"],
  ["eye", oval(5.4, -1, 1.3)],
];

/** It stands on the origin. @type {Sprite} */
export const CORAL = [
  ["body", "M-1.6 0V-4Q-8-5-8.5-11Q-7-13.4-5.8-11Q-5.4-7.6-1.6-7V-11Q-4.6-13-4.4-16.4Q-3-18.4-1.9-16.2Q-1.6-14.4 0-13.8Q1.2-15 1.4-18Q3-20 4-17.6Q3.8-13 1.6-11V-6.4Q5.6-7.4 6-12Q7.6-14 8.7-11.6Q8-4.6 1.6-3.4V0z"],
];

/** A sack of fertilizer. It stands on the origin. @type {Sprite} */
export const SACK = [
  ["body", "M-6 0Q-9-7-3-13L-5-17H5L3-13Q9-7 6 0z"],
  ["line", "M-3.4-13H3.4"],
  ["light", `${oval(-2.2, -4, 1.5)}${oval(2.2, -4, 1.5)}${oval(0, -7.6, 1.5)}`],
];

/**
 * A path for one wavy blade of algae, rooted at (x, y). Its area goes with the square of `height`.
 * @param {number} x
 * @param {number} y
 * @param {number} height
 * @param {number} lean how far its tip is to the right, as a share of its height
 */
export function blade(x, y, height, lean) {
  const side = lean < 0 ? -1 : 1;
  /** @type {(out: number, up: number) => string} */
  const at = (out, up) => `${(x + height * (side * out + lean * up)).toFixed(1)} ${(y - height * up).toFixed(1)}`;
  return `M${at(0, 0)}C${at(-0.02, 0.14)} ${at(-0.13, 0.22)} ${at(-0.07, 0.42)}S${at(-0.1, 0.74)} ${at(0.02, 1)}`
    + `C${at(0.03, 0.84)} ${at(0.15, 0.72)} ${at(0.09, 0.5)}S${at(0.1, 0.2)} ${at(0, 0)}z`;
}
