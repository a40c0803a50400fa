/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

const [PLAIN, RAISED] = ["-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"];

/**
 * As `numerals.number` writes it: 0.0123, 663, 12,300 or 1.2×10⁻⁶.
 * @param {number} value
 */
export function number(value, digits = 3) {
  const size = Math.abs(value);
  const short = Number(size.toPrecision(digits));
  let text = String(short);
  if (size && (short < 1e-4 || short >= 1e7)) {
    const [leading, power] = short.toExponential().replace("+", "").split("e");
    text = `${leading}×10${[...power].map((sign) => RAISED[PLAIN.indexOf(sign)]).join("")}`.replace(/^1×/, "");
  } else if (short >= 1000 || size >= 10 ** digits - 0.5) {
    const [whole, part] = String(size >= 10 ** digits - 0.5 ? Math.round(size) : short).split(".");
    text = whole.replace(/\B(?=(\d{3})+$)/g, ",") + (part ? `.${part}` : "");
  }
  return value < 0 ? `−${text}` : text;
}

/**
 * Numbers that Python sent as bytes. They are copied, since they may not be aligned.
 * @param {DataView} view
 */
export function bytesOf(view) {
  return /** @type {ArrayBuffer} */ (view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength));
}

/**
 * The last row at or before a time, and how far it is from there to the next.
 * @param {ArrayLike<number>} times
 * @param {number} time
 */
export function rowAt(times, time) {
  let [row, above] = [0, times.length - 1];
  while (row < above) {
    const middle = (row + above + 1) >> 1;
    if (times[middle] <= time) row = middle;
    else above = middle - 1;
  }
  const next = Math.min(row + 1, times.length - 1);
  return { row, next, share: next > row ? Math.max((time - times[row]) / (times[next] - times[row]), 0) : 0 };
}
