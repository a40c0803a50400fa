// An antelope and a bacterium, in any condition from starving (0) to perfect (1).

import { oval } from "../../ui/pictures/pen.mjs";
import { clamp } from "../../ui/static/numbers.mjs";

/** @import {Pen, Sprite} from "../../ui/pictures/pen.mjs" */

// These are 50 units across, not 20, so that their outlines stay fine in a close-up.
const UNITS = 50;
const GRADES = 50;
const SHOULDER = { x: 10, y: -29 };

/**
 * A sprite for each condition. The pen keeps its nodes for as long as it is given the same one.
 * @param {(fat: number) => Sprite} make
 * @returns {(condition: number) => Sprite}
 */
function graded(make) {
  const sprites = Array.from({ length: GRADES + 1 }, (_, grade) => make(grade / GRADES));
  return (condition) => sprites[Math.round(GRADES * clamp(condition, 0, 1))];
}

/** It stands on the origin. Its flanks fill out with condition, and its ribs show without it. */
const body = graded((fat) => {
  const back = `M-17-31Q-15-36 -11.5 ${-34 - fat}Q-2 ${-29.5 - 10 * fat} 8 ${-34.5 - fat}`;
  const chest = `Q${15 + 2 * fat}-34 ${15 + 2 * fat}-28Q${15 + 2 * fat} ${-23 + 3 * fat} 10 ${-22.5 + 5 * fat}`;
  const belly = `C3 ${-22.5 + 13 * fat} -3 ${-30 + 22 * fat} -9.5 ${-27 + 11 * fat}`;
  const haunch = `Q-11.5 ${-19 + 3 * fat} -14.5 ${-19 + 2 * fat}Q${-18.5 - 5 * fat} ${-24 + fat} -17-31z`;
  const pale = `M9 ${-23.2 + 4.9 * fat}C3 ${-23.2 + 12.4 * fat} -3 ${-30.4 + 21.4 * fat} -9 ${-27.5 + 10.6 * fat}Q0 ${-27.5 + 6 * fat} 9 ${-23.2 + 4.9 * fat}z`;
  const bare = clamp(7 * (0.44 - fat), 0, 2);
  const ribs = [7.5, 4.3, 1.1, -2.1].map((x, rib) => {
    const length = 6.8 - rib + 7 * fat;
    return `M${x} ${-32 - 2 * fat}q${-1 - bare} ${length / 2} -.4 ${length}q${bare - 0.6} ${-length / 2} .4 ${-length}z`;
  });
  return [
    ["line", "M-12-23L-11.5-12L-9 0M12-24L13-12L13.5 0", 1.5 + 0.6 * fat],
    ["line", "M-14-22L-17.5-12L-16.5 0M9-24L9-11L7.5 0", 1.7 + 0.7 * fat],
    ["line", "M-17-31Q-22-31-22-24", 1.6],
    ["body", back + chest + belly + haunch],
    ["light", pale + (bare ? ribs.join("") : "")],
  ];
});

/** It turns about the shoulder, which is the origin. @type {(fat: number) => Sprite} */
const hornless = (fat) => [
  ["body", `M${-3.5 - 2 * fat}-2Q${3.5 - 3 * fat}-7 5-14L-1-19.5Q4-20.5 6.5-17.2Q10-19 13-16L19.5-12Q20.5-9 17.5-9L10.5-10Q${7 + 3 * fat}-5 ${4 + 2 * fat} 3z`],
  ["light", `M17-9.6L10.4-10.6Q${7 + 3 * fat}-7 ${5 + 2 * fat}-1Q6.5-9 9.6-12z`],
  ["dark", oval(19, -11, 1.2)],
  ["eye", oval(11.3, -14.4, 1.25)],
];
const calfHead = graded(hornless);
const adultHead = graded((fat) => [["line", "M8-17C3-21 8-25 2-30M10-17C7-22 12-25 7.5-31", 1.4], ...hornless(fat)]);

/**
 * `size` is its length in pixels, and `stoop` runs from head up (0) to grazing (1).
 * @param {Pen} pen
 * @param {{x: number, y: number, size: number, colour: string, condition: number, stoop?: number, flip?: boolean, calf?: boolean}} pose
 */
export function antelope(pen, { x, y, size, colour, condition, stoop = 0, flip = false, calf = false }) {
  const [scale, way] = [size / UNITS, flip ? -1 : 1];
  const both = { size: 20 * scale, colour, flip };
  pen.sprite((calf ? calfHead : adultHead)(condition), { ...both, x: x + way * scale * SHOULDER.x, y: y + scale * SHOULDER.y, angle: way * 112 * stoop });
  pen.sprite(body(condition), { ...both, x, y });
}

const rod = graded((fat) => {
  const half = 3 + 9 * fat;
  return [
    ["line", "M-22 0q-3-5-6 0t-6 0"],
    ["body", `M${half - 22} ${-half}H${22 - half}a${half} ${half} 0 0 1 0 ${2 * half}H${half - 22}a${half} ${half} 0 0 1 0 ${-2 * half}z`],
    ["light", [-11, 0, 11].map((x, grain) => oval(x, (grain % 2 ? 1.5 : -1.5) * fat, 0.8 + 3.6 * fat)).join("")],
  ];
});

/**
 * @param {Pen} pen
 * @param {{x: number, y: number, size: number, colour: string, condition: number, calf?: boolean}} pose
 */
export function bacterium(pen, { x, y, size, colour, condition }) {
  pen.sprite(rod(condition), { x, y: y - size / 3, size: (16 * size) / UNITS, colour });
}
