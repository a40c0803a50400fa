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
  ["line", "M0 0Q-0.8-10 0-18", 0.7],
  ["dark", "M0-2Q-4-2.6-5.6-6Q-1.6-5.6 0-2zM-0.2-4.6Q3.8-5 5.4-8.4Q1.4-8-0.2-4.6zM-0.4-8Q-3.8-8.6-4.8-11.4Q-1.4-11-0.4-8z"],
  ["body", "M0-12.6Q-3-15.6-6.6-13.2Q-6.4-17-2.2-16.8Q-3.6-18.2-5.2-18Q-4-20.6-1.2-19.8Q-1.2-23.4 2.2-25Q2.6-22.4 1.6-20.4Q4.4-21 5.6-18.4Q3.6-18.6 2.4-17Q6.4-17.2 7-13.4Q3.2-15.8 0-12.6z"],
  ["light", oval(-3.8, -15.5, 0.7) + oval(4, -15.7, 0.7) + oval(0, -16, 0.8) + oval(-1.6, -18.4, 0.6) + oval(1.8, -19, 0.6) + oval(0.7, -21.8, 0.6)],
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
  ["line", legs, 1.2],
  ["body", oval(-4.2, -1.6, 5.2, 4)],
  ["light", "M-8-2.4Q-4.6-5.8-0.8-3Q-4.4-3.4-8-2.4z"],
  ["body", oval(3.6, -1, 3.9, 3.4)],
  ["eye", oval(5.7, -1.6, 1.25) + oval(3, -1.9, 1.1)],
];

/** Stout, and seen from the side, at two moments of its stride. */
export const ACTIVE_HUNTER = [
  runner("M4 0L9-1L11.5 6M3 0L6.5 2L6 6.5M1 0L-1.5 3L-3.5 6.5M0 0L-7 2L-10.5 6"),
  runner("M4 0L8.5 0L9.5 6.5M3 0L6 2L7.5 6M1 0L-1 3L-1 6.5M0 0L-6 2.4L-8 6.5"),
];
