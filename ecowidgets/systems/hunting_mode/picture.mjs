// The old field: grass on the left, goldenrod on the right, and grasshoppers that hop between them.

import { each, luck, shuttle, spot } from "../../ui/pictures/crowds.mjs";
import { INK, PAPER, SAND, SKY, SOIL, mixed, oval } from "../../ui/pictures/pen.mjs";
import { picture } from "../../ui/pictures/picture.mjs";
import { clamp } from "../../ui/static/numbers.mjs";
import { amount } from "./amounts.mjs";
import { ACTIVE_HUNTER, AMBUSHER, GOLDENROD, GRASSHOPPER, LEAPING, TUFT } from "./sprites.mjs";

/**
 * @import {Pen, Pose, Sprite} from "../../ui/pictures/pen.mjs"
 * @import {Moment} from "../../ui/pictures/picture.mjs"
 * @typedef {{width: number, back: number, front: number, unit: number, cover: number[]}} Ground
 * @typedef {{x: number, y: number}} Place
 */

const [HEAD, FOOT] = [22, 38];
const GOLDEN = 0.6180339887;
// The part of a grasshopper's round trip that it spends in the air.
const FLIGHT = 0.09;

/**
 * The first few spots fall in lines, which are less plain to see across the field than up it.
 * @type {(index: number, seed: number) => Place}
 */
function home(index, seed) {
  const { x, y } = spot(index, seed);
  return { x: y, y: x };
}

/**
 * A place in the left patch (0) or the right one (1). What stands at the back is drawn smaller.
 * @type {(ground: Ground, patch: number, at: Place) => Place & {depth: number}}
 */
function placed({ width, back, front, unit }, patch, { x, y }) {
  const edge = 0.4 * unit;
  return { x: (patch * width) / 2 + edge + x * (width / 2 - 2 * edge), y: back + y * (front - back), depth: 0.82 + 0.18 * y };
}

/** @type {(pen: Pen, ground: Ground, colours: Record<string, string>) => void} */
function scenery(pen, { width, back, front }, colours) {
  const [horizon, floor] = [back - 8, front + 6];
  pen.rect(0, 0, width, floor, { fill: SKY });
  const rise = 0.5 * (horizon - HEAD);
  const hills = `M0 ${horizon}v${-0.5 * rise}q${0.17 * width} ${-0.9 * rise} ${0.38 * width} 0t${0.3 * width} ${-0.1 * rise}t${0.32 * width} ${-0.2 * rise}V${horizon}z`;
  pen.path(hills, { fill: mixed(SKY, INK, 0.06) });
  pen.rect(0, horizon, width / 2, floor - horizon, { fill: mixed(SAND, colours.plant_1, 0.07) });
  pen.rect(width / 2, horizon, width / 2, floor - horizon, { fill: SAND });
  pen.path(`M${width / 2} ${horizon + 2}V${floor}`, { stroke: SOIL, width: 1.5, dash: "2 5" });
  pen.rect(0, floor, width, pen.height - floor, { fill: mixed(SOIL, PAPER, 0.45) });
}

/** @type {(pen: Pen, ground: Ground, patch: number, sprite: Sprite, count: number, colour: string) => void} */
function stand(pen, ground, patch, sprite, count, colour) {
  /** @type {(Place & {depth: number, index: number, scale: number})[]} */
  const plants = [];
  each(count, (index, scale) => plants.push({ ...placed(ground, patch, home(index, 7 + patch)), index, scale }));
  for (const { x, y, depth, index, scale } of plants.sort((a, b) => a.y - b.y)) {
    const shade = mixed(colour, SAND, 1.5 * (1 - depth));
    pen.sprite(sprite, { x, y, colour: shade, size: ground.unit * depth * scale, angle: 14 * luck(index, patch) - 7, flip: luck(index, 5) < 0.5 });
  }
}

/**
 * An animal sits part of the way up the plants, or on the ground if there are none.
 * @type {(ground: Ground, patch: number, at: Place, height: number) => Place}
 */
function perch(ground, patch, at, height) {
  const { x, y } = placed(ground, patch, at);
  return { x, y: y - ground.unit * (0.15 + (height - 0.15) * ground.cover[patch]) };
}

/**
 * On a pale patch, which parts it from the leaves behind.
 * @type {(pen: Pen, sprite: Sprite, pose: Pose & {size: number}) => void}
 */
function animal(pen, sprite, pose) {
  pen.path(oval(pose.x, pose.y, 0.52 * pose.size, 0.42 * pose.size), { fill: PAPER, opacity: 0.55 * (pose.opacity ?? 1) ** 3 });
  pen.sprite(sprite, pose);
}

/** @type {(ground: Ground, moment: Moment) => (Place & {scale: number, back: boolean, stride: number})[]} */
function spidersOf(ground, { now, facts, time }) {
  /** @type {ReturnType<typeof spidersOf>} */
  const spiders = [];
  each(now.carnivore / facts.per_animal, (index, scale) => {
    const post = home(index, 21);
    const walked = 2 * luck(index, 1) + time * facts.pace * (5 + 3 * luck(index, 2));
    const { at, back } = shuttle(walked);
    const patch = facts.mode === "diet-only" ? index % 2 : 0;
    const place = facts.mode === "active" ? perch(ground, 0, { x: at, y: post.y }, 0.15) : perch(ground, patch, post, 0.8);
    spiders.push({ ...place, scale, back, stride: Math.floor(14 * walked) % 2 });
  });
  return spiders;
}

/**
 * Each one goes to and fro, and is on the grass for the model's share of its round trip.
 * @type {(pen: Pen, ground: Ground, moment: Moment) => void}
 */
function grasshoppers(pen, ground, { now, facts, time }) {
  each(now.herbivore / facts.per_animal, (index, scale) => {
    const { at, back } = shuttle(2 * GOLDEN * index + 0.3 + 4 * time * facts.pace);
    /** @param {number} share */
    const past = (share) => clamp((at - share) / Math.max(Math.min(FLIGHT, 2 * share, 2 - 2 * share), 1e-9) + 0.5, 0, 1);
    const away = past(now.diet_share);
    const hidden = Math.max(past(now.exposure) - away, 0);
    const [from, to] = [perch(ground, 0, home(index, 33), 0.45 - 0.35 * hidden), perch(ground, 1, home(index, 34), 0.45)];
    const y = from.y + away * (to.y - from.y);
    const arc = Math.min(1.6 * ground.unit, Math.min(from.y, to.y) - HEAD - 8);
    const flying = away > 0 && away < 1;
    animal(pen, flying ? LEAPING : GRASSHOPPER, {
      x: from.x + away * (to.x - from.x),
      y: y - 4 * away * (1 - away) * arc,
      colour: facts.colours.herbivore,
      size: 0.64 * ground.unit * scale,
      angle: flying ? 50 * (away - 0.5) : 0,
      flip: back,
      opacity: 1 - 0.6 * hidden,
    });
  });
}

/** @type {(pen: Pen, moment: Moment) => string} */
function numbers(pen, { now, facts, time }) {
  const { width, height } = pen;
  const { colours } = facts;
  /** @param {string} name */
  const of = (name) => amount(now[name], facts.trace, facts.lost_from[name], time);
  const active = facts.mode === "active";
  const animals = [`Spiders: ${of("carnivore")}`, `Grasshoppers: ${of("herbivore")}`];
  const plants = [`Grass: ${of("plant_1")}`, `Goldenrod: ${of("plant_2")}`];
  const icon = width < 370 ? 0 : 22;
  const second = width / 2;
  if (icon) {
    pen.sprite(active ? ACTIVE_HUNTER[0] : AMBUSHER, { x: 14, y: 12, size: 15, colour: colours.carnivore });
    pen.sprite(GRASSHOPPER, { x: second + 10, y: 13, size: 16, colour: colours.herbivore });
  }
  animals.forEach((words, side) => pen.text(words, (side ? second + 2 : 5) + icon, 16, { anchor: "start", bold: true }));
  plants.forEach((words, side) => pen.text(words, ((1 + 2 * side) * width) / 4, height - FOOT + 14, { bold: true }));

  const percent = Math.round(100 * now.diet_share);
  const [top, span] = [height - 19, width - 8];
  const shares = [`${percent}% of feeding time`, `${100 - percent}%`];
  pen.rect(4, top, span * now.diet_share - 1, 16, { fill: mixed(colours.plant_1, PAPER, 0.35) }, 4);
  pen.rect(5 + span * now.diet_share, top, span * (1 - now.diet_share) - 1, 16, { fill: mixed(colours.plant_2, PAPER, 0.35) }, 4);
  pen.text(shares[0], 9, top + 12, { anchor: "start" });
  pen.text(shares[1], width - 9, top + 12, { anchor: "end" });
  return `${[...plants, ...animals].join(". ")}. The grasshoppers spend ${percent}% of their feeding time on the grass.`;
}

export default picture((pen, moment) => {
  const { now, facts } = moment;
  const { colours } = facts;
  const front = pen.height - FOOT - 6;
  const unit = clamp(Math.sqrt(pen.width * (front - HEAD)) / 7.2, 24, 0.27 * (front - HEAD) + 2);
  const cover = [now.plant_1, now.plant_2].map((biomass) => biomass / (biomass + 2 * facts.per_plant));
  const ground = { width: pen.width, back: HEAD + 1.15 * unit, front, unit, cover };
  const spiders = spidersOf(ground, moment);
  const active = facts.mode === "active";

  scenery(pen, ground, colours);
  pen.group("grass", (plants) => stand(plants, ground, 0, TUFT, now.plant_1 / facts.per_plant, colours.plant_1));
  pen.group("goldenrod", (plants) => stand(plants, ground, 1, GOLDENROD, now.plant_2 / facts.per_plant, colours.plant_2));
  // A light haze over the plants lets the animals stand out.
  pen.rect(0, 0, pen.width, front + 6, { fill: PAPER, opacity: 0.2 });
  pen.group("fear", (glow) => {
    // Their areas add up to the fear times the spiders, which is what moves a grasshopper.
    for (const { x, y, scale } of active ? [] : spiders) glow.path(oval(x, y, 0.85 * unit * scale * Math.sqrt(facts.fear)), { fill: colours.carnivore, opacity: 0.26 });
  });
  pen.group("grasshoppers", (animals) => grasshoppers(animals, ground, moment));
  pen.group("spiders", (animals) => {
    for (const { x, y, scale, back, stride } of spiders) {
      animal(animals, active ? ACTIVE_HUNTER[stride] : AMBUSHER, { x, y, colour: colours.carnivore, size: 0.64 * unit * scale, flip: active && back });
    }
  });
  let told = "";
  pen.group("numbers", (words) => (told = numbers(words, moment)));
  return told;
});
