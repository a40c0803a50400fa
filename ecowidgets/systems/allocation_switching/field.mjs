// The whole population: a herd on its grassland, or a culture in its broth.

import { each, luck } from "../../ui/pictures/crowds.mjs";
import { GLASS, PAPER, SAND, SKY, SOIL, WATER, mixed, oval } from "../../ui/pictures/pen.mjs";
import { clamp } from "../../ui/static/numbers.mjs";
import { antelope } from "./sprites.mjs";

/**
 * @import {Pen} from "../../ui/pictures/pen.mjs"
 * @import {Moment} from "../../ui/pictures/picture.mjs"
 */

const STRAW = "#c9a227";
const SUN = "#f5c542";
// An antelope lifts its head once for each so much that it has eaten.
const MOUTHFULS = 14;

/** @param {Moment} moment */
export const grassColour = ({ now, facts }) => mixed(facts.colours.grass, STRAW, clamp(1 - 2 * now.grass_quality, 0, 1));

/**
 * A path for a tuft of grass that stands on this point.
 * @type {(x: number, y: number, height: number) => string}
 */
export function tuft(x, y, height) {
  /** @param {number[]} steps */
  const by = (...steps) => steps.map((step) => (step * height).toFixed(1)).join(" ");
  const blades = [by(-0.03, -0.4, -0.3, -0.66), by(0.3, 0.14, 0.39, 0.44), by(-0.02, -0.44, 0.07, -0.78), by(0.1, 0.4, 0.07, 0.78), by(0.1, -0.36, 0.38, -0.54), by(-0.24, 0.3, -0.28, 0.76)];
  return `M${(x - 0.16 * height).toFixed(1)} ${y.toFixed(1)}q${blades.join(" ")}z`;
}

/** @type {Map<number, {x: number, y: number}[]>} */
const standings = new Map();

/**
 * Where an antelope or a tuft stands in a unit square. Of a few places, it takes the furthest from
 * those before it. `spot` would line them up in columns on a field much wider than it is deep.
 * @param {number} index
 * @param {number} stretch the field's width over its depth
 */
function standing(index, stretch) {
  const places = standings.get(stretch) ?? [{ x: 0.5, y: 0.55 }];
  standings.set(stretch, places);
  while (places.length <= index) {
    const offers = Array.from({ length: 12 }, (_, offer) => {
      const [x, y] = [luck(places.length, offer, 0), luck(places.length, offer, 1)];
      return { x, y, room: Math.min(...places.map((other) => Math.hypot(stretch * (x - other.x), y - other.y))) };
    });
    places.push(offers.sort((a, b) => b.room - a.room)[0]);
  }
  return places[index];
}

/** @type {(pen: Pen, moment: Moment, x: number, y: number) => void} */
function weather(pen, { now }, x, y) {
  const wet = Math.max(now.rain, 0);
  pen.path(oval(x, y, 9 + 4 * Math.max(-now.rain, 0)), { fill: SUN });
  const cloud = oval(x - 12, y + 2, 10, 7) + oval(x, y - 3, 12, 9) + oval(x + 13, y + 2, 10, 7) + oval(x, y + 4, 14, 6);
  pen.path(cloud, { fill: mixed(PAPER, GLASS, 0.6), opacity: Math.min(2 * wet, 1) });
  pen.path([-14, -5, 4, 13].map((dx) => `M${x + dx} ${y + 13}l${-3 * wet} ${9 * wet}`).join(""), { stroke: "#56b4e9", width: 1.6, opacity: wet });
}

/** @type {(pen: Pen, x: number, y: number, size: number) => void} */
function acacia(pen, x, y, size) {
  const colour = mixed(SKY, GLASS, 0.55);
  pen.path(`M${x} ${y}v${-0.4 * size}l${-0.35 * size} ${-0.4 * size}M${x} ${y - 0.4 * size}l${0.3 * size} ${-0.4 * size}`, { stroke: colour, width: 1.5 });
  pen.path(`M${x - 0.8 * size} ${y - 0.75 * size}q${0.8 * size} ${-0.7 * size} ${1.6 * size} 0z`, { fill: colour });
}

/** @type {(pen: Pen, moment: Moment, width: number) => void} */
export function grassland(pen, moment, width) {
  const { now, facts } = moment;
  const horizon = 44 + 0.06 * pen.height;
  const depth = pen.height - horizon;
  const stretch = Math.ceil(width / depth);
  const size = clamp(Math.sqrt(width * depth) / 6.6, 22, 50);
  const [cover, colour] = [Math.sqrt(now.grass / facts.tallest), grassColour(moment)];

  pen.rect(0, 0, width, horizon, { fill: SKY });
  pen.path(`M0 ${horizon}q${0.2 * width}-14 ${0.42 * width}-3q${0.25 * width}-22 ${0.58 * width}-2v5z`, { fill: mixed(SKY, GLASS, 0.22) });
  acacia(pen, 0.52 * width, horizon, 17);
  acacia(pen, 0.52 * width + 30, horizon, 11);
  weather(pen, moment, width - 30, 18);
  pen.rect(0, horizon, width, depth, { fill: mixed(mixed(SAND, SOIL, 0.35), mixed(PAPER, colour, 0.25), cover) });
  const tufts = Array.from({ length: 130 }, (_, index) => {
    const { x, y } = standing(index, stretch);
    // Mirrored, or each antelope would hide a tuft.
    return tuft(5 + (1 - x) * (width - 12), horizon + 5 + y * (depth - 5), 0.75 * size * cover * (0.75 + 0.5 * luck(index)));
  });
  pen.group("grass", (grass) => grass.path(tufts.join(""), { fill: colour, opacity: 0.62 }));

  /** @type {{index: number, scale: number, x: number, y: number}[]} */
  const animals = [];
  each(now.herd / facts.each, (index, scale) => animals.push({ index, scale, ...standing(index, stretch) }));
  pen.group("herd", (herd) => {
    for (const { index, scale, x, y } of animals.sort((a, b) => a.y - b.y)) {
      const bite = Math.sin(2 * Math.PI * (now.eaten / MOUTHFULS + luck(index, 1)));
      antelope(herd, {
        x: size * 0.75 + x * (width - 1.5 * size),
        y: horizon + 0.65 * size + y * (depth - 0.65 * size - 4),
        size: size * scale,
        colour: facts.colours.herd,
        condition: now.condition,
        stoop: clamp(0.5 + 1.2 * bite, 0, 1),
        calf: scale < 0.7,
        flip: luck(index, 2) < 0.4,
      });
    }
  });
}

/** @type {(pen: Pen, moment: Moment, width: number) => void} */
export function broth(pen, { now, facts }, width) {
  const [x, y] = [width / 2, 12 + pen.height / 2];
  const [across, down] = [width / 2 - 6, pen.height / 2 - 16];
  pen.path(oval(x, y, across, down), { fill: mixed(PAPER, WATER, 0.6), stroke: GLASS, width: 2.5 });
  // A full dish has room for 4,500, which is the most that a scale rounded to one digit can ask for.
  const gap = Math.sqrt((across * down) / 4500);
  let cells = "";
  each(now.herd / facts.each, (index, scale) => {
    // The first few stand well apart, so that they can be counted.
    const away = 0.94 * Math.sqrt((index + 12 * Math.sqrt(index)) / 5300);
    const [turn, tilt, length] = [2.39996 * index, Math.PI * luck(index), 1.9 * gap * scale];
    const place = [x + across * away * Math.cos(turn), y + down * away * Math.sin(turn)];
    const reach = [length * Math.cos(tilt), length * Math.sin(tilt)];
    cells += `M${place.map((value) => value.toFixed(1)).join(" ")}l${reach.map((value) => value.toFixed(1)).join(" ")}`;
  }, Infinity);
  pen.group("culture", (culture) => culture.path(cells, { stroke: facts.colours.herd, width: gap * (0.35 + 1.1 * now.condition) }));
}
