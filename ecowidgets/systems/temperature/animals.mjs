// The pond's two animals.

import { oval } from "../../ui/pictures/pen.mjs";

/** @import {Sprite} from "../../ui/pictures/pen.mjs" */

const FOOT = "M-11 7Q-7 4 0 3.5L4 3Q5-2.6 8-2.6Q11-2.6 10.8 1.2Q10.4 7 5 7z";

/** Seen from the side. @type {Sprite} */
export const SNAIL = [
  ["line", "M7.2-2.4Q7-5 5.8-7M9.2-2.3Q9.8-5 11.4-6.4", 1.1],
  ["light", FOOT],
  ["line", FOOT, 0.8],
  ["body", oval(-2.2, -1.4, 7, 6.7)],
  ["light", "M-2.6-0.4C-0.6-0.4-0.4-3-2.4-3.2C-5.4-3.4-5.8 1.6-2.2 1.8C2.6 1.8 2.8-5.6-2.4-5.8Q-6-5.8-7.6-2.6Q-7-7-2.2-7C4.4-6.8 4.2 3-2.2 3C-7.4 2.8-7-4.6-2.3-4.4C1.2-4 0.8 0.9-2.6-0.4z"],
  ["eye", oval(8.6, 0.2, 1)],
];

/** A diving beetle, seen from above. Its hind legs are apart from it, so that they can row. @type {Sprite} */
export const BEETLE = [
  ["line", "M4-3.5l1.6-3 2.4-.6M4 3.5l1.6 3 2.4.6M1-4.5l-.6-3-2.4-1M1 4.5l-.6 3-2.4 1M9-1.2q2.4-.6 3-3.2M9 1.2q2.4.6 3 3.2", 0.9],
  ["body", oval(7, 0, 2.9, 3.1)],
  ["body", "M6.6 0C6.6-4 3.6-5.4 0-5.4C-5-5.4-9-3-10 0C-9 3-5 5.4 0 5.4C3.6 5.4 6.6 4 6.6 0z"],
  ["light", "M1.6-3.9C-2-4.4-5.4-3.4-7-1.8C-4-2.4-1-2.6 1.6-2.2z"],
  ["line", "M3.2-4.8Q2.2 0 3.2 4.8M2.6 0H-9.6", 0.8],
  ["eye", oval(8.2, -1.8, 0.95) + oval(8.2, 1.8, 0.95)],
];

/**
 * A path for the hind legs of a beetle in this pose. They make one stroke as `stroke` grows by 1.
 * @param {{x: number, y: number, size: number, angle: number}} pose
 * @param {number} stroke
 */
export function oars({ x, y, size, angle }, stroke) {
  const [cos, sin] = [Math.cos, Math.sin].map((part) => (size / 20) * part((angle * Math.PI) / 180));
  const sweep = 0.75 + 0.6 * Math.sin(2 * Math.PI * stroke);
  /** @type {(along: number, across: number) => string} */
  const at = (along, across) => `${(x + along * cos - across * sin).toFixed(1)} ${(y + along * sin + across * cos).toFixed(1)}`;
  return [-1, 1].map((side) => `M${at(-2, 4 * side)}Q${at(-3, 8 * side)} ${at(-3 - 9 * Math.sin(sweep), (5 + 7 * Math.cos(sweep)) * side)}`).join("");
}
