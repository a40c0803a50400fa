// Draw names, and the arrows of a path.

import { svg } from "../static/dom.mjs";
import { clamp } from "../static/numbers.mjs";
import { LINE } from "./names.mjs";
import { walk } from "./room.mjs";

/**
 * @import {Name} from "./names.mjs"
 * @import {Shape, View} from "./view.mjs"
 */

/** @type {Record<string, string>} */
const DASHES = { dashed: "5 3", dotted: "2 3", dash_dotted: "5 2 2 2" };
const ARROWS_APART = 70;
const MOST_ARROWS = 14;

/** @param {Name} name */
export function written({ lines, box, shape, from, atEnd }) {
  const tinted = shape.layer !== "region" && !shape.about;
  const colour = tinted ? `color-mix(in srgb, ${shape.colour} 62%, var(--ew-ink))` : "var(--ew-ink)";
  const x = atEnd ? box.left : (box.left + box.right) / 2;
  const words = lines.map((line, row) =>
    svg("text", { x, y: box.top + LINE * row + 10.5, "text-anchor": atEnd ? "start" : "middle", style: `fill:${colour}` }, line));
  const group = svg("g", { class: "ew-name", "data-label": shape.label }, ...words);
  if (!from) return group;
  const to = atEnd ? [box.left - 3, (box.top + box.bottom) / 2] : [clamp(from.x, box.left - 2, box.right + 2), clamp(from.y, box.top - 1, box.bottom + 1)];
  // At the end of a curve the line has the curve's own style, so that colour is not the only key.
  const style = atEnd ? `stroke:${shape.colour};stroke-width:1.5;stroke-dasharray:${DASHES[shape.dash ?? ""] ?? "none"}` : "stroke:var(--ew-ink);stroke-width:0.8";
  group.prepend(svg("path", { d: `M${from.x} ${from.y}L${to.join(" ")}`, style }));
  if (shape.layer === "region") group.append(svg("circle", { cx: from.x, cy: from.y, r: 2, style: "fill:var(--ew-ink);stroke:var(--ew-paper)" }));
  return group;
}

/**
 * A path that goes round many times gets its arrows once.
 * @param {View} view
 * @param {Shape} path
 */
export function arrows(view, path) {
  /** @type {{x: number, y: number, angle: number}[]} */
  const heads = [];
  const start = { x: path.x[0], y: path.y[0] };
  walk(view, path, 8, (x, y, row) => {
    const clear = heads.every((head) => Math.hypot(head.x - x, head.y - y) > ARROWS_APART);
    if (clear && heads.length < MOST_ARROWS && Math.hypot(start.x - x, start.y - y) > 20) {
      heads.push({ x, y, angle: (180 / Math.PI) * Math.atan2(path.y[row] - path.y[row - 1], path.x[row] - path.x[row - 1]) });
    }
  });
  return heads.map(({ x, y, angle }) =>
    svg("path", { class: "ew-arrowhead", d: "M5 0L-5-4.5L-2.5 0L-5 4.5z", transform: `translate(${x} ${y}) rotate(${angle})`, style: `fill:${path.colour}` }));
}
