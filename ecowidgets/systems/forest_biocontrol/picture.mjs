// Lay out one forest or a pair, each with its sky, shade, ground and numbers.

import { luck } from "../../ui/pictures/crowds.mjs";
import { INK, MUTED, PAPER, SKY, SOIL, WATER, mixed, oval } from "../../ui/pictures/pen.mjs";
import { picture } from "../../ui/pictures/picture.mjs";
import { number } from "../../ui/static/numbers.mjs";
import { drawSample, drawStand, drawWeevil } from "./stand.mjs";

/**
 * @typedef {{name: string, title: string, release: number | null}} Forest
 * @import {Pen} from "../../ui/pictures/pen.mjs"
 * @import {Moment} from "../../ui/pictures/picture.mjs"
 * @import {Ground} from "./stand.mjs"
 */

const [GAP, LINE, BANK, LETTER] = [8, 16, 17, 6.6];
const NARROW = 245; // pixels, below which the numbers need more lines
const SHADE_STEP = 0.03; // the share of full sun that one layer of shade stands for
const [SHADE_OPACITY, MERGED] = [0.03, 4]; // of one layer; and how many are painted as one lower down
const AIR = mixed(SKY, "#8fcbee", 0.24);
const MOSS = mixed(SOIL, "#b9c96a", 0.55);

/** @param {number[]} values */
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** @type {(pen: Pen, ground: Ground, height: number) => void} */
function drawSwamp(pen, { width, far, near }, height) {
  const horizon = Math.round(far - 4);
  pen.rect(0, 0, width, horizon + 1, { fill: AIR });
  const [cloudX, cloudY] = [0.72 * width, 0.2 * far + (width > NARROW ? 14 : 44)];
  pen.path(oval(cloudX, cloudY, 26, 6) + oval(cloudX - 7, cloudY - 5, 11, 7) + oval(cloudX + 7, cloudY - 4, 9, 6), { fill: mixed(PAPER, "#fff", 0.5), opacity: 0.5 });
  let reeds = `M0 ${horizon + 1}`;
  for (let x = 0; x < width - 4; x += 4) reeds += `L${x + Math.round(4 * luck(x))} ${horizon - 2 - Math.round(5 * luck(x, 1))}L${x + 4} ${horizon + 1}`;
  pen.path(reeds, { fill: MOSS });
  pen.rect(0, horizon, width, height - horizon, { fill: MOSS });
  let [pools, ripples] = ["", ""];
  for (let pool = 0; pool < 7; pool++) {
    const across = width * (0.06 + 0.05 * luck(pool, 1));
    const [x, y] = [across + ((width - 2 * across) * pool) / 6, far + (near - far) * (pool % 2 ? 0.25 : 0.7 + 0.15 * luck(pool))];
    pools += oval(x, y, across, 0.17 * (near - far)) + oval(x + 0.3 * across, y + 0.12 * (near - far), 0.7 * across, 0.13 * (near - far));
    ripples += `M${x - 0.5 * across} ${y}h${0.4 * across}m${0.15 * across} 3h${0.5 * across}`;
  }
  pen.path(pools, { fill: mixed(WATER, "#56b4e9", 0.45) });
  pen.path(ripples, { stroke: "#fff", opacity: 0.5 });
  pen.rect(0, height - BANK, width, BANK, { fill: SOIL });
}

/**
 * Layers that each begin at the height where the light has fallen by another step. Painting
 * them all down to the floor is slow, so every fourth takes over from the three above it.
 * @type {(pen: Pen, ground: Ground, bottom: number, light: number[], metres: number) => void}
 */
function drawShade(pen, { width, far, near, scale }, bottom, light, metres) {
  /** @type {number[]} */
  const tops = [];
  for (let share = 1 - SHADE_STEP / 2; share > light[0]; share -= SHADE_STEP) {
    const above = light.findIndex((each) => each >= share);
    const level = above < 0 ? light.length : above - (light[above] - share) / (light[above] - light[above - 1]);
    tops.push(Math.max(Math.round((far + near) / 2 - level * metres * scale), 0));
  }
  tops.forEach((top, layer) => {
    const merged = layer - (layer % MERGED) + MERGED - 1;
    const [end, layers] = layer === merged ? [bottom, MERGED] : [tops[merged] ?? bottom, 1];
    pen.rect(0, top, width, end - top, { fill: "#0b3a2c", opacity: 1 - (1 - SHADE_OPACITY) ** layers });
  });
}

/**
 * A pole that stands halfway back in the plot.
 * @type {(pen: Pen, ground: Ground, tallest: number) => void}
 */
function drawRuler(pen, { width, far, near, scale }, tallest) {
  const [x, foot] = [width - 4, (far + near) / 2];
  const stride = 5 * scale < 26 ? 10 : 5;
  let marks = `M${x} ${foot}v${-tallest * scale}`;
  for (let metres = 0; metres <= tallest; metres += stride) {
    marks += `M${x} ${foot - metres * scale}h-4`;
    if (metres && metres < tallest) pen.text(`${metres} m`, x - 7, foot - metres * scale + 4, { anchor: "end", colour: MUTED });
  }
  pen.path(marks, { stroke: INK, opacity: 0.55 });
}

/**
 * @param {Forest} forest
 * @param {Moment} moment
 * @param {{width: number, height: number}} room
 */
function counts({ name }, { now, facts }, { width, height }) {
  const [invaders, ...natives] = now[`${name}_stems`];
  const stressed = number(now[`${name}_stressed`][0]);
  /** @type {(count: number, whose: string) => string} */
  const stems = (count, whose) => `${number(count)} ${whose} stem${count === 1 ? "" : "s"}`;
  const lines = [];
  if (facts.present.includes(0)) {
    lines.push(stems(invaders, "melaleuca") + (width > NARROW ? `, ${stressed} stressed` : ""));
    if (width <= NARROW && height > 210) lines.push(`${stressed} of them stressed`);
  }
  if (facts.present.some(Boolean)) lines.push(stems(sum(natives), "native"));
  return lines;
}

/** @type {(pen: Pen, forest: Forest, moment: Moment, width: number, height: number) => void} */
function drawForest(pen, forest, moment, width, height) {
  const { now, facts, tables, time: year } = moment;
  const { name, title, release } = forest;
  const near = height - BANK - 3;
  const far = near - 0.17 * height;
  const ground = { width, far, near, scale: (far - 2) / facts.tallest };
  const light = now[`${name}_light`];
  drawSwamp(pen, ground, height);
  pen.group("shade", (part) => drawShade(part, ground, height - BANK, light, facts.light_step));
  const lives = { cohorts: tables[`${name}_cohorts`], sizes: tables[`${name}_sizes`], lastYears: tables[`${name}_last_years`] };
  drawStand(pen, lives, { year, release, ground, names: facts.names, colours: facts.colours });
  if (forest === facts.forests.at(-1)) drawRuler(pen, ground, facts.tallest);
  pen.text(`Light on the floor: ${Math.round(100 * light[0])}%`, width / 2, height - 4);
  const arrived = release !== null && year > release;
  const heading = release === null || arrived ? title : `Insects after year ${release}`;
  [...(heading ? [heading] : []), ...counts(forest, moment, { width, height })].forEach((words, line) => {
    pen.text(words, 6, 15 + 15 * line, { anchor: "start", bold: words === heading });
  });
  if (arrived) drawWeevil(pen, 102, 11, { size: 16 });
}

/**
 * Where each species' name goes, in as many lines as they need.
 * @type {(facts: Moment["facts"], width: number) => {kind: number, x: number, line: number}[]}
 */
function keyPlaces({ present, names }, width) {
  let [x, line] = [0, 0];
  return present.map((/** @type {number} */ kind) => {
    const length = 18 + LETTER * names[kind].length;
    if (x && x + length > width) [x, line] = [0, line + 1];
    const place = { kind, x, line };
    x += length + 10;
    return place;
  });
}

export default picture((pen, moment) => {
  const { facts, now } = moment;
  const forests = /** @type {Forest[]} */ (facts.forests);
  const places = keyPlaces(facts, pen.width);
  const room = pen.height - 3 - LINE * (1 + (places.at(-1)?.line ?? 0));
  const stacked = room > 0.8 * pen.width;
  /** @param {number} length */
  const shared = (length) => Math.floor((length + GAP) / forests.length - GAP);
  const [width, height] = stacked ? [pen.width, shared(room)] : [shared(pen.width), room];
  forests.forEach((forest, place) => {
    const shift = stacked ? `0 ${place * (height + GAP)}` : `${place * (width + GAP)} 0`;
    pen.group(forest.name, (part) => drawForest(part, forest, moment, width, height), `translate(${shift})`);
  });
  pen.group("key", (part) => {
    for (const { kind, x, line } of places) {
      const y = room + LINE * (line + 1);
      drawSample(part, kind, facts.colours[kind], x + 8, y + 2);
      part.text(facts.names[kind], x + 19, y - 1, { anchor: "start" });
    }
  });
  return forests.map((forest) => {
    const light = `${Math.round(100 * now[`${forest.name}_light`][0])}% of the light reaches the floor.`;
    return `${forest.title && `${forest.title}: `}${[...counts(forest, moment, { width: Infinity, height }), light].join("; ")}`;
  }).join(" ");
});
