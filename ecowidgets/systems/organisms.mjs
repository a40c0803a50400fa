// Organisms that more than one system draws.

import { oval } from "../ui/pictures/pen.mjs";

/** @import {Sprite} from "../ui/pictures/pen.mjs" */

/** @type {Sprite} */
export const YEAST = [
  ["body", oval(0, 0, 10, 8)],
  ["light", oval(-2, -1.5, 4, 3.2)],
  ["dark", oval(4.5, 2.5, 1.6)],
];

/** Seen from above. @type {Sprite} */
export const DUCKWEED = [
  ["body", "M0 0C1-7 9-9 10-4S6 2 0 0zM0 0C-2-6-9-8-10-3S-5 2 0 0zM0 0C5 2 5 9 1 9S-4 4 0 0z"],
  ["light", "M2.5-1.5Q5-6 8-5Q6-2 2.5-1.5zM-2.5-1Q-5-5-8-4Q-6-1.5-2.5-1z"],
];

/** It stands on the origin. @type {Sprite} */
export const GRASS = [
  ["body", "M-3 0Q-4-8-10-13Q-3-10-1.2-4Q-2-13-4-19Q1-13 1-5Q2-13 7-18Q3.5-10 3-4Q6-9 10-10Q5-6 3.5 0z"],
];
