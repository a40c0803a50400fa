// How much there is of a species, in words.

import { number } from "../../ui/static/numbers.mjs";

/**
 * `lostFrom` is the time from which it is gone for good, if there is one.
 * @type {(biomass: number, trace: number, lostFrom: number | null, time: number) => string}
 */
export function amount(biomass, trace, lostFrom, time) {
  if (lostFrom !== null && time >= lostFrom) return "lost";
  if (biomass < trace) return "a trace";
  // A fixed number of decimals keeps the words still while they change.
  return biomass < 0.01 || biomass >= 1000 ? number(biomass, 1) : biomass.toFixed(biomass < 1 ? 2 : 1);
}
