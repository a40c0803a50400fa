// The food web at one moment. The grasshopper sits nearer the plant on which it feeds more.

import { INK, MUTED, PAPER, mixed, oval } from "../../ui/pictures/pen.mjs";
import { picture } from "../../ui/pictures/picture.mjs";
import { amount } from "./amounts.mjs";
import { ACTIVE_HUNTER, AMBUSHER, GOLDENROD, GRASSHOPPER, TUFT } from "./sprites.mjs";

/**
 * @import {Pen, Sprite} from "../../ui/pictures/pen.mjs"
 * @import {Moment} from "../../ui/pictures/picture.mjs"
 * @typedef {{x: number, y: number}} Place
 */

const SPACING = 13;

/**
 * From food to eater. Its dots have moved on by `travelled` pixels.
 * @type {(pen: Pen, from: Place, to: Place, share: number, travelled: number, colour: string, flowing: boolean) => void}
 */
function meal(pen, from, to, share, travelled, colour, flowing) {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const [across, down] = [(to.x - from.x) / length, (to.y - from.y) / length];
  /** @type {(along: number, aside: number) => [number, number]} */
  const at = (along, aside) => [from.x + across * along - down * aside, from.y + down * along + across * aside];
  const half = 0.5 + 5 * share;
  const neck = length - 5 - half;
  const corners = [at(0, half), at(neck, half), at(neck, half + 4), at(length, 0), at(neck, -half - 4), at(neck, -half), at(0, -half)];
  pen.path(`M${corners.map((corner) => corner.map((value) => value.toFixed(1))).join("L")}z`, { fill: mixed(colour, PAPER, flowing ? 0.4 : 0.72) });
  let dots = "";
  for (let along = travelled % SPACING; flowing && along < neck; along += SPACING) dots += oval(...at(along, 0), Math.min(2, along / 2, (neck - along) / 2));
  pen.path(dots, { fill: mixed(colour, INK, 0.45) });
}

/** @type {(pen: Pen, width: number, moment: Moment, which: number) => string} */
function web(pen, width, { now, facts, time }, which) {
  const { mode, title, lost_from: lostFrom } = facts.webs[which];
  const { colours } = facts;
  /** @param {string} name */
  const of = (name) => amount(now[name][which], facts.trace, lostFrom[name] ?? null, time);
  /** @param {string} name */
  const there = (name) => now[name][which] >= facts.trace;
  const share = now.diet_share[which];
  const soil = pen.height - 17;
  const floor = soil - (width < 260 ? 30 : 17);
  const unit = Math.min((floor - 18) / 4.1, width / 5);
  const reach = Math.min(0.29 * width, 2.6 * unit);
  const spider = { x: width / 2 - reach, y: 20 + 0.5 * unit };
  const hopper = { x: width / 2 + 0.5 * reach * (1 - 2 * share), y: 0.5 * (spider.y + floor - unit) + 3 };
  /** @type {(sprite: Sprite, name: string, place: Place, size: number) => void} */
  const organism = (sprite, name, place, size) =>
    pen.sprite(sprite, { ...place, size: size * now[`size_${name}`][which], colour: there(name) ? colours[name] : MUTED, opacity: there(name) ? 1 : 0.3 });

  pen.text(title, width / 2, 12, { bold: true });
  pen.rect(2, soil, width - 4, 17, { fill: mixed(colours.nutrient, PAPER, 0.7) }, 5);
  pen.text(`Shared nutrient: ${of("nutrient")}`, width / 2, soil + 13);
  meal(pen, { x: hopper.x - 0.45 * unit, y: hopper.y - 0.3 * unit }, { x: spider.x + 0.2 * unit, y: spider.y + 0.42 * unit },
    now.exposure[which], facts.pace * now.caught[which], colours.herbivore, there("herbivore") && there("carnivore"));
  organism(mode === "active" ? ACTIVE_HUNTER[0] : AMBUSHER, "carnivore", spider, 0.95 * unit);
  organism(GRASSHOPPER, "herbivore", hopper, 1.15 * unit);
  const told = [`Spiders: ${of("carnivore")}`, `Grasshoppers: ${of("herbivore")}`];
  pen.text(told[0], spider.x + 0.55 * unit, spider.y - 1, { anchor: "start" });
  const named = ["Grasshoppers:", of("herbivore")];
  const beside = hopper.x + 0.75 * unit;
  if (width - beside > 92) named.forEach((words, line) => pen.text(words, beside, hopper.y - 5 + 14 * line, { anchor: "start" }));
  // In a narrow web, the name rises clear of the antennae.
  else named.forEach((words, line) => pen.text(words, width - 4, hopper.y - 0.55 * unit + 14 * line, { anchor: "end" }));

  const percent = Math.round(100 * share);
  ["Grass", "Goldenrod"].forEach((label, side) => {
    const [name, outward] = [`plant_${side + 1}`, 2 * side - 1];
    const x = width / 2 + outward * reach;
    const from = { x: x - outward * 0.5 * unit, y: floor - 0.55 * unit };
    const to = { x: hopper.x + outward * 0.22 * unit, y: hopper.y + 0.4 * unit };
    meal(pen, from, to, side ? 1 - share : share, facts.pace * now[`eaten_${side + 1}`][which], colours[name], there(name) && there("herbivore"));
    organism(side ? GOLDENROD : TUFT, name, { x, y: floor }, 1.25 * unit);
    pen.text(`${side ? 100 - percent : percent}%`, from.x - outward * 11, floor - 0.55 * unit + 16, { bold: true });
    const lines = width < 260 ? [`${label}:`, of(name)] : [`${label}: ${of(name)}`];
    lines.forEach((words, line) => pen.text(words, x, floor + 13 * (line + 1)));
    told.push(`${label}: ${of(name)}`);
  });
  return `${title}. ${told.join(". ")}. ${percent}% of feeding time is on the grass.`;
}

export default picture((pen, moment) => {
  const { places, webs } = moment.facts;
  const width = pen.width / places;
  const told = webs.map((/** @type {unknown} */ _web, /** @type {number} */ which) => {
    let words = "";
    pen.group("web", (part) => (words = web(part, width, moment, which)), `translate(${which * width} 0)`);
    return words;
  });
  if (places > 1) pen.path(`M${width} 2V${pen.height - 22}`, { stroke: MUTED, opacity: 0.3 });
  if (webs.length < places) ["Choose an ambusher", "to see its web here"].forEach((words, line) => pen.text(words, 1.5 * width, pen.height / 2 + 15 * line, { colour: MUTED }));
  return told.join(" ");
});
