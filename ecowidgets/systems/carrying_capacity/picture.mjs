// Three layouts: a whole row, two wells with their numbers, and rows to compare.

import { GLASS, MUTED, PAPER, mixed } from "../../ui/pictures/pen.mjs";
import { picture } from "../../ui/pictures/picture.mjs";
import { clamp, number } from "../../ui/static/numbers.mjs";
import { crossing, largeWell, smallWell } from "./well.mjs";

/**
 * @typedef {{left: number, top: number, width: number, height: number}} Area
 * @import {Pen} from "../../ui/pictures/pen.mjs"
 * @import {Moment, Painter} from "../../ui/pictures/picture.mjs"
 */

const KINDS = ["Poor", "Rich"];
const LINE = 14;
const STRIP = 30; // the height of a whole row, under a close view of a part of it

/** @param {Moment} moment */
const lookOf = ({ facts }) => ({ colours: facts.colours, most: facts.most_cells });

/** @type {(moment: Moment, row: number, well: number) => {yeast: number, cells: number, food: number, supply: number}} */
function contents({ now, facts }, row, well) {
  const place = row * facts.supply[row].length + well;
  const yeast = Math.max(now.yeast[place], 0);
  return { yeast, cells: yeast / facts.per_cell, food: Math.max(now.food[place], 0), supply: facts.supply[row][well] / facts.richest };
}

/** One of the wells that are seen closely. @type {(moment: Moment, index: number) => ReturnType<typeof contents>} */
const closely = (moment, index) => contents(moment, moment.facts.close, moment.facts.first + index);

/** Below this, the solver's error could be all that there is. @param {number} value */
const amount = (value) => (value < 1e-9 ? "0" : number(value));

/**
 * Wells large enough to show their cells. Returns the middle of each.
 * @type {(pen: Pen, moment: Moment, area: Area, count: number) => number[]}
 */
function closeUp(pen, moment, { left, top, width, height }, count) {
  const { now, facts, time } = moment;
  const [pitch, reach] = [width / count, clamp(0.22 * height, 22, 44)];
  const glasses = Array.from({ length: count }, (_, index) => (
    { x: left + pitch * (index + 0.5), top: top + reach, width: Math.min(0.8 * pitch, 0.9 * height), height: height - reach - 2 }));
  glasses.forEach((glass, index) => pen.group("well", (part) => {
    const changes = { died: now.died[index] / facts.per_cell, drops: time / facts.days_per_drop + 0.3 };
    largeWell(part, glass, { ...closely(moment, index), ...changes }, lookOf(moment), reach, facts.first + index);
  }));
  glasses.slice(1).forEach((glass, index) => pen.group("carried", (part) => {
    const cells = closely(moment, index).cells + closely(moment, index + 1).cells;
    const yeast = { flow: now.flow[index] / facts.per_cell, carried: now.carried[index] / facts.per_cell, cells };
    crossing(part, glasses[index], glass, yeast, lookOf(moment), reach);
  }));
  return glasses.map(({ x }) => x);
}

/**
 * Every well of a row, with a frame round the `framed` that are also seen closely.
 * @type {(pen: Pen, moment: Moment, row: number, area: Area, framed: number) => void}
 */
function strip(pen, moment, row, { left, top, width, height }, framed) {
  const count = moment.facts.supply[row].length;
  const pitch = width / count;
  if (framed) pen.rect(left + pitch * moment.facts.first, top, pitch * framed, height + 2, { stroke: MUTED, dash: "3 2.5" }, 4);
  for (let well = 0; well < count; well++) {
    const glass = { x: left + pitch * (well + 0.5), top: top + 0.33 * height, width: Math.min(0.72 * pitch, 0.8 * height), height: 0.65 * height };
    smallWell(pen, glass, contents(moment, row, well), lookOf(moment));
  }
}

/** @type {(pen: Pen, moment: Moment, framed: number) => void} */
function stripBelow(pen, moment, framed) {
  const width = Math.min(pen.width - 76, 340);
  const left = (pen.width - width + 74) / 2;
  pen.text("Whole row", left - 5, pen.height - 8, { anchor: "end", colour: MUTED });
  strip(pen, moment, 0, { left, top: pen.height - STRIP, width, height: STRIP - 4 }, framed);
}

/** @param {Moment} moment */
const twoWellsTold = (moment) => `A poor well holds ${amount(closely(moment, 0).yeast)} units of yeast, and a rich well ${amount(closely(moment, 1).yeast)}.`;

/** @type {Painter} */
function wholeRow(pen, moment) {
  const count = clamp(2 * Math.floor(pen.width / 130), 2, moment.now.died.length);
  const partial = count < moment.facts.supply[0].length;
  const height = pen.height - 2 * LINE - 5 - (partial ? STRIP + 4 : 0);
  closeUp(pen, moment, { left: 0, top: 0, width: pen.width, height }, count).forEach((x, index) => {
    pen.text(`${KINDS[index % 2]} well`, x, height + LINE, { colour: MUTED });
    pen.text(amount(closely(moment, index).yeast), x, height + 2 * LINE, { bold: true });
  });
  if (partial) stripBelow(pen, moment, count);
  return twoWellsTold(moment);
}

/** @type {Painter} */
function twoWells(pen, moment) {
  const height = pen.height - STRIP - 8;
  const width = Math.min(pen.width - 180, 1.3 * height);
  const left = (pen.width - width) / 2;
  closeUp(pen, moment, { left, top: 0, width, height }, 2);
  const step = Math.min((height - LINE - 4) / 4, 40);
  KINDS.forEach((kind, index) => {
    const [x, anchor] = index ? [left + width + 2, /** @type {const} */ ("start")] : [left - 2, /** @type {const} */ ("end")];
    const { yeast, food } = closely(moment, index);
    const top = height - 4 * step - 4;
    pen.text(`${kind} well`, x, top, { anchor, bold: true });
    const numbers = { Yeast: yeast, "Births a day": moment.now.births[index], "Deaths a day": moment.now.deaths[index], "Food left": food };
    Object.entries(numbers).forEach(([label, value], place) => {
      const y = top + step * (place + 1);
      pen.text(label, x, y - 13, { anchor, colour: MUTED });
      pen.text(amount(value), x, y, { anchor });
    });
  });
  stripBelow(pen, moment, 2);
  return twoWellsTold(moment);
}

/** @type {(pen: Pen, moment: Moment, width: number) => void} */
function livesInTwoWells(pen, moment, width) {
  const height = pen.height - 3 * LINE - 6;
  const roomy = width > 215;
  closeUp(pen, moment, { left: 0, top: 0, width, height: roomy ? height : height - LINE }, 2).forEach((x, index) => {
    const { yeast } = closely(moment, index);
    const life = yeast < 1e-9 ? "–" : `${number(Number((yeast / moment.now.deaths[index]).toPrecision(2)))} days`;
    if (!roomy) pen.text(`${KINDS[index]} well`, x, height, { bold: true });
    pen.text(roomy ? `${KINDS[index]} well: ${amount(yeast)}` : amount(yeast), x, height + LINE, { bold: true });
    pen.text(life, x, height + 3 * LINE + 2);
  });
  pen.text("A cell lives for about", width / 2, height + 2 * LINE + 2, { colour: MUTED });
}

/** @type {Painter} */
function rowsCompared(pen, moment) {
  const { facts } = moment;
  const closeWidth = Math.min(0.42 * pen.width, pen.width - 200, 1.35 * pen.height);
  livesInTwoWells(pen, moment, closeWidth);
  const left = closeWidth + Math.max(0.035 * pen.width, 10);
  const width = pen.width - left - 2;
  const step = Math.min(pen.height / facts.rows.length, 84);
  const gap = clamp(0.25 * (step - 38), 1, 16);
  return facts.rows.map((/** @type {string} */ name, /** @type {number} */ row) => {
    const top = (pen.height - step * facts.rows.length + gap) / 2 + step * row;
    let total = 0;
    for (let well = 0; well < facts.supply[row].length; well++) total += contents(moment, row, well).yeast;
    const written = total < 1e-9 ? "0" : number(total, 4);
    pen.text(name, left, top + 9, { anchor: "start" });
    pen.text(width > 235 ? `Total ${written}` : written, left + width, top + 9, { anchor: "end", bold: true });
    const bar = step > 56 ? 7 : 4;
    const height = step - gap - bar - 18;
    strip(pen, moment, row, { left, top: top + 14, width, height }, row === facts.close ? 2 : 0);
    pen.rect(left, top + height + 17, width, bar, { fill: mixed(PAPER, GLASS, 0.25) }, 2);
    pen.rect(left, top + height + 17, (width * total) / facts.longest_bar, bar, { fill: facts.colours.yeast }, 2);
    return `${name}: ${written} units of yeast.`;
  }).join(" ");
}

/** @type {Record<string, Painter>} */
const VIEWS = { row: wholeRow, pair: twoWells, compare: rowsCompared };

export default picture((pen, moment) => VIEWS[moment.facts.view](pen, moment));
