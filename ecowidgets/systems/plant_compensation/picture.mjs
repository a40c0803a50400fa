import { each, luck, shuttle, spot } from "../../ui/pictures/crowds.mjs";
import { MUTED, PAPER, SAND, SKY, SOIL, mixed, oval } from "../../ui/pictures/pen.mjs";
import { picture } from "../../ui/pictures/picture.mjs";
import { clamp, number } from "../../ui/static/numbers.mjs";
import { BRANCHES, ROOT_PIECES, WEEVIL, leaf } from "./anatomy.mjs";

/**
 * The trunk stands at `x` on the `ground`, and is drawn at `size` pixels to a unit of its anatomy.
 * @typedef {Moment & {x: number, ground: number, depth: number, unit: number, size: number}} View
 * @import {Moment} from "../../ui/pictures/picture.mjs"
 * @import {Pen} from "../../ui/pictures/pen.mjs"
 */

const [SUN, STARVED] = ["#F0C419", "#D9C53A"];
const LEAVES_TO_A_LAYER = 39;
const [MOST_SOIL_DOTS, MOST_RISING_DOTS] = [140, 100];

/** @param {number} share */
const percent = (share) => `${Math.round(100 * share)}%`;
/** A crown never catches all of the light, and a living one always catches some. @param {number} share */
const caught = (share) => (share > 0.995 ? "over 99%" : share > 0 && share < 0.005 ? "under 1%" : percent(share));
/** @param {number} kg */
const weight = (kg) => (kg > 0 && kg < 0.001 ? "under 1 g" : `${number(kg, kg < 0.1 ? 2 : 3)} kg`);

/** @type {(pen: Pen, view: View) => void} */
function habitat(pen, { now, facts, x, ground, depth, unit, size }) {
  pen.rect(0, 0, pen.width, ground, { fill: SKY });
  // Beams fall on the crown, and what it does not catch goes on to the ground.
  const [left, right, crown] = [x - 78 * unit, x + 78 * unit, ground - 104 * size];
  pen.path(`M${x - 30 * unit} 0H${x + 30 * unit}L${x + 60 * unit} ${crown}H${x - 60 * unit}z`, { fill: SUN, opacity: 0.26 });
  pen.path(`M${x - 60 * unit} ${crown}H${x + 60 * unit}L${right} ${ground}H${left}z`, { fill: SUN, opacity: 0.26 * (1 - now.light) });
  pen.path(oval(x, -16 * unit, 33 * unit, 26 * unit), { fill: SUN });
  pen.rect(0, ground, pen.width, depth, { fill: mixed(SOIL, PAPER, 0.25) });
  let sedge = "";
  for (let tuft = 0; tuft < pen.width / 26; tuft++) {
    const tall = unit * (5 + 5 * luck(tuft, 5));
    sedge += `M${Math.round(26 * (tuft + luck(tuft, 4)))} ${ground}l-3 ${-0.7 * tall}m3 ${0.7 * tall}l0 ${-tall}m0 ${tall}l4 ${-0.8 * tall}`;
  }
  pen.path(`${sedge}M0 ${ground}H${pen.width}`, { stroke: mixed(SOIL, "#6f8f3a", 0.55), width: 1.2 });
  pen.path(oval(x, ground, 78 * size, 3.5 * unit), { fill: "#000", opacity: 0.3 * now.light });
  let dots = "";
  each((MOST_SOIL_DOTS * now.soil) / facts.full.soil, (index, scale) => {
    const place = spot(index, 3);
    dots += oval(((place.x + 6 * now.flowed) % 1) * (pen.width + 8) - 4, ground + 6 + place.y * (depth - 10), 1.9 * scale);
  });
  pen.path(dots, { fill: nitrogenColour(facts) });
}

/** @param {Moment["facts"]} facts */
const nitrogenColour = (facts) => mixed(facts.colours.nitrogen, "#56B4E9", 0.3);

/** @type {(pen: Pen, view: View) => void} */
function roots(pen, { now, facts, x, ground, depth, unit }) {
  const paths = ["", ""];
  each((ROOT_PIECES.length * now.roots) / facts.full.roots, (index, scale) => {
    const { from, to, main } = ROOT_PIECES[index];
    const [across, down, grown] = [150 * unit, depth, scale ** 2];
    paths[Number(main < 0)] += `M${(x + across * from[0]).toFixed(1)} ${(ground + down * from[1]).toFixed(1)}l${(grown * across * (to[0] - from[0])).toFixed(1)} ${(grown * down * (to[1] - from[1])).toFixed(1)}`;
  });
  const edge = mixed(facts.colours.roots, "#000", 0.35);
  for (const [stroke, extra] of /** @type {const} */ ([[edge, 1.1], [facts.colours.roots, 0]])) {
    pen.path(paths[1], { stroke, width: 0.8 * unit + extra });
    pen.path(paths[0], { stroke, width: 1.9 * unit + extra });
  }
}

/** The trunk's cross-section is in proportion to the wood. @type {(pen: Pen, view: View) => void} */
function wood(pen, { now, facts }) {
  const half = 0.8 + 12 * Math.sqrt(now.wood / facts.full.wood);
  const colour = facts.colours.wood;
  const limbs = BRANCHES.map(([fork, [x, y]]) => `M0 ${fork + 8}Q${0.7 * x} ${0.55 * fork + 0.45 * y} ${x} ${y}`).join("");
  if (!now.wood) return pen.path(`M0 0V-96${limbs}`, { stroke: MUTED, width: 1.2, dash: "2 4", opacity: 0.7 });
  pen.path(limbs, { stroke: colour, width: 0.7 + 0.24 * half });
  const trunk = `M${-1.5 * half} 1Q${-half} -4 ${-0.9 * half} -24Q${-0.7 * half} -70 -.6 -104h1.2Q${0.7 * half} -70 ${0.9 * half} -24Q${half} -4 ${1.5 * half} 1z`;
  pen.path(trunk, { fill: mixed(colour, "#f3e6c8", 0.3), stroke: colour, width: 1.2 });
  const peels = [[-0.5, -8], [0.4, -18], [-0.25, -32], [0.35, -44], [-0.15, -58]].map(([side, y]) => `M${side * half} ${y}q1.2 -5 0 -10`);
  pen.path(peels.join(""), { stroke: "#f3e6c8", width: 0.2 * half, opacity: 0.8 });
}

/** Each layer is darkened by the leaves in front of it. @type {(pen: Pen, view: View) => void} */
function crown(pen, { now, facts, unit, size }) {
  const green = mixed(STARVED, facts.colours.leaves, clamp((now.working - 0.19) / 0.18, 0, 1));
  const eaten = now.defoliation / (now.defoliation + facts.shedding);
  /** @type {string[]} */
  const layers = [];
  each(now.leaves / facts.per_leaf, (index, scale) => {
    const layer = Math.floor(index / LEAVES_TO_A_LAYER);
    layers[layer] = (layers[layer] ?? "") + leaf(index, (scale * unit) / size, luck(index, 2) < eaten);
  }, Infinity);
  for (let layer = layers.length - 1; layer >= 0; layer--) {
    const shade = 1 - Math.exp(-facts.shading * facts.per_leaf * LEAVES_TO_A_LAYER * layer);
    const fill = mixed(green, "#06281c", 0.3 * shade);
    pen.path(layers[layer], { fill, stroke: mixed(fill, "#06281c", 0.45), width: 0.5 });
  }
}

/** Nitrogen that the roots have taken up, on its way to the leaves. @type {(pen: Pen, view: View) => void} */
function sap(pen, { now, facts }) {
  let dots = "";
  // The dots' number and speed each follow the square root of uptake, so their flow follows uptake.
  each(MOST_RISING_DOTS * Math.sqrt(now.uptake / facts.full.uptake), (index, scale) => {
    const along = (0.618 * index + 18 * now.risen) % 1;
    const [fork, [x, y]] = BRANCHES[index % BRANCHES.length];
    const out = Math.max(2 * along - 1, 0);
    const [bend, tip] = [2 * out * (1 - out), out ** 2];
    const up = out ? (1 - out) ** 2 * (fork + 8) + bend * (0.55 * fork + 0.45 * y) + tip * y : 2 * along * (fork + 8);
    dots += oval((0.7 * bend + tip) * x + 8 * (1 - along) * (luck(index, 6) - 0.5), up, 2.1 * scale * Math.min(1, 12 * along, 12 * (1 - along)));
  });
  pen.path(dots, { fill: nitrogenColour(facts), stroke: "#fff", width: 0.5 });
}

/** They walk and nod as they eat. @type {(pen: Pen, view: View) => void} */
function insects(pen, { now, facts, unit, size }) {
  if (!now.leaves) return;
  each(now.defoliation / facts.per_insect, (index, scale) => {
    const [[x, y], crowded] = [BRANCHES[index % BRANCHES.length][1], Math.floor(index / BRANCHES.length)];
    const { at, back } = shuttle(16 * now.chewed + 2 * luck(index, 7));
    pen.sprite(WEEVIL, {
      x: 0.9 * x - 8 * crowded + 14 * (at - 0.5),
      y: y + 13 + 12 * crowded,
      size: (18 * scale * unit) / size,
      angle: 9 * Math.sin(350 * now.chewed + 9 * luck(index, 9)),
      flip: back,
      colour: facts.colours.insects,
    });
  });
}

/**
 * Three arrows share out the growth. Each is as thick as the carbon that it carries.
 * @type {(pen: Pen, view: View, shares: Record<string, number>) => void}
 */
function growth(pen, { now, facts, x, ground, depth, unit, size }, shares) {
  const source = Math.min(x + Math.max(175 * unit, 165), pen.width - 42);
  const level = ground - 34 * unit;
  const ends = { leaves: [x + 84 * size, ground - 98 * size], wood: [x + 22 * size, level], roots: [x + 72 * size, ground + 0.42 * depth] };
  for (const [organ, [tip, y]] of now.leaves ? Object.entries(ends) : []) {
    const [colour, thick] = [facts.colours[organ], (64 * unit * shares[organ] * now.growth) / facts.full.growth];
    const [barb, neck] = [3.5 + 0.7 * thick, tip + 6 + 0.35 * thick];
    const turn = Math.min(Math.abs(y - level), source - neck, 30 * unit);
    const way = `M${source} ${level}V${y + Math.sign(level - y) * turn}Q${source} ${y} ${source - turn} ${y}H${neck + thick / 2}`;
    const opacity = now.growth * shares[organ] > 0 ? 1 : 0;
    pen.path(way, { stroke: colour, width: Math.max(thick, 0.4), opacity });
    pen.path(`M${tip} ${y}L${neck + thick / 2} ${y - barb}v${2 * barb}z`, { fill: colour, opacity });
    // A gap that grows at the start of the dashes carries them along.
    pen.path(way, { stroke: "#fff", width: Math.min(0.45 * thick, 4), dash: `0 ${((900 * now.grown) % 12).toFixed(1)}${" 0 12".repeat(24)}`, opacity: 0.85 * opacity });
    if (organ === "wood") {
      const middle = Math.min((tip + source - 36) / 2 + 8, source - 64);
      pen.text(percent(shares.wood), middle, y - thick / 2 - 4);
      pen.text("to wood", middle, y + thick / 2 + 13);
    } else {
      const baseline = organ === "leaves" ? y - thick / 2 - 7 : Math.min(y + thick / 2 + 15, pen.height - 4);
      pen.text(`${percent(shares[organ])} to ${organ}`, Math.min(source + 38, pen.width - 3), baseline, { anchor: "end" });
    }
  }
  pen.rect(source - 36, level - 24, 74, 46, { fill: SAND, stroke: MUTED, width: 0.8 }, 9);
  pen.text("Growth", source + 1, level - 10);
  pen.text(weight(now.growth), source + 1, level + 3.5, { bold: true });
  pen.text("a year", source + 1, level + 16);
}

/** @type {(pen: Pen, view: View) => void} */
function amounts(pen, { now, x, ground, depth, unit }) {
  const left = Math.max(x - Math.max(175 * unit, 165), 6);
  /** @type {(name: string, value: string, y: number) => void} */
  const told = (name, value, y) => {
    pen.text(name, left, y, { anchor: "start" });
    pen.text(value, left, y + 14, { anchor: "start", bold: true });
  };
  told("Light caught", caught(now.light), 15);
  told("Leaves", weight(now.leaves), 0.5 * (ground - 10));
  told("Wood", weight(now.wood), ground - 24);
  told("Roots", weight(now.roots), ground + 0.5 * depth - 2);
  const right = Math.min(x + Math.max(175 * unit, 165) + 38, pen.width - 4);
  pen.text("Nitrogen stored", right, 15, { anchor: "end" });
  pen.text(now.stored > 0 && now.stored < 1e-5 ? "under 0.01 g" : `${number(1000 * now.stored)} g`, right, 29, { anchor: "end", bold: true });
}

export default picture((pen, moment) => {
  const { now, facts } = moment;
  const ground = Math.round(0.755 * pen.height);
  const unit = Math.min(ground / 182, pen.width / 385);
  // A young tree, with little wood, is shorter.
  const size = unit * (now.wood ? 1 - 0.4 / (1 + now.wood / 12) : 1);
  const view = { ...moment, x: pen.width / 2 - 26 * unit, ground, depth: pen.height - ground, unit, size };
  const shares = { leaves: now.to_leaves, wood: facts.to_wood, roots: Math.max(1 - now.to_leaves - facts.to_wood, 0) };
  habitat(pen, view);
  roots(pen, view);
  for (const part of [wood, sap, crown, insects]) {
    pen.group(part.name, (inner) => part(inner, view), `translate(${view.x} ${ground}) scale(${size.toFixed(4)})`);
  }
  growth(pen, view, shares);
  amounts(pen, view);
  if (!now.leaves) pen.text("The tree is dead", view.x, ground - 60 * unit, { bold: true });
  const held = `${weight(now.leaves)} of carbon in leaves, ${weight(now.wood)} in wood and ${weight(now.roots)} in roots`;
  return now.leaves
    ? `A tree with ${held}. It catches ${caught(now.light)} of the light, grows by ${weight(now.growth)} a year, and sends ${percent(shares.leaves)} of that to leaves.`
    : `A dead tree, with ${held}.`;
});
