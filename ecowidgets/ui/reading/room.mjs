// Where on a plot there is room for a name.

import { crossings, within } from "./view.mjs";

/**
 * @import {Shape, View} from "./view.mjs"
 * @typedef {{left: number, top: number, right: number, bottom: number}} Box
 * @typedef {{x: number, y: number}} Point
 */

const CELL = 3;
const DOT = 5;

/** @type {(box: Box, by: number) => Box} */
export const grown = ({ left, top, right, bottom }, by) => ({ left: left - by, top: top - by, right: right + by, bottom: bottom + by });

/** @type {(a: Box, b: Box) => boolean} */
export const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/**
 * Points along a line, about `apart` pixels from each other, as far as it is on the plot.
 * @param {View} view
 * @param {Shape} shape
 * @param {number} apart
 * @param {(x: number, y: number, row: number) => void} visit
 */
export function walk(view, { x, y }, apart, visit) {
  let ahead = 0;
  for (let row = 1; row < x.length; row++) {
    const [across, down] = [x[row] - x[row - 1], y[row] - y[row - 1]];
    const length = Math.sqrt(across * across + down * down);
    if (!(length > 0)) continue;
    for (; ahead <= length; ahead += apart) {
      const [atX, atY] = [x[row - 1] + (across * ahead) / length, y[row - 1] + (down * ahead) / length];
      if (within(view, atX, atY)) visit(atX, atY, row);
    }
    ahead -= length;
  }
}

/** Cells of the plot that something covers. */
export class Cells {
  /** @type {Int32Array | null} */
  #sums = null;

  /** @param {View} view */
  constructor(view) {
    this.view = view;
    this.columns = Math.floor(view.width / CELL) + 1;
    this.rows = Math.floor(view.height / CELL) + 1;
    this.covered = new Uint8Array(this.columns * this.rows);
  }

  /** @param {Shape} shape */
  add(shape) {
    /** @type {(x: number, y: number) => void} */
    const cover = (x, y) => {
      if (within(this.view, x, y)) this.covered[Math.trunc(y / CELL) * this.columns + Math.trunc(x / CELL)] = 1;
    };
    if (shape.layer === "line") walk(this.view, shape, CELL / 1.5, cover);
    else if (shape.layer === "region") {
      for (let x = CELL / 2; x < this.view.width; x += CELL) {
        const sides = crossings(shape, x, true).sort((a, b) => a - b);
        for (let pair = 0; pair + 1 < sides.length; pair += 2) {
          const first = Math.ceil(Math.max(sides[pair], 0) / CELL - 0.5);
          for (let y = (first + 0.5) * CELL; y < Math.min(sides[pair + 1], this.view.height); y += CELL) cover(x, y);
        }
      }
    } else {
      shape.x.forEach((x, row) => {
        for (let across = -DOT; across <= DOT; across += DOT / 2) {
          for (let down = -DOT; down <= DOT; down += DOT / 2) cover(x + across, shape.y[row] + down);
        }
      });
    }
    this.#sums = null;
    return this;
  }

  /**
   * The share of a box that is covered.
   * @param {Box} box
   */
  share(box) {
    const sums = (this.#sums ??= this.#summed());
    const [left, right] = [box.left, box.right + CELL - 1].map((x) => Math.floor(x / CELL));
    const [top, bottom] = [box.top, box.bottom + CELL - 1].map((y) => Math.floor(y / CELL));
    /** @type {(column: number, row: number) => number} */
    const upTo = (column, row) => sums[Math.min(Math.max(row, 0), this.rows) * (this.columns + 1) + Math.min(Math.max(column, 0), this.columns)];
    return (upTo(right, bottom) - upTo(left, bottom) - upTo(right, top) + upTo(left, top)) / ((right - left) * (bottom - top));
  }

  /** The centres of the cells of each unbroken patch. The largest patch is first. */
  patches() {
    const [left, { columns }] = [this.covered.slice(), this];
    /** @type {Point[][]} */
    const found = [];
    for (let start = left.indexOf(1); start >= 0; start = left.indexOf(1, start)) {
      const cells = [start];
      left[start] = 0;
      for (const cell of cells) {
        const column = cell % columns;
        for (const next of [cell - columns, cell + columns, column ? cell - 1 : -1, column + 1 < columns ? cell + 1 : -1]) {
          if (left[next]) {
            left[next] = 0;
            cells.push(next);
          }
        }
      }
      found.push(cells.map((cell) => ({ x: ((cell % columns) + 0.5) * CELL, y: (Math.floor(cell / columns) + 0.5) * CELL })));
    }
    return found.sort((a, b) => b.length - a.length);
  }

  #summed() {
    const width = this.columns + 1;
    const sums = new Int32Array(width * (this.rows + 1));
    for (let row = 0; row < this.rows; row++) {
      let inRow = 0;
      for (let column = 0; column < this.columns; column++) {
        inRow += this.covered[row * this.columns + column];
        sums[(row + 1) * width + column + 1] = sums[row * width + column + 1] + inRow;
      }
    }
    return sums;
  }
}
