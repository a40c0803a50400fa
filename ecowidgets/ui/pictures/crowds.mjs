// How many organisms to draw, and where. Nothing is random: a moment always looks the same.

/**
 * A number from 0 to 1 that looks random, and depends only on these.
 * @param {number[]} seeds
 */
export function luck(...seeds) {
  let mix = 0x9e3779b9;
  for (const seed of seeds) {
    mix = Math.imul(mix ^ Math.round(seed), 0x85ebca6b);
    mix = Math.imul(mix ^ (mix >>> 13), 0xc2b2ae35);
    mix ^= mix >>> 16;
  }
  return (mix >>> 0) / 2 ** 32;
}

/**
 * The place of an individual in a unit square. However many there are, they are spread evenly.
 * @param {number} index
 */
export function spot(index, seed = 0) {
  const [x, y] = [0.7548776662, 0.569840291].map((stride, side) => (luck(seed, side) + index * stride) % 1);
  // A little untidiness hides the lattice.
  return { x: 0.02 + 0.96 * x + 0.04 * (luck(seed, index, 2) - 0.5), y: 0.02 + 0.96 * y + 0.04 * (luck(seed, index, 3) - 0.5) };
}

/**
 * Call `draw` for each of `count` individuals. A fraction left over is one more, whose `scale`
 * makes its area that fraction of a whole one's.
 * @param {number} count
 * @param {(index: number, scale: number) => void} draw
 */
export function each(count, draw, most = 400) {
  for (let index = 0; index < Math.min(count - 1e-3, most); index++) draw(index, Math.sqrt(Math.min(count - index, 1)));
}

/**
 * To and fro between 0 and 1 as `distance` grows, and whether it is on the way back.
 * @param {number} distance
 */
export function shuttle(distance) {
  const phase = ((distance % 2) + 2) % 2;
  return { at: phase < 1 ? phase : 2 - phase, back: phase >= 1 };
}
