// The organisms of the old field.

import { oval } from "../../ui/pictures/pen.mjs";

/** @import {Sprite} from "../../ui/pictures/pen.mjs" */

/** A tuft with two heads of seed. It stands on the origin. @type {Sprite} */
export const TUFT = [
  ["line", "M0 0Q0-12 2-19M-1 0Q-2-10-5-16", 0.45],
  ["light", "M2-17Q0-21 3.4-24Q4.8-20 2-17zM-4.4-14.6Q-7.6-17-6.6-21Q-3.4-18.6-4.4-14.6z"],
  ["body", "M-2.4 0Q-3.4-7-9-11Q-3-9.4-1.2-4Q-2-11-2.2-16Q1-11 0.8-4.6Q2-11 6.6-15.4Q3.2-9 2.6-3.6Q5-8 9-8.6Q4.4-5.4 3 0z"],
];

/** A leafy stem with arching plumes. It stands on the origin. @type {Sprite} */
export const GOLDENROD = [
  ["line", "M0 0Q-0.8-10 0-14", 0.6],
  ["dark", "M0-2Q-4-2.6-5.6-6Q-1.6-5.6 0-2zM-0.2-4.6Q3.8-5 5.4-8.4Q1.4-8-0.2-4.6zM-0.4-8Q-3.8-8.6-4.8-11.4Q-1.4-11-0.4-8z"],
  ["body", "M0-12.8Q-2.4-14.4-4.4-13.2Q-7.6-10.6-7.4-13.8Q-6.4-17.6-2.8-17.4Q-6.4-17.6-5-20Q-3.2-21.8-1.4-20.6Q-1.6-25.6 3.2-25.2Q5-24.2 3-23.2Q1.8-22.4 1.8-20.8Q4.6-21.8 6-19Q6.4-17 3-17.6Q7.4-17.2 7.8-13.2Q7.4-10.6 4.6-13Q2.4-14.4 0-12.8z"],
  ["light", [[-5.8, -13.8], [-3.6, -15.4], [-1, -15], [2, -15.4], [4.6, -15], [6.3, -13.3], [-3.2, -19.4], [-0.4, -18], [3.6, -19.2], [0.2, -21], [1.2, -23.6]].map(([x, y]) => oval(x, y, 0.7)).join("")],
];

const HOPPER_BODY = /** @type {Sprite} */ ([
  ["line", "M7.5-4.5Q9-9 12.5-9.5M6.5-4.8Q6.5-9 9-11", 0.6],
  ["body", "M-10.5 0.5Q-4-4.6 4-3.6L5 2Q-4 4.2-10.5 0.5z"],
  ["light", "M-10-0.6Q-4-4.6 3-3Q-1 0-10-0.6z"],
  ["body", "M4-3.4Q6.4-6 8.6-3.8Q10.4-0.6 8.8 2.2Q5.4 3 4.2 0.6z"],
  ["eye", oval(7.2, -2.2, 1.15)],
]);

/** @type {Sprite} */
export const GRASSHOPPER = [
  ["line", "M4.5 2l1.8 2l-0.4 2M2 2.4l0.4 1.8l-1.4 1.8M-6-7L-8.4 6h-2", 0.9],
  ...HOPPER_BODY,
  ["body", "M0.6 1.4Q-4.6-0.4-6.4-7.4Q0-4.8 0.6 1.4z"],
];

/** @type {Sprite} */
export const LEAPING = [
  ["line", "M4.5 2l2.4 1.4l2 0M2 2.4l1 2l2 0.6M-7 4.6L-15 6.4l-1 1.4", 0.9],
  ...HOPPER_BODY,
  ["body", "M0.8 0.8Q-2 5.4-7.6 4.8Q-4 0.4 0.8 0.8z"],
];

/** Long-legged, and seen from above as it waits head down. @type {Sprite} */
export const AMBUSHER = [
  ["line", "M0 2L-5.5 5L-6.5 11.5M0 2L5.5 5L6.5 11.5M0 1.5L-7 2L-11 7M0 1.5L7 2L11 7M0 1L-6.5-2L-10.5-1M0 1L6.5-2L10.5-1M0 0.5L-5-5L-7-11M0 0.5L5-5L7-11", 0.95],
  ["body", "M0-10.5Q4.4-7 3-2.4Q0 1-3-2.4Q-4.4-7 0-10.5z"],
  ["light", "M0-9Q1.6-5.4 0-1.6Q-1.6-5.4 0-9z"],
  ["body", oval(0, 2.4, 3.2)],
  ["eye", oval(-1.25, 3.4, 0.95) + oval(1.25, 3.4, 0.95)],
];

/** @type {(legs: string) => Sprite} */
const runner = (legs) => [
  ["line", legs, 1],
  ["body", oval(-4.6, 0, 4.8, 3.8)],
  ["light", "M-8.4 0Q-4.6-2.8-0.8 0Q-4.6 2.8-8.4 0z"],
  ["body", oval(2.6, 0, 3.6, 3.3)],
  ["eye", oval(4.4, -1.35, 1.15) + oval(4.4, 1.35, 1.15)],
];

/** Stout, and seen from above, at two moments of its stride. */
export const ACTIVE_HUNTER = [
  runner("M3-1L7-5L11.5-4.5M2-1L4-6.5L7.5-8.5M2-1L-0.5-6.5L-3.5-9M1-1L-4.5-5.5L-9.5-6.5M3 1L6 5.5L10 6.5M2 1L3 6.5L5 9.5M2 1L0.5 6.5L-1.5 9.5M1 1L-3.5 6L-8 8"),
  runner("M3 1L7 5L11.5 4.5M2 1L4 6.5L7.5 8.5M2 1L-0.5 6.5L-3.5 9M1 1L-4.5 5.5L-9.5 6.5M3-1L6-5.5L10-6.5M2-1L3-6.5L5-9.5M2-1L0.5-6.5L-1.5-9.5M1-1L-3.5-6L-8-8"),
];
