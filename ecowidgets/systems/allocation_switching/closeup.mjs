// One animal, and the two uses of its food.

import { GLASS, INK, MUTED, PAPER, WATER, mixed, oval } from "../../ui/pictures/pen.mjs";
import { grassColour, tuft } from "./field.mjs";
import { antelope, bacterium } from "./sprites.mjs";

/**
 * @import {Pen} from "../../ui/pictures/pen.mjs"
 * @import {Moment} from "../../ui/pictures/picture.mjs"
 * @typedef {{x: number, y: number}} Point
 */

const WIDEST = 13;
const DOTS = 3;
// A dot runs the length of its arrow while so much is eaten.
const JOURNEY = 12;

/** @param {number} share */
export const percent = (share) => `${Math.round(100 * share)}%`;

/**
 * It leaves sideways and arrives upwards. With no food, a dotted line is left.
 * @type {(pen: Pen, from: Point, to: Point, flow: {share: number, eaten: number, colour: string}) => void}
 */
function arrow(pen, from, to, { share, eaten, colour }) {
  const width = WIDEST * share;
  const tip = Math.min(3 * width, 4 + 0.5 * width);
  const end = to.y + 9;
  const route = `M${from.x} ${from.y}Q${to.x} ${from.y} ${to.x} ${end}`;
  pen.path(route, { stroke: GLASS, dash: "1 4" });
  pen.path(route, { stroke: colour, width });
  pen.path(`M${to.x - 1.2 * tip} ${end}h${2.4 * tip}l${-1.2 * tip} ${-1.2 * tip}z`, { fill: colour });
  const dots = Array.from({ length: DOTS }, (_, dot) => {
    const along = (eaten / JOURNEY + dot / DOTS) % 1;
    const radius = 0.3 * width * Math.min(6 * along, 6 * (1 - along), 1);
    return oval(to.x + (from.x - to.x) * (1 - along) ** 2, from.y + (end - from.y) * along ** 2, radius);
  });
  pen.path(dots.join(""), { fill: "#fff" });
}

/** @type {(pen: Pen, moment: Moment, left: number) => void} */
export function closeUp(pen, moment, left) {
  const { now, facts } = moment;
  const width = pen.width - left;
  const size = Math.max(Math.min(0.55 * width, (pen.height - 96) / 1.2), 20);
  const spare = Math.max(pen.height - 116 - 1.2 * size, 0) / 2;
  const ground = 24 + spare + 1.2 * size;
  const [adult, young] = [left + 0.27 * width, left + 0.75 * width];
  const food = { x: (adult + young) / 2, y: pen.height - 43 - spare };
  pen.rect(left, 0, width, pen.height, { fill: mixed(PAPER, INK, 0.045) }, 8);
  if (now.herd < 1) {
    pen.text("None left", left + width / 2, pen.height / 2, { colour: MUTED });
    return;
  }

  const draw = facts.culture ? bacterium : antelope;
  const alike = { y: ground, colour: facts.colours.herd, condition: now.condition };
  pen.group("close-up", (pair) => {
    draw(pair, { ...alike, x: adult + 4, size });
    draw(pair, { ...alike, x: young, size: 0.5 * size, calf: true });
  });
  pen.text(`Condition ${now.condition.toFixed(2)}`, left + width / 2, 16, { bold: true });

  const kept = 1 - now.wasted;
  arrow(pen, food, { x: adult, y: ground }, { share: kept * (1 - now.breeding), eaten: now.eaten, colour: facts.colours.condition });
  arrow(pen, food, { x: young, y: ground }, { share: kept * now.breeding, eaten: now.eaten, colour: facts.colours.herd });
  pen.path(oval(food.x, food.y, facts.culture ? 17 : 14), { fill: facts.culture ? WATER : PAPER, stroke: GLASS });
  if (facts.culture) pen.text("food", food.x, food.y + 4);
  else pen.path(tuft(food.x, food.y + 9, 20), { fill: grassColour(moment) });

  // The two always add up to 100%, however they round.
  const breeding = Math.round(100 * now.breeding) / 100;
  for (const [x, share, use] of /** @type {const} */ ([[adult - 2, 1 - breeding, "condition"], [young, breeding, "breeding"]])) {
    pen.text(`${percent(share)} to`, x, food.y + 23, { bold: true });
    pen.text(use, x, food.y + 37);
  }
  if (now.wasted >= 0.005) {
    pen.text(percent(now.wasted), pen.width - 6, 32, { anchor: "end", colour: MUTED });
    pen.text("wasted", pen.width - 6, 45, { anchor: "end", colour: MUTED });
  }
}
