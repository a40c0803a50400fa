// Duckweed spreads over the pond, snails graze on it, and beetles hunt them from below.

import { each, luck, spot } from "../../ui/pictures/crowds.mjs";
import { GLASS, INK, MUTED, PAPER, mixed, oval } from "../../ui/pictures/pen.mjs";
import { picture } from "../../ui/pictures/picture.mjs";
import { clamp, number } from "../../ui/static/numbers.mjs";
import { DUCKWEED } from "../organisms.mjs";
import { BEETLE, SNAIL, oars } from "./animals.mjs";
import { pondIn, scenery } from "./scenery.mjs";

/**
 * `eating` is how many of them hold food, `size` is in pixels, and `travel` is how far they have come.
 * @typedef {{count: number, colour: string, size: number}} Crowd
 * @typedef {Crowd & {eating: number, food: string, travel: number}} Animals
 * @typedef {{x: number, y: number, across: number, down: number}} Surface
 * @import {Pen} from "../../ui/pictures/pen.mjs"
 * @import {Pond} from "./scenery.mjs"
 */

const SPRITES = [DUCKWEED, SNAIL, BEETLE];
const FOOTER = 36;
const GOLDEN_ANGLE = 2.39996;
// The surface is seen at a slant, which flattens what lies on it.
const SLANT = 0.62;
// Below this share of one animal or plant, it takes a magnifying glass to see a species.
const RARE = 0.12;

export default picture((pen, { now, facts }) => {
  const pond = pondIn(pen.width, pen.height - FOOTER);
  const [wide, long] = [pond.right - pond.left, pond.front - pond.back];
  const surface = { x: pond.left + wide / 2, y: pond.back + 0.54 * long, across: 0.44 * wide, down: 0.41 * long };
  const size = clamp(Math.sqrt(wide * pond.bottom) / 15.5, 13, 23);
  /** @type {Crowd[]} */
  const crowds = SPRITES.map((_, level) => ({ count: now.biomass[level] / facts.unit, colour: facts.colours[level], size }));
  /** @type {(level: number) => Animals} */
  const animals = (level) => ({
    ...crowds[level],
    colour: mixed(facts.colours[level], "#fff", 0.55 * now.hunger[level - 1]),
    eating: crowds[level].count * now.eating[level - 1],
    food: facts.colours[level - 1],
    travel: now.travel,
  });

  scenery(pen, pond, facts.degrees);
  const reach = Math.sqrt(facts.capacity / facts.unit / facts.most);
  pen.path(oval(surface.x, surface.y, reach * surface.across + 0.45 * size, reach * surface.down + 0.28 * size), { stroke: mixed(facts.colours[0], INK, 0.3), width: 1.2, dash: "4 4" });
  roots(pen, pond, surface, crowds[0], facts.most);
  pen.group("duckweed", (mat) => duckweed(mat, surface, crowds[0], facts.most), `translate(${surface.x} ${surface.y}) scale(1 ${SLANT})`);
  beetles(pen, pond, animals(2));
  snails(pen, surface, animals(1));
  pen.group("rare", (layer) => {
    const places = [[pond.left + 0.2 * wide, surface.y], [pond.left + 0.86 * wide, surface.y], [surface.x, 0.55 * pond.front + 0.45 * pond.bed]];
    for (const [level, crowd] of crowds.entries()) if (crowd.count > 0 && crowd.count < RARE) magnified(layer, level, crowd, places[level][0], places[level][1] - 5);
  });
  return footer(pen, now.biomass, facts.names, facts.colours);
});

/** It fills the surface from the middle, so its area is its biomass. @type {(pen: Pen, surface: Surface, crowd: Crowd, most: number) => void} */
function duckweed(pen, { across, down }, { count, colour }, most) {
  const size = 1.8 * Math.sqrt((Math.PI * across * down) / SLANT / most);
  each(count, (index, scale) => {
    const [away, turn] = [Math.sqrt((index + 0.3) / most), GOLDEN_ANGLE * index];
    const [x, y] = [away * across * Math.cos(turn), (away * down * Math.sin(turn)) / SLANT];
    pen.sprite(DUCKWEED, { x, y, size: size * scale, angle: 360 * luck(index), colour: mixed(colour, "#c4e86a", 0.3 * luck(index, 1)) });
  });
}

/** They hang into the water, as widely as the duckweed has spread. @type {(pen: Pen, pond: Pond, surface: Surface, crowd: Crowd, most: number) => void} */
function roots(pen, { front, bed }, { x, across }, { count, colour }, most) {
  let path = "";
  each(24 * Math.sqrt(count / most), (index, scale) => {
    for (const side of [-1, 1]) {
      const length = scale ** 2 * (bed - front) * (0.07 + 0.12 * luck(index, side));
      const from = x + (side * across * (index + 0.2 + 0.6 * luck(side, index))) / 24;
      path += `M${from.toFixed(1)} ${front + 1}q${(0.25 * length).toFixed(1)} ${(length / 4).toFixed(1)} 0 ${(length / 2).toFixed(1)}t0 ${(length / 2).toFixed(1)}`;
    }
  });
  pen.path(path, { stroke: colour, width: 0.9, opacity: 0.6 });
}

/** They creep round the middle, where the duckweed is. @type {(pen: Pen, surface: Surface, animals: Animals) => void} */
function snails(pen, surface, { count, colour, size, eating, food, travel }) {
  /** @param {number} index */
  const place = (index) => {
    const away = 0.98 * Math.sqrt(1 - Math.exp(-(index + 2) / 42));
    const turn = GOLDEN_ANGLE * index + travel * (1.5 - 0.9 * away + 0.2 * luck(index, 4));
    return { x: surface.x + away * surface.across * Math.cos(turn), y: surface.y + away * surface.down * Math.sin(turn) - 0.2 * size, flip: Math.sin(turn) > 0 };
  };
  pen.group("snails", (layer) => each(count, (index, scale) => layer.sprite(SNAIL, { ...place(index), size: 0.88 * size * scale, colour })));
  pen.group("duckweed being eaten", (layer) => each(eating, (index, scale) => {
    const { x, y, flip } = place(index);
    layer.sprite(DUCKWEED, { x: x + (flip ? -0.58 : 0.58) * size * Math.sqrt(Math.min(count - index, 1)), y: y + 0.15 * size, size: 0.5 * size * scale, colour: food });
  }));
}

/** Each swims in a loop of its own, up to the surface and down again. @type {(pen: Pen, pond: Pond, animals: Animals) => void} */
function beetles(pen, { left, right, front, bed }, { count, colour, size, eating, food, travel }) {
  const [wide, deep] = [right - left - 1.8 * size, bed - front - 1.1 * size];
  /** @param {number} index */
  const place = (index) => {
    const home = spot(index, 3);
    const [across, down, way] = [0.05 + 0.04 * luck(index, 5), 0.13 + 0.12 * luck(index, 6), index % 2 ? 1 : -1];
    const turn = 2 * Math.PI * (luck(index, 7) + way * travel * (2 + luck(index, 8)));
    const x = (1 - 2 * across) * (home.x - 0.5) + across * Math.cos(turn);
    const y = down + (1 - 2 * down) * home.y + down * Math.sin(turn);
    const heading = Math.atan2(way * down * deep * Math.cos(turn), -way * across * wide * Math.sin(turn));
    // The pond narrows towards its bed.
    return { x: (left + right) / 2 + x * wide * (1 - 0.2 * y * y), y: front + 0.55 * size + y * deep, angle: (180 * heading) / Math.PI };
  };
  /** @type {(ReturnType<typeof place> & {size: number, colour: string})[]} */
  const poses = [];
  each(count, (index, scale) => poses.push({ ...place(index), size: size * scale, colour }));
  pen.path(poses.map((pose, index) => oars(pose, 10 * travel + luck(index, 9))).join(""), { stroke: mixed(colour, INK, 0.45), width: size / 17 });
  pen.group("beetles", (layer) => poses.forEach((pose) => layer.sprite(BEETLE, pose)));
  pen.group("snails being eaten", (layer) => each(eating, (index, scale) => {
    const { x, y, angle, size: whole } = poses[index];
    const [ahead, heading] = [0.66 * whole, (angle * Math.PI) / 180];
    layer.sprite(SNAIL, { x: x + ahead * Math.cos(heading), y: y + ahead * Math.sin(heading), size: 0.58 * size * scale, angle: angle + 90, colour: food });
  }));
}

/** @type {(pen: Pen, level: number, crowd: Crowd, x: number, y: number) => void} */
function magnified(pen, level, { count, colour }, x, y) {
  const opacity = clamp(Math.log10(RARE / count), 0, 1);
  pen.path(`M${x + 9} ${y + 9}l6 6`, { stroke: MUTED, width: 3.5, opacity });
  pen.path(oval(x, y, 12), { fill: PAPER, stroke: MUTED, width: 1.6, opacity: 0.9 * opacity });
  pen.sprite(SPRITES[level], { x, y, size: 14, colour, opacity });
  if (opacity > 0.5) pen.text("very rare", x, y + 27, { colour: MUTED });
}

/** The three species, from food to feeder, with their biomass. @type {(pen: Pen, biomass: number[], names: string[], colours: string[]) => string} */
function footer(pen, biomass, names, colours) {
  const column = Math.min(pen.width / 3, 170);
  const told = biomass.map((grams) => (grams ? `${number(grams, grams < 1e-3 ? 1 : 2)} g/m²` : "extinct"));
  for (const [level, name] of names.entries()) {
    const [x, y] = [pen.width / 2 + (level - 1) * column - 46, pen.height - FOOTER / 2];
    pen.sprite(SPRITES[level], { x: x + 8, y, size: 19, colour: biomass[level] ? colours[level] : GLASS });
    pen.text(name, x + 23, y - 1, { anchor: "start", bold: true });
    pen.text(told[level], x + 23, y + 13, { anchor: "start" });
  }
  return names.map((name, level) => `${name}: ${told[level]}`).join(". ");
}
