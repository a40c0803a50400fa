// A pond, cut open so that both its surface and its depths show. Only the temperature changes it.

import { luck } from "../../ui/pictures/crowds.mjs";
import { GLASS, INK, PAPER, SAND, SKY, SOIL, WATER, mixed, oval } from "../../ui/pictures/pen.mjs";
import { clamp, number } from "../../ui/static/numbers.mjs";

/**
 * The surface runs from `back` to `front`, where it is cut. The water reaches down to `bed`.
 * @typedef {{left: number, right: number, back: number, front: number, bed: number, bottom: number}} Pond
 * @import {Pen} from "../../ui/pictures/pen.mjs"
 */

const WARM = "#d55e00";
const BANK = mixed(SAND, "#93b35c", 0.36);
const REED = mixed("#84944a", INK, 0.12);
const DEEP = mixed(WATER, "#2f8fc4", 0.24);

/** @type {(width: number, height: number) => Pond} */
export const pondIn = (width, height) => ({
  left: 24,
  right: width - 12,
  back: 0.21 * height,
  front: 0.58 * height,
  bed: height - 7,
  bottom: height,
});

/** @type {(pen: Pen, pond: Pond, degrees: number) => void} */
export function scenery(pen, pond, degrees) {
  const warmth = clamp(degrees / 40, 0, 1);
  sky(pen, pond, warmth);
  water(pen, pond);
  const tall = 0.3 * pond.bottom;
  reeds(pen, pond.left + 0.13 * pen.width, pond.back + 0.17 * tall, 0.55 * tall, 3);
  reeds(pen, pond.right - 0.11 * pen.width, pond.back + 0.2 * tall, 0.62 * tall, 2);
  reeds(pen, pond.right - 4, pond.front - 0.42 * tall, 1.1 * tall, 1);
  thermometer(pen, pond, warmth);
  pen.text(`${number(degrees)} °C`, 6, 15, { anchor: "start", bold: true });
}

/** @type {(pen: Pen, pond: Pond, warmth: number) => void} */
function sky(pen, { back, front }, warmth) {
  const { width } = pen;
  const heat = clamp(3 * warmth - 1.5, 0, 1);
  pen.rect(0, 0, width, front, { fill: mixed(mixed(SKY, "#56b4e9", 0.4 * Math.min(warmth, 0.5)), mixed(PAPER, "#ffb35c", 0.4), heat) });
  const [x, y, radius] = [0.64 * width, 0.36 * back, back * (0.11 + 0.2 * warmth)];
  const sun = mixed("#f5d863", "#f59a3c", warmth);
  pen.path(oval(x, y, radius * (1.2 + 0.6 * warmth)), { fill: sun, opacity: 0.22 });
  pen.path(oval(x, y, radius), { fill: sun });
  /** @type {(share: number, height: number) => string} */
  const at = (share, height) => `${share * width} ${height * back}`;
  pen.path(`M${at(0, 0.75)}Q${at(0.25, 0.25)} ${at(0.5, 0.68)}T${at(1, 0.5)}V${front}H0z`, { fill: mixed(BANK, SKY, 0.5) });
  const bushes = [0.27, 0.305, 0.345, 0.75, 0.785].map((share, bush) => oval(share * width, 0.8 * back, back * (0.15 + 0.14 * luck(bush, 8))));
  pen.path(bushes.join(""), { fill: mixed(BANK, REED, 0.35) });
  pen.path(`M${at(0, 0.85)}Q${at(0.2, 0.95)} ${at(0.5, 0.8)}T${at(1, 0.85)}V${front}H0z`, { fill: BANK });
}

/** @type {(pen: Pen, pond: Pond) => void} */
function water(pen, { left, right, back, front, bed, bottom }) {
  const [wide, deep] = [right - left, bed - front];
  /** @type {(across: number, up: number) => string} */
  const far = (across, up) => `${left + across * wide} ${front - up * (front - back)}`;
  /** @type {(across: number, down: number) => string} */
  const low = (across, down) => `${left + across * wide} ${front + down * deep}`;
  const shore = `M${far(0, 0)}C${far(0.05, 0.2)} ${far(0, 0.5)} ${far(0.08, 0.73)}S${far(0.3, 0.95)} ${far(0.44, 0.99)}S${far(0.68, 1)} ${far(0.8, 0.9)}S${far(0.95, 0.62)} ${far(0.965, 0.42)}S${far(0.97, 0.15)} ${far(1, 0)}`;
  pen.path(shore, { stroke: SAND, width: 9 });
  pen.path(shore, { fill: WATER });
  pen.rect(0, front, pen.width, bottom - front, { fill: SOIL });
  const grit = Array.from({ length: 36 }, (_, grain) => oval(pen.width * ((0.88 + 0.24 * luck(grain, 1)) % 1), front + 8 + luck(grain, 2) * deep, 0.8 + 1.4 * luck(grain, 3), 1));
  pen.path(grit.join(""), { fill: INK, opacity: 0.12 });
  pen.path(`M0 ${front + 1}H${pen.width}`, { stroke: REED, width: 3 });
  const bowl = `M${low(0, 0)}C${low(0.04, 0.25)} ${low(0.03, 0.8)} ${low(0.18, 0.93)}S${low(0.4, 0.97)} ${low(0.55, 1)}S${low(0.78, 0.98)} ${low(0.87, 0.87)}S${low(0.965, 0.25)} ${low(1, 0)}`;
  pen.path(bowl, { fill: DEEP });
  const rays = [0.24, 0.42, 0.55, 0.78].map((share, ray) => {
    const across = wide * (0.025 + 0.03 * luck(ray, 5));
    return `M${left + share * wide} ${front}h${across}l${-0.2 * deep} ${0.85 * deep}h${-1.8 * across}z`;
  });
  pen.path(rays.join(""), { fill: "#fff", opacity: 0.1 });
  const ripples = [[0.08, 0.58], [0.22, 0.22], [0.13, 0.86], [0.62, 0.13], [0.87, 0.55], [0.8, 0.87]];
  pen.path(ripples.map(([x, y]) => `M${left + x * wide} ${back + y * (front - back)}q4 2 8 0t8 0`).join(""), { stroke: "#56b4e9", opacity: 0.45 });
  pen.path(`M${left} ${front}H${right}`, { stroke: mixed(WATER, "#fff", 0.5), width: 2.5 });
  for (const [layer, fill] of [mixed(SOIL, GLASS, 0.55), mixed(SOIL, SAND, 0.7)].entries()) {
    const stones = [0.27, 0.33, 0.52, 0.66, 0.71].map((share, stone) => {
      const radius = (7 - 3 * layer) * (0.6 + 0.6 * luck(stone, layer));
      return oval(left + share * wide + 7 * layer, bed - 2 + 2 * layer, radius, 0.6 * radius);
    });
    pen.path(stones.join(""), { fill });
  }
}

/** @type {(pen: Pen, x: number, y: number, tall: number, seed: number) => void} */
function reeds(pen, x, y, tall, seed) {
  const blades = [-0.34, -0.16, 0.14, 0.3].map((lean, blade) => {
    const height = tall * (0.5 + 0.3 * luck(seed, blade));
    return `M${x + 12 * lean - 1.2} ${y}q0 ${-0.6 * height} ${lean * tall} ${-height}q${2 - 0.8 * lean * tall} ${0.45 * height} ${2.4 - lean * tall} ${height}z`;
  });
  pen.path(blades.join(""), { fill: REED });
  for (const [lean, height] of [[-0.08, tall], [0.07, 0.82 * tall]]) {
    /** @param {number} share */
    const at = (share) => `${x + lean * height * share} ${y - height * share}`;
    pen.path(`M${at(0)}L${at(1)}`, { stroke: REED, width: 1.2 });
    pen.path(`M${at(0.7)}L${at(0.9)}`, { stroke: "#96653a", width: 2 + tall / 28 });
  }
}

/** It runs from 0 to 40 °C. @type {(pen: Pen, pond: Pond, warmth: number) => void} */
function thermometer(pen, { front }, warmth) {
  const [x, top, bulb] = [14, 22, front - 13];
  const [hottest, coldest] = [top + 6, bulb - 10];
  pen.path(`M${x - 4} ${bulb - 6}V${top + 4}a4 4 0 0 1 8 0V${bulb - 6}a7.2 7.2 0 1 1-8 0z`, { fill: PAPER, stroke: GLASS, width: 1.2 });
  pen.path(`M${x} ${bulb}V${coldest + warmth * (hottest - coldest)}`, { stroke: WARM, width: 3.5 });
  pen.path(oval(x, bulb, 4.8), { fill: WARM });
  pen.path([0, 1, 2, 3, 4].map((tick) => `M${x + 5} ${coldest + (tick * (hottest - coldest)) / 4}h3`).join(""), { stroke: INK, opacity: 0.5 });
}
