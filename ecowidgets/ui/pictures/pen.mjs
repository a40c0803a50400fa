// What a painter draws with. It draws the whole picture for each frame, and only the differences
// reach the page. So draw what is always there first, and what comes and goes last, or in a `group`.

import { svg } from "../static/dom.mjs";

/**
 * An organism about 20 units across, facing right. Each part is a path, and its role says how it is
 * painted in the species' colour. A "line" may give its width.
 * @typedef {"body" | "light" | "dark" | "line" | "eye"} Role
 * @typedef {(readonly [Role, string, number?])[]} Sprite
 * @typedef {{fill?: string, stroke?: string, width?: number, dash?: string, opacity?: number}} Paint
 * @typedef {{x: number, y: number, colour: string, size?: number, angle?: number, flip?: boolean, opacity?: number}} Pose
 * @typedef {{node: SVGElement, kind: unknown, set: Record<string, string>, pen?: Pen}} Slot
 */

export const INK = "var(--ew-ink)";
export const MUTED = "var(--ew-muted)";
export const PAPER = "var(--ew-paper)";
export const SKY = "var(--ew-sky)";
export const WATER = "var(--ew-water)";
export const SOIL = "var(--ew-soil)";
export const SAND = "var(--ew-sand)";
export const GLASS = "var(--ew-glass)";

/** @type {(colour: string, other: string, share: number) => string} */
export const mixed = (colour, other, share) => `color-mix(in srgb, ${other} ${Math.round(100 * share)}%, ${colour})`;

const DARK = mixed("currentColor", "#000", 0.4);
// An outline is darker than its body on a light page, and lighter on a dark one.
const EDGE = mixed("currentColor", INK, 0.45);
/** @type {Record<Role, string>} */
const ROLES = {
  body: `fill:currentColor;stroke:${EDGE};stroke-width:0.9`,
  light: `fill:${mixed("currentColor", "#fff", 0.55)}`,
  dark: `fill:${DARK}`,
  line: `fill:none;stroke:${EDGE}`,
  eye: "fill:#1c1c1c;stroke:#fff;stroke-width:0.6",
};

/** @param {number} value */
const short = (value) => Math.round(100 * value) / 100;

/** @param {Paint} paint */
const styleOf = ({ fill = "none", stroke = "none", width = 1, dash = "none", opacity = 1 }) =>
  `fill:${fill};stroke:${stroke};stroke-width:${short(width)};stroke-dasharray:${dash};fill-opacity:${short(opacity)};stroke-opacity:${short(opacity)}`;

/**
 * A path for an ellipse, with which to make a sprite or a shape.
 * @type {(x: number, y: number, across: number, down?: number) => string}
 */
export const oval = (x, y, across, down = across) =>
  `M${short(x - across)} ${short(y)}a${short(across)} ${short(down)} 0 1 0 ${short(2 * across)} 0a${short(across)} ${short(down)} 0 1 0 ${short(-2 * across)} 0z`;

export class Pen {
  /** The size of the picture, in pixels. */
  width = 0;
  height = 0;
  #parent;
  /** @type {Slot[]} */
  #slots = [];
  #next = 0;

  /** @param {SVGElement} parent */
  constructor(parent) {
    this.#parent = parent;
  }

  /**
   * Draw one frame.
   * @template T
   * @param {() => T} draw
   */
  frame(draw) {
    this.#next = 0;
    const result = draw();
    for (const { node } of this.#slots.splice(this.#next)) node.remove();
    return result;
  }

  /**
   * Things whose number changes, such as one species. What is drawn afterwards is not disturbed.
   * @param {string} name by which a test finds them
   * @param {(pen: Pen) => void} draw
   */
  group(name, draw, transform = "") {
    const slot = this.#put("g", () => svg("g"), { "data-name": name, transform });
    const pen = (slot.pen ??= new Pen(slot.node));
    Object.assign(pen, { width: this.width, height: this.height }).frame(() => draw(pen));
  }

  /** @type {(d: string, paint: Paint) => void} */
  path(d, paint) {
    this.#put("path", () => svg("path"), { d, style: styleOf(paint) });
  }

  /** @type {(x: number, y: number, width: number, height: number, paint: Paint, radius?: number) => void} */
  rect(x, y, width, height, paint, radius = 0) {
    const sides = { x: short(x), y: short(y), width: short(Math.max(width, 0)), height: short(Math.max(height, 0)) };
    this.#put("rect", () => svg("rect"), { ...sides, rx: radius, style: styleOf(paint) });
  }

  /**
   * Words 12 pixels high, on a baseline at `y`. A letter is about 7 pixels wide.
   * @param {string} words
   * @param {number} x
   * @param {number} y
   * @param {{anchor?: "start" | "middle" | "end", bold?: boolean, colour?: string}} style
   */
  text(words, x, y, { anchor = "middle", bold = false, colour = INK } = {}) {
    const style = `fill:${colour};font-weight:${bold ? 600 : 400};text-anchor:${anchor}`;
    const slot = this.#put("text", () => svg("text"), { x: short(x), y: short(y), style });
    if (slot.node.textContent !== words) slot.node.textContent = words;
  }

  /**
   * `size` is in pixels, for the sprite's 20 units, and `angle` is in degrees, clockwise.
   * @type {(sprite: Sprite, pose: Pose) => void}
   */
  sprite(sprite, { x, y, colour, size = 20, angle = 0, flip = false, opacity = 1 }) {
    const make = () => svg("g", {}, ...sprite.map(([role, d, width = 1.1]) =>
      svg("path", { d, style: ROLES[role] + (role === "line" ? `;stroke-width:${width}` : "") })));
    const scale = Math.round(50 * size) / 1000;
    this.#put(sprite, make, {
      transform: `translate(${short(x)} ${short(y)}) rotate(${short(angle)}) scale(${flip ? -scale : scale} ${scale})`,
      // Not `opacity`, which would have the browser paint each one on a sheet of its own.
      style: `color:${colour};fill-opacity:${short(opacity)};stroke-opacity:${short(opacity)}`,
    });
  }

  /** @type {(kind: unknown, make: () => SVGElement, attributes: Record<string, string | number>) => Slot} */
  #put(kind, make, attributes) {
    let slot = this.#slots[this.#next];
    if (slot?.kind !== kind) {
      const node = make();
      if (slot) slot.node.replaceWith(node);
      else this.#parent.append(node);
      slot = this.#slots[this.#next] = { node, kind, set: {} };
    }
    this.#next += 1;
    for (const name in attributes) {
      const value = String(attributes[name]);
      if (slot.set[name] !== value) slot.node.setAttribute(name, (slot.set[name] = value));
    }
    return slot;
  }
}
