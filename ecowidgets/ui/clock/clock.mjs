// One clock for each explorer. Components that import this file share it, and find theirs by name.

/**
 * @typedef {{
 *   from: number, to: number, step: number, unit: string, seconds: number,
 *   zoom: number, place: number, closest: boolean,
 * }} Timing
 */

// With reduced motion it is a slide show.
const SLIDES = 10;
const SLIDE_MS = 1200;
const LONGEST_FRAME_MS = 100;

export class Clock {
  /** @type {Timing | null} */
  timing = null;
  /** How far across the view the cursor is. */
  share = 1;
  playing = false;
  /** @type {Set<() => void>} */
  #listeners = new Set();
  #frame = 0;

  get time() {
    if (!this.timing) return Infinity;
    const { from, to, step } = this.timing;
    const time = from * (1 - this.share) + to * this.share;
    if (!step) return time;
    const [first, last] = [Math.ceil(from / step - 1e-9), Math.floor(to / step + 1e-9)];
    return step * Math.min(Math.max(Math.round(time / step), first), last);
  }

  /**
   * A time as the player shows it, with as many decimals as the view needs.
   * @param {number} time
   */
  told(time = this.time) {
    if (!this.timing) return "";
    const { from, to, step, unit } = this.timing;
    const decimals = step && Number.isInteger(step) ? 0 : Math.min(Math.max(Math.ceil(2 - Math.log10(to - from)), 0), 20);
    const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    return `${unit} ${time.toLocaleString("en", { ...digits, useGrouping: to >= 1e4 })}`;
  }

  /** @param {() => void} listener */
  follow(listener) {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /**
   * The cursor keeps its time, unless it rests at the end. There it stays, to show how runs end.
   * @param {Timing | null} timing
   */
  retime(timing) {
    const [before, time] = [this.timing, this.time];
    this.timing = timing;
    const moved = before && timing && (before.from !== timing.from || before.to !== timing.to);
    if (!timing) this.pause();
    else if (moved && (this.playing || this.share < 1)) this.seek((time - timing.from) / (timing.to - timing.from));
    else this.#tell();
  }

  /** @param {number} share */
  seek(share) {
    this.share = Math.min(Math.max(share, 0), 1) || 0;
    this.#tell();
  }

  /**
   * Move as a slider does for this key. Returns whether it is one of a slider's keys.
   * @param {string} key
   */
  press(key) {
    /** @type {Record<string, number>} */
    const counts = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 10, PageDown: -10, Home: -Infinity, End: Infinity };
    if (!this.timing || !counts[key]) return false;
    const { from, to, step } = this.timing;
    // A round hundredth of the view, or thereabouts, so that the cursor can rest on round times.
    const rough = (to - from) / 100;
    const power = 10 ** Math.floor(Math.log10(rough));
    const round = power * ([5, 2].find((size) => size * power <= rough * 1.001) ?? 1);
    const stride = step ? step * Math.ceil(round / step) : round;
    const stop = (counts[key] > 0 ? Math.floor : Math.ceil)(this.time / stride + Math.sign(counts[key]) * 1e-6);
    this.pause();
    this.seek(((stop + counts[key]) * stride - from) / (to - from));
    return true;
  }

  play() {
    if (this.playing || !this.timing) return;
    this.playing = true;
    this.seek(this.share < 1 ? this.share : 0);
    const calm = matchMedia("(prefers-reduced-motion: reduce)");
    let last = performance.now();
    /** @param {number} now */
    const advance = (now) => {
      const waited = Math.max(now - last, 0);
      if (!calm.matches || waited >= SLIDE_MS) {
        last = now;
        const whole = 1000 * (this.timing?.seconds ?? 1);
        this.seek(this.share + (calm.matches ? 1.000001 / SLIDES : Math.min(waited, LONGEST_FRAME_MS) / whole));
      }
      if (this.share < 1) this.#frame = requestAnimationFrame(advance);
      else this.pause();
    };
    this.#frame = requestAnimationFrame(advance);
  }

  pause() {
    cancelAnimationFrame(this.#frame);
    this.playing = false;
    this.#tell();
  }

  #tell() {
    for (const listener of this.#listeners) listener();
  }
}

/** @type {Map<string, Clock>} */
const clocks = new Map();

/** @param {string} name */
export function clockNamed(name) {
  const clock = clocks.get(name) ?? new Clock();
  clocks.set(name, clock);
  return clock;
}
