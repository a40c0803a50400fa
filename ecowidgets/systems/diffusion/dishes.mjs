// A few patches, as round dishes. They go along the top from left to right, and back along the bottom.

import { luck } from "../../ui/pictures/crowds.mjs";
import { GLASS, INK, MUTED, PAPER, SAND, WATER, mixed, oval } from "../../ui/pictures/pen.mjs";
import { clamp, number } from "../../ui/static/numbers.mjs";
import { DUCKWEED } from "../organisms.mjs";
import { GOLDEN_ANGLE, carry, transferAt } from "./carrying.mjs";

/**
 * @import {Pen} from "../../ui/pictures/pen.mjs"
 * @import {Moment} from "../../ui/pictures/picture.mjs"
 * @import {Point} from "./carrying.mjs"
 */

const [HEADING, LINE] = [17, 14];
const [NEW, DYING] = ["#d3ec6b", "#a8681f"];
// Less than these, in g and in g a day, is put in words.
const [TRACE, SLIGHT] = [0.005, 1e-4];

/** @type {(pen: Pen, count: number) => {radius: number, lines: number, wide: boolean, centres: (Point & {above: boolean})[]}} */
function laidOut({ width, height }, count) {
  const across = count > 2 ? Math.ceil(count / 2) : count;
  const wide = width > 280 * across;
  const lines = !wide && height > 220 && width > 128 * across ? 2 : 1;
  const [top, bottom] = [HEADING + LINE * lines + 7, height - (count > 2 ? LINE * lines + 7 : 8)];
  // Rows that are staggered need no gap between them.
  const tallest = count > 2 ? (bottom - top - (count % 2 ? 0 : 26)) / 4 : (bottom - top) / 2;
  // Far enough apart, they can even overlap.
  const overlapping = (count % 2) * Math.min((bottom - top) / 3.5, (width - 16) / (2 + 4.5 * (across - 1)));
  const radius = Math.max(Math.min(tallest, (0.33 * width) / across), overlapping);
  const stride = Math.min((width - 2 * radius - 16) / (across - 1), wide ? 290 : Math.max(5.5 * radius, 150));
  const drop = count > 2 ? Math.min(bottom - top - 2 * radius, 3.2 * radius) : 0;
  const centres = Array.from({ length: count }, (_, patch) => {
    const above = patch < across;
    const column = above ? patch : count - 1 - patch + (count % 2) / 2;
    return { x: width / 2 + stride * (column - (across - 1) / 2), y: (top + bottom + (above ? -drop : drop)) / 2, above };
  });
  return { radius, lines, wide, centres };
}

/**
 * Growth adds plants in the middle, which push the rest outwards. Dying takes them from there.
 * @type {(pen: Pen, centre: Point, mat: {count: number, grown: number, crowding: number, spacing: number, colour: string}) => void}
 */
function cover(pen, { x, y }, { count, grown, crowding, spacing, colour }) {
  const [tint, strength] = [crowding > 1 ? DYING : NEW, clamp(25 * Math.abs(crowding - 1), 0, 1)];
  for (let plant = Math.floor(grown - count); plant < grown; plant++) {
    const [inner, outer] = [Math.max(grown - plant - 1, 0), Math.min(grown - plant, count)];
    const [rank, turn] = [(inner + outer) / 2, GOLDEN_ANGLE * plant];
    const away = 0.93 * spacing * Math.sqrt(rank);
    if (outer <= inner) continue;
    pen.sprite(DUCKWEED, {
      x: x + away * Math.cos(turn), y: y + away * Math.sin(turn), size: 2.2 * spacing * Math.sqrt(outer - inner),
      angle: 360 * luck(plant), colour: mixed(colour, tint, strength * clamp(1.3 - rank / 2.2, 0, 1)),
    });
  }
}

/** @param {number} rate */
function growing(rate) {
  const [size, way] = [Math.abs(rate), rate > 0 ? "growing" : "dying"];
  if (size < SLIGHT) return size < 1e-12 ? "not growing" : `hardly ${way}`;
  return `${way} ${number(size, size < 0.01 ? 1 : 2)} g/day`;
}

/** @param {number} grams */
const weight = (grams) => (grams > 0 && grams < TRACE ? "a trace" : `${number(grams, grams < 0.1 ? 1 : grams < 1 ? 2 : 3)} g`);

/** @type {(pen: Pen, moment: Moment) => {told: string, hurried: boolean}} */
export function dishes(pen, moment) {
  const { now, facts } = moment;
  const { radius, lines, wide, centres } = laidOut(pen, facts.capacity.length);
  const spacing = (0.9 * radius) / Math.sqrt(facts.most);
  /** @param {number} grams */
  const reach = (grams) => spacing * Math.sqrt(Math.max(grams, 0) / facts.plant);
  const links = Array.from({ length: facts.links }, (_, patch) => [patch, (patch + 1) % centres.length]);
  const routes = links.flatMap(([one, other]) => [[one, other], [other, one]]);

  const { lifted, landed } = transferAt(moment);
  const mats = [...now.cover];
  for (const [from, to] of routes) {
    mats[from] -= lifted * now.leaving[from];
    mats[to] += landed * now.leaving[from];
  }

  pen.rect(0, HEADING, pen.width, pen.height - HEADING, { fill: mixed(SAND, PAPER, 0.45) }, 8);
  const ways = links.map(([one, other]) => `M${centres[one].x} ${centres[one].y}L${centres[other].x} ${centres[other].y}`).join("");
  const channel = 0.8 * radius;
  pen.path(ways, facts.channels ? { stroke: GLASS, width: channel + 2 } : { stroke: GLASS, width: 1.5, dash: "1 5" });
  centres.forEach(({ x, y }, patch) => {
    pen.path(oval(x + 1.5, y + 3, radius + 1.5), { fill: "#000", opacity: 0.13 });
    pen.path(oval(x, y, radius), { fill: WATER, stroke: facts.rims[patch], width: 3 });
  });
  if (facts.channels) pen.path(ways, { stroke: WATER, width: channel });

  let hurried = now.growth.some((/** @type {number} */ rate) => Math.abs(rate) > facts.fastest);
  centres.forEach((centre, patch) => {
    const crowding = now.cover[patch] / facts.capacity[patch];
    pen.path(oval(centre.x, centre.y, reach(mats[patch])), { fill: facts.colour, opacity: 0.3 });
    pen.group(`patch ${patch + 1}`, (mat) =>
      cover(mat, centre, { count: mats[patch] / facts.plant, grown: now.grown[patch] / facts.plant, crowding, spacing, colour: facts.colour }));
    const capacity = oval(centre.x, centre.y, reach(facts.capacity[patch]));
    pen.path(capacity, { stroke: PAPER, width: 3, opacity: 0.7 });
    pen.path(capacity, { stroke: INK, width: 1.5, dash: "3 3.5" });
  });
  routes.forEach(([from, to], seed) => {
    const [one, other] = [centres[from], centres[to]];
    const length = Math.hypot(other.x - one.x, other.y - one.y);
    const [dx, dy] = [(other.x - one.x) / length, (other.y - one.y) / length];
    // Each direction keeps to its own side.
    const aside = (facts.interval ? 0.3 : 0.2) * radius;
    /** @type {(patch: number, sign: number) => Point} */
    const edge = (patch, sign) => {
      const along = sign * reach(now.cover[patch]);
      return { x: centres[patch].x + along * dx - aside * dy, y: centres[patch].y + along * dy + aside * dx };
    };
    const route = { from: edge(from, 1), to: edge(to, -1), grams: now.leaving[from], size: 2.2 * spacing, seed };
    pen.group(`from ${from + 1} to ${to + 1}`, (lane) => (hurried = carry(lane, route, moment) || hurried));
  });

  const told = centres.map(({ x, y, above }, patch) => {
    const [grams, growth] = [weight(now.biomass[patch]), growing(now.growth[patch])];
    const roomy = pen.width > 110 * Math.ceil(centres.length / 2);
    const name = `${roomy ? "Patch " : ""}${patch + 1}: ${grams}`;
    const margin = wide ? 125 : lines > 1 ? 66 : roomy ? 56 : 34;
    const [middle, line] = [clamp(x, margin, pen.width - margin), above ? y - radius - LINE * lines + 7 : y + radius + 16];
    pen.text(name, middle - (wide ? 120 : 0), line, { anchor: wide ? "start" : "middle", bold: true });
    if (wide) pen.text(growth, middle - 8, line, { anchor: "start", colour: MUTED });
    if (lines > 1) pen.text(growth, middle, line + LINE, { colour: MUTED });
    return `Patch ${patch + 1}: ${grams}, ${growth}.`;
  });
  return { told: told.join(" "), hurried };
}
