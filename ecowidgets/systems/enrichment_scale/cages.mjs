// The four treatments of a cage experiment, side by side on the sea floor.

import { GLASS, SAND, WATER } from "../../ui/pictures/pen.mjs";
import { picture } from "../../ui/pictures/picture.mjs";
import { number } from "../../ui/static/numbers.mjs";
import { seabed, standing } from "./seabed.mjs";

/**
 * @import {Pen} from "../../ui/pictures/pen.mjs"
 * @import {Box} from "./seabed.mjs"
 */

const [GAP, HEAD, FOOT] = [6, 22, 36];
const PAIRS = ["In a cage", "Open to fish"];
const TREATMENTS = ["Unfertilized", "Fertilized"];

/** @type {(pen: Pen, box: Box) => void} */
function cage(pen, { left, top, width, height }) {
  const [columns, rows] = [width, height].map((side) => Math.round(side / 11));
  let mesh = "";
  for (let wire = 1; wire < columns; wire++) mesh += `M${left + (width * wire) / columns} ${top}v${height}`;
  for (let wire = 1; wire < rows; wire++) mesh += `M${left} ${top + (height * wire) / rows}h${width}`;
  pen.path(mesh, { stroke: GLASS, width: 0.7, opacity: 0.55 });
  pen.rect(left, top, width, height, { stroke: GLASS, width: 2 }, 3);
}

export default picture((pen, moment) => {
  const { now, facts } = moment;
  const [half, floor] = [(pen.width - GAP) / 2, pen.height - FOOT];
  const told = PAIRS.map((name, pair) => {
    const start = pair * (half + GAP);
    pen.rect(start, 0, half, pen.height, { fill: WATER }, 8);
    pen.path(`M${start} ${floor}h${half}v${FOOT - 8}q0 8-8 8H${start + 8}q-8 0-8-8z`, { fill: SAND });
    const amounts = TREATMENTS.map((treatment, dosed) => {
      const patch = 2 * pair + dosed;
      const box = { left: start + 4 + dosed * (half / 2 - 2), top: HEAD, width: half / 2 - 6, height: floor - HEAD };
      const middle = box.left + box.width / 2;
      seabed(pen, box, moment, patch, dosed === 1 && facts.fertilized);
      if (pair === 0) cage(pen, box);
      else if (dosed) pen.path(`M${box.left - 2} ${HEAD}V${floor}`, { stroke: GLASS, dash: "2 5" });
      pen.text(standing(now.algae[patch]), middle, floor + 16, { bold: true });
      pen.text(treatment, middle, floor + 30);
      return `${treatment.toLowerCase()} ${standing(now.algae[patch])}`;
    });
    const rise = Number((now.algae[2 * pair + 1] - now.algae[2 * pair]).toFixed(1));
    pen.text(`${name} (${rise < 0 ? "" : "+"}${number(rise)})`, start + half / 2, 15, { bold: true });
    return `${name}, the algae are: ${amounts.join(", ")}.`;
  });
  return told.join(" ");
});
