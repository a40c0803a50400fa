// A piece of the sea floor from the side: its algae, their growth, and the fish that eat them.

import { each, luck, spot } from "../../ui/pictures/crowds.mjs";
import { INK, PAPER, mixed, oval } from "../../ui/pictures/pen.mjs";
import { number } from "../../ui/static/numbers.mjs";
import { FISH, SACK, blade } from "./sprites.mjs";

/**
 * The water above the floor.
 * @typedef {{left: number, top: number, width: number, height: number}} Box
 * @import {Pen} from "../../ui/pictures/pen.mjs"
 * @import {Moment} from "../../ui/pictures/picture.mjs"
 */

export const TURN = 2 * Math.PI;
const SACKING = "#8C6D31";
// How often a lone bubble rises through the water, while Play crosses the view.
const RISES = 0.8;
// A fish swims to and fro once in about so many nods.
const NODS_IN_A_LAP = 4;

/** Few enough digits to be read while it changes. @param {number} value */
export const amount = (value) => number(Number(value.toFixed(Math.abs(value) < 1 ? 2 : 1)));

/** Algae that are too thin to show may still grow back. @param {number} value */
export const standing = (value) => (value > 0 && value < 0.005 ? "near 0" : amount(value));

/** How tall the thickest algae are, so that they fit across a narrow box too. @param {Box} box */
const tallest = ({ width, height }) => Math.min(height, 2 * width);

/**
 * @param {Pen} pen
 * @param {Box} box
 * @param {Moment} moment
 * @param {number} patch its column in the series
 * @param {boolean} fertilized
 */
export function seabed(pen, box, moment, patch, fertilized) {
  const { now, facts } = moment;
  const tall = tallest(box) * Math.sqrt(now.algae[patch] / facts.thickest);
  algae(pen, box, tall, facts.algae_colour);
  bubbles(pen, box, tall, facts.per_growth * now.growth[patch], RISES * facts.per_growth * now.grown[patch]);
  pen.group("fertilizer", (sack) => {
    if (fertilized) sack.sprite(SACK, { x: box.left + 10, y: box.top + box.height + 3, size: 19, colour: SACKING });
  });
  pen.group("fish", (shoal) => fish(shoal, box, tall, moment, patch));
}

/** @type {(pen: Pen, box: Box, tall: number, colour: string) => void} */
function algae(pen, box, tall, colour) {
  const { left, top, width, height } = box;
  // The outer plants stand in from the edges, to leave room for their blades.
  const margin = Math.min(0.22 * tallest(box), 0.35 * width);
  const plants = Math.max(Math.round((width - 2 * margin) / (0.2 * tallest(box))), 1) + 1;
  const [back, front] = [[[0.8, -0.2], [0.72, 0.22]], [[1, 0.02]]].map((blades) => {
    let path = "";
    for (let plant = 0; plant < plants; plant++) {
      const x = left + margin + ((width - 2 * margin) * plant) / (plants - 1);
      const size = tall * (0.82 + 0.18 * luck(plant, 5));
      for (const [length, lean] of blades) path += blade(x, top + height + 1, size * length, lean + 0.1 * (luck(plant, 6) - 0.5));
    }
    return tall > 0.5 ? path : "";
  });
  const edge = { stroke: mixed(colour, INK, 0.35), width: 0.7 };
  pen.path(back, { fill: mixed(colour, "#000", 0.18), ...edge });
  pen.path(front, { fill: mixed(colour, "#fff", 0.12), ...edge });
}

/** @type {(pen: Pen, box: Box, tall: number, count: number, rises: number) => void} */
function bubbles(pen, { left, top, width, height }, tall, count, rises) {
  let path = "";
  each(count, (index, scale) => {
    const { x, y } = spot(index, 7);
    const risen = (y + rises) % 1;
    // It swells as it leaves the algae, and shrinks away at the top.
    const radius = 2.6 * scale * Math.min(1, 8 * risen, 8 * (1 - risen));
    path += oval(left + 8 + (width - 16) * x + 1.5 * Math.sin(9 * risen + index), top + (height - 0.5 * tall) * (1 - risen), radius);
  });
  pen.path(path, { fill: PAPER, stroke: mixed("#56B4E9", INK, 0.3), width: 0.9, opacity: 0.85 });
}

/** @type {(pen: Pen, box: Box, tall: number, moment: Moment, patch: number) => void} */
function fish(pen, { left, top, width, height }, tall, { now, facts }, patch) {
  const size = Math.min(Math.max(Math.sqrt(width * height) / 7, 16), 22);
  const reach = Math.min(0.06 * width, 10);
  const edge = size / 2 + reach;
  each(facts.per_density * now.fish[patch], (index, scale) => {
    // The golden ratio keeps a few fish well apart, even in a strip.
    const place = { x: (0.2 + 0.618034 * index) % 1, y: (0.1 + 0.414214 * index) % 1 };
    const swing = TURN * (luck(index, 1) + ((0.75 + 0.5 * luck(index, 2)) * now.nods[patch]) / NODS_IN_A_LAP);
    const nod = (0.5 - 0.5 * Math.cos(TURN * (luck(index, 4) + now.nods[patch]))) ** 2;
    const flip = Math.cos(swing) < 0;
    // They keep to the tops of the algae, and dip into them to bite.
    const level = height - size / 2 - 0.4 * tall - place.y * (0.7 * height - 0.4 * tall);
    pen.sprite(FISH, {
      x: left + edge + place.x * (width - 2 * edge) + reach * Math.sin(swing),
      y: top + Math.max(level, size / 2) + Math.min(Math.max(height - tall - level, 3), 12) * nod,
      size: size * scale,
      angle: (flip ? -42 : 42) * nod,
      flip,
      colour: facts.fish_colour,
    });
  });
}
