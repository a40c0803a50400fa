// The whole reef from above, with close-ups of the plot and of the reef outside it.

import { each, luck } from "../../ui/pictures/crowds.mjs";
import { GLASS, INK, MUTED, PAPER, SAND, WATER, mixed, oval } from "../../ui/pictures/pen.mjs";
import { picture } from "../../ui/pictures/picture.mjs";
import { TURN, amount, seabed, standing } from "./seabed.mjs";
import { CORAL, DISTANT_FISH, blade } from "./sprites.mjs";

/**
 * A place on the map, from its direction and the share of the reef that is nearer the middle.
 * @typedef {(angle: number, within: number) => {x: number, y: number}} Chart
 * @import {Pen} from "../../ui/pictures/pen.mjs"
 * @import {Moment} from "../../ui/pictures/picture.mjs"
 * @import {Box} from "./seabed.mjs"
 */

const GOLDEN_ANGLE = 2.39996;
const [TUFTS, CORALS] = [90, 13];
const [GAP, LINE] = [6, 18];
const [PLOT, OUTSIDE] = [0, 1];

/** @type {(width: number, height: number) => Chart} */
const chartOf = (width, height) => (angle, within) => {
  const shore = 1 + 0.035 * Math.sin(3 * angle + 1) + 0.025 * Math.sin(5 * angle) - 0.04 * Math.cos(4 * angle);
  const away = shore * Math.sqrt(within);
  return { x: width / 2 + (width / 2 - 9) * away * Math.cos(angle), y: height / 2 + (height / 2 - LINE - 6) * away * Math.sin(angle) };
};

/** @type {(chart: Chart, within: number) => string} */
function outline(chart, within) {
  const points = Array.from({ length: 60 }, (_, step) => chart((TURN * step) / 60, within));
  return `M${points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}z`;
}

/** @type {(pen: Pen, chart: Chart, moment: Moment, size: number) => void} */
function ground(pen, chart, { now, facts }, size) {
  const thick = [PLOT, OUTSIDE].map((patch) => Math.sqrt(now.algae[patch] / facts.thickest));
  const [inner, outer] = thick.map((share) => mixed(SAND, facts.algae_colour, 0.8 * share));
  pen.path(outline(chart, 1), { fill: facts.scale < 1 ? outer : inner, stroke: SAND, width: 5 });
  pen.path(outline(chart, facts.scale), { fill: inner });
  let tufts = "";
  for (let index = 0; index < TUFTS; index++) {
    const within = (0.94 * (index + 0.5)) / TUFTS;
    const { x, y } = chart(1 - GOLDEN_ANGLE * index, within);
    const tall = 1.7 * size * thick[within < facts.scale ? PLOT : OUTSIDE];
    if (tall > 0.5) for (const lean of [-0.5, 0, 0.5]) tufts += blade(x, y + tall / 2, tall * (1 - 0.5 * Math.abs(lean)), lean);
  }
  pen.path(tufts, { fill: mixed(facts.algae_colour, INK, 0.2), opacity: 0.8 });
  for (let index = 0; index < CORALS; index++) {
    const { x, y } = chart((TURN * (index + 0.7 * luck(index))) / CORALS, 1);
    pen.sprite(CORAL, { x, y: y + 6, size: size * (1 + 0.4 * luck(index, 1)), colour: mixed("#CC79A7", SAND, 0.3) });
  }
}

/**
 * Each fish keeps its rank from the middle outwards. So they all glide in as the plot's share of
 * them grows, and are spread evenly on either side of its edge.
 * @type {(pen: Pen, chart: Chart, moment: Moment, size: number) => void}
 */
function shoal(pen, chart, { now, facts }, size) {
  const { scale, on_map: count } = facts;
  const share = scale > 0 && scale < 1 ? now.share : scale;
  each(count, (index, part) => {
    const rank = (index + part ** 2 / 2) / count;
    const within = rank < share ? (scale * rank) / share : scale + ((1 - scale) * (rank - share)) / (1 - share);
    const angle = GOLDEN_ANGLE * index;
    // At rest a fish faces either way. It turns to face the way that the shoal is going.
    const rightwards = 2 * luck(index, 1) - 1 - 2 * now.arriving * Math.cos(angle);
    pen.sprite(DISTANT_FISH, { ...chart(angle, within), size: size * part, flip: rightwards < 0, colour: facts.fish_colour });
  });
}

/** @type {(pen: Pen, moment: Moment, width: number) => void} */
function map(pen, moment, width) {
  const { now, facts } = moment;
  const { height } = pen;
  const chart = chartOf(width, height);
  const size = Math.min(Math.sqrt(width * height) / 18, 16);
  pen.rect(0, 0, width, height, { fill: WATER }, 8);
  ground(pen, chart, moment, size);
  pen.group("plot", (marks) => {
    if (!facts.scale) return;
    // A plot too small to see is drawn as a dot.
    const speck = Math.sqrt(facts.scale) * width < 5;
    const from = chart(-0.5, facts.scale);
    marks.path(`M${from.x} ${from.y}L${width + GAP} ${height / 4}`, { stroke: INK, opacity: 0.7 });
    if (speck) marks.path(oval(width / 2, height / 2, 2.5), { fill: INK, stroke: PAPER });
    else marks.path(outline(chart, facts.scale), { stroke: INK, width: 1.5, dash: "5 4" });
  });
  pen.group("fish on the map", (fish) => shoal(fish, chart, moment, size));
  const held = facts.scale >= 0.01 && facts.scale < 1 && width > 255 ? `, with ${Math.round(100 * now.share)}% of the fish` : "";
  pen.text(`Reef: ${facts.reef}`, 7, 15, { anchor: "start", bold: true });
  pen.text(`Plot: ${facts.plot}${held}`, 7, height - 6, { anchor: "start", bold: true });
}

/** @type {(pen: Pen, frame: Box, moment: Moment, patch: number) => string} */
function closeUp(pen, { left, top, width, height }, moment, patch) {
  const { now, facts } = moment;
  const name = ["In the plot", "Outside"][patch];
  if (facts.scale === patch) {
    const told = ["There is no plot.", "The plot is the whole reef."][patch];
    pen.rect(left + 1, top + 1, width - 2, height - 2, { stroke: GLASS, dash: "2 4" }, 8);
    pen.text(told, left + width / 2, top + height / 2 + 4, { colour: MUTED });
    return told;
  }
  const floor = top + height - LINE;
  pen.rect(left, top, width, height, { fill: WATER }, 8);
  pen.path(`M${left} ${floor}h${width}v${LINE - 8}q0 8-8 8H${left + 8}q-8 0-8-8z`, { fill: SAND });
  seabed(pen, { left, top: top + 14, width, height: floor - top - 14 }, moment, patch, patch === PLOT && facts.fertilized);
  if (patch === PLOT) pen.rect(left + 0.75, top + 0.75, width - 1.5, height - 1.5, { stroke: INK, width: 1.5, dash: "5 4" }, 8);
  const algae = standing(now.algae[patch]);
  const [fish, growth, eaten] = ["fish", "growth", "eaten"].map((series) => amount(now[series][patch]));
  pen.text(name, left + 7, top + 15, { anchor: "start", bold: true });
  const wide = width > 230;
  const flows = wide ? [`Growth ${growth}, eaten ${eaten}`] : [`Growth ${growth}`, `Eaten ${eaten}`];
  flows.forEach((words, line) => pen.text(words, left + width - 7, top + 15 + 13 * line, { anchor: "end" }));
  pen.text(`Algae ${algae}`, left + 7, floor + 13, { anchor: "start", bold: wide });
  pen.text(`Fish density ${fish}`, left + width - 7, floor + 13, { anchor: "end", bold: wide });
  return `${name}: algae ${algae}, fish density ${fish}, growth ${growth}, eaten ${eaten}.`;
}

export default picture((pen, moment) => {
  const across = Math.round(Math.min(0.48 * pen.width, Math.max(pen.width - 200, 0.38 * pen.width)));
  const height = (pen.height - GAP) / 2;
  map(pen, moment, across);
  const told = [`A plot of ${moment.facts.plot} on a reef of ${moment.facts.reef}.`];
  for (const patch of [PLOT, OUTSIDE]) {
    const frame = { left: across + GAP, top: patch * (height + GAP), width: pen.width - across - GAP, height };
    pen.group(["in the plot", "outside"][patch], (part) => told.push(closeUp(part, frame, moment, patch)));
  }
  return told.join(" ");
});
