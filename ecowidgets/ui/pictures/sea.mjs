import { number } from "../static/numbers.mjs";
import { each, luck, spot } from "./crowds.mjs";
import { GLASS, INK, MUTED, PAPER, SAND, SKY, WATER, mixed, oval } from "./pen.mjs";
import { picture } from "./picture.mjs";

/** @import {Pen, Sprite} from "./pen.mjs" */

/** @type {Sprite} */
const COD = [
  ["dark", "M-6 0L-10.5-3.2Q-9.6 0-10.5 3.2zM1.5-3L3-5.2L5-3zM-2-2.6L-1-4.6L1-3zM-5.5-1.4L-4.6-3.4L-2.6-2.4zM-4.6 1.6L-3.6 3.6L-1 2.8z"],
  ["body", "M10 0.2C8-4 0-4.2-7.5-0.7V0.8C-1 4 7.5 4 10 0.2z"],
  ["light", "M8 1.4C5 3.3-1 2.9-5.5 1C-1 1.4 4 0.9 8 1.4z"],
  ["line", "M8 2.3l-0.3 1.5M5-1.6q-1 1.5 0 3", 0.5],
  ["eye", oval(7.3, -0.7, 0.75)],
];
const HULL = "#b5482a";
const ACROSS_THE_DECK = 4;
const MOST_ON_DECK = 24;

/** @type {(pen: Pen, x: number, y: number, scale: number) => void} */
function boat(pen, x, y, scale) {
  pen.group("boat", (part) => {
    part.path("M-58-10V-46L-80-34", { stroke: GLASS, width: 2.5 });
    part.path("M28-10V-32H54L58-10z", { fill: mixed(PAPER, INK, 0.06), stroke: GLASS, width: 1.5 });
    part.path("M33-27h8v8h-8zM45-27h6l1.5 8H45z", { fill: WATER, stroke: GLASS });
    part.path("M25-33H57M38-33V-44", { stroke: INK, width: 2 });
    part.path("M-64-10H48L76-15Q70 4 58 8H-56z", { fill: HULL, stroke: mixed(HULL, INK, 0.45) });
  }, `translate(${x} ${y}) scale(${scale})`);
}

export default picture((pen, { now, facts }) => {
  const { width, height } = pen;
  const { colour, fished, per_fish: perFish } = facts;
  const scale = Math.min(height / 270, width / 340, 1.15);
  const [surface, floor, size] = [62 * scale + 4, height - 22, 30 * scale];
  pen.rect(0, 0, width, surface + 4, { fill: SKY });
  pen.path(`M0 ${surface}${"q9-4 18 0t18 0".repeat(Math.ceil(width / 36))}V${height}H0z`, { fill: WATER });
  pen.path(`M0 ${floor}Q${width / 4} ${floor - 10} ${width / 2} ${floor}T${width} ${floor}V${height}H0z`, { fill: SAND });

  pen.group("fish", (shoal) => each(now.stock / perFish, (index, grown) => {
    const { x, y } = spot(index, 11);
    shoal.sprite(COD, {
      x: size / 2 + x * (width - size), y: surface + 20 * scale + y * (floor - surface - 32 * scale),
      size: size * grown, flip: luck(index) < 0.25, angle: 16 * (luck(index, 1) - 0.5), colour,
    });
  }, facts.most + 1));

  const [boatX, caught] = [width - 86 * scale, Math.max(now.catch, 0) / perFish];
  boat(pen, boatX, surface, scale);
  pen.group("catch", (deck) => each(caught, (index, grown) => {
    const [column, row] = [index % ACROSS_THE_DECK, Math.floor(index / ACROSS_THE_DECK)];
    deck.sprite(COD, { x: boatX + scale * (20 * column - 43 - 4 * (row % 2)), y: surface - scale * (14 + 8 * row), size: size * grown, angle: -14, colour });
  }, MOST_ON_DECK));
  pen.group("line", (line) => {
    if (!fished) return;
    const [x, top, bottom] = [boatX - 80 * scale, surface - 34 * scale, surface + 90 * scale];
    line.path(`M${x} ${top}V${bottom}q0 7 5 5`, { stroke: MUTED });
  });

  /** @type {(amount: number, unit?: string) => string} */
  const much = (amount, unit = "") => (amount && Math.abs(amount) < 1e-3 * perFish ? "almost none" : number(amount) + unit);
  const told = [`${facts.stock}: ${much(now.stock)}`, fished ? `Catch: ${much(now.catch, " a year")}` : "No fishing"];
  pen.text(told[0], 8, height - 6, { anchor: "start", bold: true });
  pen.text(told[1], 8, 17, { anchor: "start", bold: true });
  if (caught > MOST_ON_DECK) pen.text("(more than is drawn)", 8, 32, { anchor: "start" });
  return told.join(". ");
});
