import { luck } from "../../ui/pictures/crowds.mjs";
import { GLASS, INK, MUTED, PAPER, SAND, mixed, oval } from "../../ui/pictures/pen.mjs";
import { picture } from "../../ui/pictures/picture.mjs";
import { clamp, number } from "../../ui/static/numbers.mjs";
import { YEAST } from "../organisms.mjs";

/** @import {Pen} from "../../ui/pictures/pen.mjs" */

// While nothing holds the yeast back, this share of its cells are buds.
const BUDDING = 0.8;
// A bud leaves its parent when it is this far grown.
const LEAVES = 0.8;
const CELL = 0.15; // the length of a cell, in radii of the circle

/**
 * Each cell's place in a circle of radius 1, and its parent. A parent is old enough to be fully
 * grown when its bud appears.
 * @param {number} count
 */
function family(count) {
  const cells = [{ x: 0, y: 0, parent: 0 }];
  /** @type {(place: {x: number, y: number}, among: {x: number, y: number}[]) => number[]} */
  const distances = (place, among) => among.map(({ x, y }) => Math.hypot(x - place.x, y - place.y));
  for (let index = 1; index < count; index++) {
    const reach = Math.min(0.3 + 0.11 * Math.sqrt(index), 0.9);
    const tries = Array.from({ length: 40 }, (_, attempt) => {
      const [away, angle] = [reach * Math.sqrt(luck(index, attempt)), 2 * Math.PI * luck(index, attempt, 1)];
      const place = { x: away * Math.cos(angle), y: away * Math.sin(angle) };
      return { ...place, clear: Math.min(...distances(place, cells)) };
    });
    const { x, y } = tries.reduce((best, each) => (each.clear > best.clear ? each : best));
    const elders = distances({ x, y }, cells.slice(0, Math.max(Math.floor(0.45 * index), 1)));
    cells.push({ x, y, parent: elders.indexOf(Math.min(...elders)) });
  }
  return cells;
}

/** @type {ReturnType<typeof family>} */
let cells = [];

/** @type {(pen: Pen, x: number, y: number, size: number, cloud: string) => void} */
function flask(pen, x, y, size, cloud) {
  pen.group("flask", (part) => {
    part.path("M-19-6L-36 36Q-39 46-29 46H29Q39 46 36 36L19-6z", { fill: cloud });
    part.path("M-12-50H12M-9-50V-30L-36 36Q-39 46-29 46H29Q39 46 36 36L9-30V-50", { stroke: GLASS, width: 2.2 });
    part.path("M-27 33L-15 3", { stroke: "#fff", width: 2.5, opacity: 0.5 });
    part.path("M-8-50V-55Q0-61 8-55V-50z", { fill: mixed(PAPER, INK, 0.15), stroke: GLASS });
    part.path(oval(8, 22, 5), { stroke: INK, width: 1.2 });
  }, `translate(${x} ${y}) scale(${size / 100})`);
}

export default picture((pen, { now, facts }) => {
  const { colour, most } = facts;
  if (cells.length < most) cells = family(most);
  const height = pen.height - 20;
  const size = Math.min(0.62 * height, 0.3 * pen.width);
  const radius = Math.min(height, pen.width - 0.8 * size - 16) / 2 - 3;
  const left = Math.max((pen.width - 2 * radius - size - 20) / 2, 0);
  const [flaskX, x, y] = [left + 0.4 * size + 2, pen.width - left - radius - 3, height / 2];
  const count = now.yeast / facts.per_cell;

  flask(pen, flaskX, y, size, mixed(SAND, colour, 0.85 * Math.sqrt(Math.min(count / most, 1))));
  const [dropX, dropY] = [flaskX + 0.08 * size, y + 0.22 * size];
  const towards = Math.atan2(dropY - y, dropX - x);
  const spread = Math.acos(Math.min(radius / Math.hypot(dropX - x, dropY - y), 1));
  const rays = [-1, 1].map((side) => `M${dropX} ${dropY + side * 0.05 * size}L${x + radius * Math.cos(towards - side * spread)} ${y + radius * Math.sin(towards - side * spread)}`);
  pen.path(rays.join(""), { stroke: MUTED, dash: "2 4" });
  pen.path(oval(x, y, radius), { fill: SAND, stroke: GLASS, width: 3 });

  // The youngest cells are all partly grown, so that their areas add up to the count.
  const buds = Math.max(BUDDING * (count - 1) * clamp(now.room, 0, 1), 1);
  pen.group("yeast", (crowd) => {
    cells.forEach((cell, index) => {
      const grown = clamp((count - index - 0.5) / buds + 0.5, 0, 1);
      if (grown < 0.002) return;
      const parent = cells[cell.parent];
      const [across, down] = [cell.x - parent.x, cell.y - parent.y];
      const [apart, scale] = [Math.hypot(across, down), Math.sqrt(grown)];
      const gone = clamp((grown - LEAVES) / (1 - LEAVES), 0, 1);
      const joined = apart && (0.43 * CELL * (1 + scale)) / apart;
      const along = joined + (1 - joined) * gone * gone * (3 - 2 * gone);
      // Once growth has stopped, what is left over is a small cell, and no longer a bud.
      const pale = index ? 0.45 * (1 - gone) * clamp(10 * now.room, 0, 1) : 0;
      crowd.sprite(YEAST, {
        x: x + radius * (parent.x + along * across),
        y: y + radius * (parent.y + along * down),
        size: radius * CELL * scale,
        angle: (180 / Math.PI) * Math.atan2(down, across),
        colour: pale > 0.01 ? mixed(colour, "#fff", pale) : colour,
      });
    });
  });
  const told = `${number(now.yeast)} units of yeast`;
  pen.text(told, x, y + radius + 18, { bold: true });
  return told;
});
