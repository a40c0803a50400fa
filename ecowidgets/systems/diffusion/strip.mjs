// A strip, or many patches, as one long trough. Duckweed covers it from the near side.

import { each, luck } from "../../ui/pictures/crowds.mjs";
import { GLASS, INK, MUTED, PAPER, WATER } from "../../ui/pictures/pen.mjs";
import { DUCKWEED } from "../organisms.mjs";
import { carry } from "./carrying.mjs";

/**
 * @import {Pen} from "../../ui/pictures/pen.mjs"
 * @import {Moment} from "../../ui/pictures/picture.mjs"
 */

/** @type {(pen: Pen, moment: Moment) => {told: string, hurried: boolean}} */
export function strip(pen, moment) {
  const { now, facts } = moment;
  const [left, right, top, bottom] = [2, pen.width - 2, 19, pen.height - 18];
  const [wide, high] = [(right - left) / now.cover.length, (bottom - top) / (facts.rows + 2.2)];
  const size = Math.min(1.25 * Math.sqrt(wide * high), 1.35 * high);
  /** @param {number} column */
  const x = (column) => left + (column + 0.5) * wide;
  /** @param {number} grams */
  const y = (grams) => bottom - (high * facts.rows * grams) / facts.full;
  /** @param {number[]} values */
  const edge = (values) => `M${left} ${y(values[0])}${values.map((grams, column) => `L${x(column)} ${y(grams)}`).join("")}H${right}`;

  pen.rect(left, top, right - left, bottom - top, { fill: WATER, stroke: GLASS, width: 2 }, 6);
  pen.path(`M${left} ${y(facts.full)}H${right}`, { stroke: GLASS, opacity: 0.6 });
  pen.path(`${edge(now.cover)}V${bottom}H${left}Z`, { fill: facts.colour, opacity: 0.3 });
  now.cover.forEach((/** @type {number} */ grams, /** @type {number} */ column) =>
    pen.group(`column ${column + 1}`, (plants) =>
      each((facts.rows * grams) / facts.full, (row, scale) =>
        plants.sprite(DUCKWEED, {
          x: x(column) + 0.5 * wide * (luck(column, row, 1) - 0.5), y: bottom - high * (row + scale ** 2 / 2),
          size: size * scale, angle: 360 * luck(column, row), colour: facts.colour,
        }))));
  pen.path(edge(facts.capacity), { stroke: PAPER, width: 3.5, opacity: 0.7 });
  pen.path(edge(facts.capacity), { stroke: INK, width: 1.5, dash: "4 4" });

  let hurried = false;
  facts.cuts.forEach((/** @type {number} */ cut, /** @type {number} */ seed) => {
    const reach = (Math.sign(now.net[seed]) * (right - left)) / (facts.cuts.length - 1) / 2;
    const [from, to] = [-reach, reach].map((along) => ({ x: left + cut * (right - left) + along, y: top + 1.1 * high }));
    const [tip, back] = [left + cut * (right - left), -4 * Math.sign(reach)];
    const moving = Math.abs(now.net[seed]) > 1e-6 * facts.plant;
    pen.path(`M${tip + back} ${y(facts.full) - 4}L${tip - back} ${y(facts.full)}L${tip + back} ${y(facts.full) + 4}`, { stroke: MUTED, width: 2, opacity: Number(moving) });
    const route = { from, to, grams: Math.abs(now.net[seed]), size, seed };
    pen.group(`flow ${seed}`, (lane) => (hurried = carry(lane, route, moment) || hurried));
  });
  pen.text(facts.ends[0], left, pen.height - 3, { anchor: "start", colour: MUTED });
  pen.text(facts.ends[1], right, pen.height - 3, { anchor: "end", colour: MUTED });
  const fullest = (now.cover.indexOf(Math.max(...now.cover)) + 0.5) / now.cover.length;
  return { told: `The duckweed is thickest ${Math.round(100 * fullest)}% of the way along.`, hurried };
}
