// The trees of one plot in one year. There may be two thousand, so those of one species in one
// row share their paths.

import { luck } from "../../ui/pictures/crowds.mjs";
import { INK, PAPER, SKY, mixed, oval } from "../../ui/pictures/pen.mjs";
import { clamp } from "../../ui/static/numbers.mjs";
import { FINE, HABITS, WEEVIL, leaves, trunk } from "./trees.mjs";

/**
 * `far` and `near` are the y of the ground's two edges, and `scale` is in pixels to a metre.
 * @typedef {{width: number, far: number, near: number, scale: number}} Ground
 * @typedef {{cohorts: Float32Array, sizes: Float32Array, lastYears: Float32Array}} Lives
 * @typedef {{kind: number, born: number, diameter: number, height: number, stressed: boolean, lastYears: Float32Array}} Cohort
 * @typedef {Record<"twigs" | "saplings" | "trunks" | "shaded" | "crowns" | "lit" | "stressed", string>} Paths
 * @import {Pen} from "../../ui/pictures/pen.mjs"
 */

const ROWS = 6;
// Years that a crown takes to open, a dead tree to fade, and the insects to land. None is sudden,
// because Play shows many years in a second.
const [OPENING, FADING, LANDING] = [4, 7, 10];
const DETAILED = 3; // metres, from which a crown has light and shade
const SMALL = 14 * FINE; // a crown of less height than this has a simpler outline, and no light or shade
const WEEVIL_COLOUR = "#7a4a26";

/**
 * The cohorts that are alive or still fading. The tables are described in lives.py.
 * @param {Lives} lives
 * @param {number} year
 * @returns {Generator<Cohort>}
 */
function* cohortsIn({ cohorts, sizes, lastYears }, year) {
  for (let at = 0; at < cohorts.length; at += 4) {
    const [born, sizesEnd, stemsEnd] = [cohorts[at + 1], 4 * cohorts[at + 2], cohorts[at + 3]];
    if (born > year || lastYears[stemsEnd - 1] + FADING < year) continue;
    let row = at ? 4 * cohorts[at - 2] : 0;
    while (row + 4 < sizesEnd && sizes[row + 4] <= year) row += 4;
    const next = Math.min(row + 4, sizesEnd - 4);
    const share = next > row ? (year - sizes[row]) / (sizes[next] - sizes[row]) : 0;
    const [diameter, height] = [1, 2].map((column) => sizes[row + column] * (1 - share) + sizes[next + column] * share);
    yield { kind: cohorts[at], born, diameter, height, stressed: sizes[row + 3] > 0, lastYears: lastYears.subarray(at ? cohorts[at - 1] : 0, stemsEnd) };
  }
}

/**
 * @param {Cohort} cohort
 * @param {number} year
 * @param {{width: number, scale: number}} ground in fine units
 */
function shapesOf({ kind, born, diameter, height }, year, { width, scale }) {
  const { crown, small, lit, depth, spread, flare } = HABITS[kind];
  const top = height * scale;
  const bottom = top * (1 - depth);
  // The plot is stretched to the picture's width, and the trees widen with it.
  const stretch = clamp(width / scale / 36, 1, 1.5);
  const half = stretch * top * spread * Math.min((year - born + 1) / OPENING, 1);
  const detail = clamp(Math.min((height - DETAILED) / 2, (2 * (top - bottom - SMALL)) / SMALL), 0, 1);
  return {
    top,
    half,
    shadow: detail ? `m${Math.round(-0.7 * half)} 0q${Math.round(half)} ${Math.round(-0.3 * half)} ${Math.round(2 * half)} 0q${Math.round(-half)} ${Math.round(0.3 * half)} ${Math.round(-2 * half)} 0` : "",
    trunk: trunk(0.7 * FINE + 0.012 * stretch * diameter * scale, top, flare),
    whole: leaves(top - bottom < SMALL ? small : crown, half, bottom, top),
    // The crown is drawn a little smaller over its own shade, which leaves a rim.
    inner: detail ? `m${-Math.round(0.07 * detail * half)} 0${leaves(crown, half * (1 - 0.13 * detail), bottom + 0.04 * detail * top, top)}` : "",
    lit: detail ? leaves(lit, half * detail, bottom, top) : "",
  };
}

/**
 * @param {Lives} lives
 * @param {number} year
 * @param {Ground} ground
 */
function arranged(lives, year, ground) {
  const [width, far, near, scale] = [ground.width, ground.far, ground.near, ground.scale].map((length) => FINE * length);
  const rows = Array.from({ length: ROWS }, () => ({ living: /** @type {Paths[]} */ ([]), dead: Array(FADING).fill("") }));
  const perches = [];
  let shadows = "";
  for (const cohort of cohortsIn(lives, year)) {
    const { kind, born, height, stressed, lastYears } = cohort;
    const shapes = shapesOf(cohort, year, { width, scale });
    // The last to die is stem 0, so a stem stands in the same place with and without insects.
    for (let stem = 0; stem < lastYears.length; stem++) {
      const deadFor = year - lastYears[lastYears.length - 1 - stem];
      if (deadFor > FADING) break;
      const nearness = luck(kind, born, stem, 1);
      const x = Math.round(clamp(width * (0.03 + 0.94 * luck(kind, born, stem)), shapes.half, width - shapes.half));
      const y = Math.round(far + (near - far) * nearness);
      const [row, foot] = [rows[Math.floor(nearness * ROWS)], `M${x} ${y}`];
      if (deadFor > 0) {
        row.dead[deadFor - 1] += foot + shapes.trunk + foot + shapes.whole;
        continue;
      }
      const paths = (row.living[kind] ??= { twigs: "", saplings: "", trunks: "", shaded: "", crowns: "", lit: "", stressed: "" });
      paths[shapes.inner ? "trunks" : "twigs"] += foot + shapes.trunk;
      if (stressed) paths.stressed += foot + shapes.whole;
      // Two tones tell saplings apart. An outline would too, but is slow to paint.
      else if (!shapes.inner) paths[(stem + born) % 2 ? "saplings" : "crowns"] += foot + shapes.whole;
      else {
        paths.shaded += foot + shapes.whole;
        paths.crowns += foot + shapes.inner;
        paths.lit += foot + shapes.lit;
      }
      if (shapes.inner) shadows += foot + shapes.shadow;
      // Only long-lived stems carry a weevil, or the weevils would flicker.
      if (!kind && !stem && lastYears[lastYears.length - 1] - born > 40 && (luck(born, 2) < 0.22 || height > 8)) {
        perches.push({ x: x / FINE, y: (y - shapes.top * (0.7 + 0.2 * luck(born, 3))) / FINE, born });
      }
    }
  }
  return { rows, shadows, perches };
}

/** @type {WeakMap<Float32Array, {asked: string, answer: ReturnType<typeof arranged>}>} */
const latest = new WeakMap();

/**
 * Play shows each year for several frames.
 * @type {typeof arranged}
 */
function remembered(lives, year, ground) {
  const asked = JSON.stringify([year, ground]);
  let kept = latest.get(lives.cohorts);
  if (kept?.asked !== asked) latest.set(lives.cohorts, (kept = { asked, answer: arranged(lives, year, ground) }));
  return kept.answer;
}

/**
 * @param {Pen} pen
 * @param {Paths} paths
 * @param {number} kind
 * @param {string} colour
 * @param {number} haze how far away they are
 */
function drawSpecies(pen, paths, kind, colour, haze) {
  const [leaf, bark] = [colour, HABITS[kind].bark].map((each) => mixed(each, SKY, haze));
  pen.path(paths.trunks, { fill: bark, stroke: kind ? "none" : mixed(bark, "#000", 0.35), width: 0.5 * FINE });
  pen.path(paths.twigs, { fill: bark });
  pen.path(paths.shaded, { fill: mixed(leaf, "#000", 0.28) });
  pen.path(paths.crowns, { fill: leaf });
  pen.path(paths.saplings, { fill: mixed(leaf, "#000", 0.17) });
  pen.path(paths.lit, { fill: mixed(leaf, "#fff", 0.35) });
  pen.path(paths.stressed, { fill: mixed(leaf, "#fff", 0.9), stroke: leaf, width: 0.9 * FINE });
}

/**
 * One tree, for the key.
 * @type {(pen: Pen, kind: number, colour: string, x: number, y: number) => void}
 */
export function drawSample(pen, kind, colour, x, y) {
  const { crown, spread, bark } = HABITS[kind];
  pen.group("sample", (part) => {
    part.path(`M0 0${trunk(2 * FINE, 13 * FINE, 1)}`, { fill: mixed(bark, INK, 0.3) });
    part.path(`M0 0${leaves(crown, 30 * FINE * spread, 3 * FINE, 15 * FINE)}`, { fill: colour, stroke: mixed(colour, INK, 0.45), width: 0.7 * FINE });
  }, `translate(${x} ${y}) scale(${1 / FINE})`);
}

/** @type {(pen: Pen, x: number, y: number, pose?: {size?: number, angle?: number, flip?: boolean}) => void} */
export function drawWeevil(pen, x, y, { size = 13, ...pose } = {}) {
  pen.path(oval(x, y, 0.62 * size), { fill: PAPER, opacity: 0.8 });
  pen.sprite(WEEVIL, { x, y, size, colour: WEEVIL_COLOUR, ...pose });
}

/**
 * @param {Pen} pen
 * @param {Lives} lives
 * @param {{year: number, release: number | null, ground: Ground, names: string[], colours: string[]}} setting
 */
export function drawStand(pen, lives, { year, release, ground, names, colours }) {
  const { rows, shadows, perches } = remembered(lives, year, ground);
  pen.group("trees", (trees) => {
    trees.path(shadows, { fill: "#0c1f18", opacity: 0.22 });
    rows.forEach(({ living, dead }, row) => {
      const haze = 0.36 * (1 - row / (ROWS - 1));
      trees.group("dead", (part) => dead.forEach((d, years) => part.path(d, { fill: "#8d8d88", opacity: 0.8 * (1 - years / FADING) })));
      // Melaleuca's saplings are the shortest and the most, so they go in front.
      for (let kind = names.length - 1; kind >= 0; kind--) {
        trees.group(names[kind].toLowerCase(), (part) => living[kind] && drawSpecies(part, living[kind], kind, colours[kind], haze));
      }
    });
  }, `scale(${1 / FINE})`);
  pen.group("insects", (part) => {
    if (release === null || year <= release) return;
    const flying = Math.max(1 - (year - release) / LANDING, 0) ** 2;
    for (const { x, y, born } of perches) {
      const [fromX, fromY] = [ground.width - 10 - 50 * luck(born, 4), 10 + 40 * luck(born, 5)];
      drawWeevil(part, x + (fromX - x) * flying, y + (fromY - y) * flying, { angle: 50 * luck(born, 6) - 25, flip: luck(born, 7) < 0.6 });
    }
  });
}
