// One well from the side, with its dropper, its food and its yeast.

import { each, luck, spot } from "../../ui/pictures/crowds.mjs";
import { GLASS, INK, MUTED, PAPER, SKY, mixed, oval } from "../../ui/pictures/pen.mjs";
import { clamp } from "../../ui/static/numbers.mjs";
import { YEAST } from "../organisms.mjs";

/**
 * A `Glass` has its rim at `top`, and its middle at `x`. `Contents` counts yeast in cells drawn, and
 * gives the supply as a share of the largest drop.
 * @typedef {{x: number, top: number, width: number, height: number}} Glass
 * @typedef {{cells: number, food: number, supply: number}} Contents
 * @typedef {{yeast: string, food: string}} Colours
 * @typedef {{colours: Colours, most: number}} Look
 * @import {Pen} from "../../ui/pictures/pen.mjs"
 */

const SURFACE = 0.1; // of the way down

/** Four more for each tenfold, since the food left runs from a trace to hundreds. @param {number} food */
const grainsOf = (food) => 4 * Math.log10(1 + Math.max(food, 0) / 1e-4);

/** The sides and round bottom, from a share of the way down. @type {(glass: Glass, from: number) => string} */
function sides({ x, top, width, height }, from) {
  const [left, right, bottom] = [x - width / 2, x + width / 2, top + height];
  const bend = Math.min(0.42 * width, 0.4 * height);
  return `M${left} ${top + from * height}V${bottom - bend}Q${left} ${bottom} ${left + bend} ${bottom}H${right - bend}Q${right} ${bottom} ${right} ${bottom - bend}V${top + from * height}`;
}

/** @type {(x: number, y: number, radius: number) => string} */
const drop = (x, y, radius) =>
  `M${x} ${y - 1.9 * radius}Q${x + radius} ${y - 0.7 * radius} ${x + radius} ${y}a${radius} ${radius} 0 0 1 ${-2 * radius} 0Q${x - radius} ${y - 0.7 * radius} ${x} ${y - 1.9 * radius}z`;

/** @type {(pen: Pen, glass: Glass, contents: Contents, look: Look, cloud: number) => void} */
function liquid(pen, glass, { cells, food }, { colours, most }, cloud) {
  const shape = `${sides(glass, SURFACE)}z`;
  pen.path(shape, { fill: SKY });
  pen.path(shape, { fill: colours.food, opacity: 0.55 * (1 - Math.exp(-((grainsOf(food) / 22) ** 3))) });
  pen.path(shape, { fill: colours.yeast, opacity: cloud * (1 - Math.exp((-2.5 * cells) / most)) });
}

/** Too small for its cells to be seen. @type {(pen: Pen, glass: Glass, contents: Contents, look: Look) => void} */
export function smallWell(pen, glass, contents, look) {
  liquid(pen, glass, contents, look, 1);
  pen.path(sides(glass, 0), { stroke: GLASS, width: Math.min(1.2, glass.width / 6) });
  const radius = Math.min(0.3 * glass.width, 0.22 * glass.height, 4.5) * Math.cbrt(contents.supply);
  pen.path(drop(glass.x, glass.top - 2, radius), { fill: look.colours.food });
}

/** @type {(glass: Glass, most: number) => number} */
export const cellSize = ({ width, height }, most) => Math.min(0.88 * Math.sqrt((width * height) / most), 0.3 * width);

/** @type {(glass: Glass, margin: number, index: number, seed: number) => {x: number, y: number}} */
function inside({ x, top, width, height }, margin, index, seed) {
  // The first cells have numbers below 0, which have no spot.
  const place = spot(index + 100, seed);
  const narrowing = 1 - 0.4 * clamp((place.y - 0.75) / 0.25, 0, 1) ** 2;
  return {
    x: x + (place.x - 0.5) * (width - 2 * margin) * narrowing,
    y: top + SURFACE * height + margin + place.y * ((1 - SURFACE) * height - 2 * margin),
  };
}

/**
 * Cells are numbered as they appear, and the oldest dies first. So those alive run from `died` to
 * `died + cells`, and their green areas add up to `cells`.
 * @type {(pen: Pen, glass: Glass, cells: number, died: number, look: Look, seed: number) => void}
 */
function colony(pen, glass, cells, died, { colours, most }, seed) {
  const full = cellSize(glass, most);
  // In a busy well several cells grow and die at once, so that none appears in a flash.
  const overlap = Math.max(1, 0.22 * cells);
  /** @type {(front: number, index: number) => number} */
  const passed = (front, index) => clamp((front - index - 0.5) / overlap + 0.5, 0, 1);
  const members = [];
  for (let index = Math.floor(died - overlap); index < died + cells + overlap; index++) {
    const [grown, gone] = [passed(died + cells, index), passed(died, index)];
    const age = clamp((died + cells - index) / Math.max(cells, 1), 0, 1);
    members.push({ ...inside(glass, 0.62 * full + 2, index, seed), gone, age, size: full * Math.sqrt(Math.max(grown - gone, 0)), turn: luck(seed, index) });
  }
  const living = members.filter(({ size }) => size > 0.3);
  const dying = members.filter(({ gone }) => died > 0 && gone > 0 && gone < 1);
  const buds = living.map(({ x, y, size, age, turn }) =>
    oval(x + (0.42 + 0.24 * age) * size * Math.cos(2 * Math.PI * turn), y + (0.42 + 0.24 * age) * size * Math.sin(2 * Math.PI * turn), 0.24 * size * Math.sqrt(age)));
  pen.group("dying", (husks) => {
    for (const { x, y, gone } of dying) {
      const opacity = 0.8 * Math.min(cells, died, 1) * Math.sin(Math.PI * gone);
      husks.path(oval(x, y, 0.46 * full, 0.42 * full), { fill: mixed(PAPER, MUTED, 0.45), stroke: MUTED, opacity });
    }
  });
  pen.path(buds.join(""), { fill: mixed(colours.yeast, "#fff", 0.35), stroke: mixed(colours.yeast, INK, 0.45), width: 0.045 * full });
  pen.group("yeast", (crowd) => {
    for (const { x, y, size, turn } of living) crowd.sprite(YEAST, { x, y, size, angle: 360 * turn, colour: colours.yeast });
  });
}

/**
 * `reach` is the room above the rim, and `drops` is how many have fallen.
 * @type {(pen: Pen, glass: Glass, supply: number, colour: string, reach: number, drops: number) => void}
 */
function dropper(pen, { x, top, width, height }, supply, colour, reach, drops) {
  const [head, tip, half] = [top - reach, top - 0.55 * reach, Math.min(0.08 * width, 5)];
  const radius = Math.min(0.14 * width, 0.2 * reach) * Math.cbrt(supply);
  const phase = drops % 1;
  const fall = Math.max(phase - 0.5, 0) * 2;
  const hanging = tip + 1.9 * radius;
  const y = hanging + fall ** 2 * (top + SURFACE * height - hanging);
  pen.path(drop(x, y, radius), { fill: colour, opacity: Math.min(0.3 + 5 * phase, 8 * (1 - phase), 1) });
  const neck = head + 0.5 * (tip - head);
  pen.path(`M${x - half} ${head}V${neck}L${x - 1} ${tip}h2L${x + half} ${neck}V${head}`, { fill: mixed(PAPER, colour, 0.6), stroke: GLASS, width: 1.2 });
}

/** @type {(pen: Pen, glass: Glass, contents: Contents & {died: number, drops: number}, look: Look, reach: number, seed: number) => void} */
export function largeWell(pen, glass, contents, look, reach, seed) {
  const { x, top, width, height } = glass;
  liquid(pen, glass, contents, look, 0.42);
  const grain = clamp(0.16 * cellSize(glass, look.most), 1.6, 3);
  let grains = "";
  each(grainsOf(contents.food), (index, scale) => {
    const [place, half] = [inside(glass, grain + 3, index, seed + 100), 1.3 * grain * scale];
    grains += `M${place.x - half} ${place.y}l${half} ${-half}l${half} ${half}l${-half} ${half}z`;
  });
  colony(pen, glass, contents.cells, contents.died, look, seed);
  pen.path(grains, { fill: look.colours.food, stroke: mixed(look.colours.food, "#000", 0.3), width: 0.6 });
  pen.path(`M${x - 0.5 * width + 4} ${top + 0.17 * height}v${0.3 * height}`, { stroke: "#fff", width: 2, opacity: 0.45 });
  pen.path(`${sides(glass, 0)}h3M${x - width / 2} ${top}h-3`, { stroke: GLASS, width: 2.2 });
  dropper(pen, glass, contents.supply, look.colours.food, reach, contents.drops);
}

/**
 * Yeast on its way over the rims. `flow` and `carried` are in cells drawn, from left to right.
 * No more is drawn than the `cells` that the two wells hold.
 * @type {(pen: Pen, left: Glass, right: Glass, yeast: {flow: number, carried: number, cells: number}, look: Look, reach: number) => void}
 */
export function crossing(pen, left, right, { flow, carried, cells }, { colours, most }, reach) {
  if (!flow) return;
  const [from, to] = [left.x + 0.24 * left.width, right.x - 0.24 * right.width];
  const [base, rise] = [left.top + 0.05 * left.height, 0.62 * reach + 0.05 * left.height];
  pen.path(`M${from} ${base}Q${(from + to) / 2} ${base - 2 * rise} ${to} ${base}`, { stroke: MUTED, width: 1.3, dash: "1 3.5" });
  const [end, way] = flow > 0 ? [to, 1] : [from, -1];
  const heading = Math.atan2(4 * rise, way * (to - from));
  const barb = (/** @type {number} */ turn) => `${end - 7 * Math.cos(heading + turn)} ${base - 7 * Math.sin(heading + turn)}`;
  pen.path(`M${barb(0.5)}L${end} ${base}L${barb(-0.5)}`, { stroke: MUTED, width: 1.6 });
  const along = carried - Math.floor(carried);
  const size = cellSize(left, most) * Math.sqrt(Math.min(8 * along, 8 * (1 - along), cells, 1));
  pen.sprite(YEAST, { x: from + along * (to - from), y: base - 4 * rise * along * (1 - along), size, angle: 180 * along, colour: colours.yeast });
}
