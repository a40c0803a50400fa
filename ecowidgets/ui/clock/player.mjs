// Play, the cursor and the zoom.

import { overlays } from "../reading/overlay.mjs";
import { fill, html } from "../static/dom.mjs";
import { initialize } from "../static/recovery.mjs";
import { clockNamed } from "./clock.mjs";

/** @import {Model} from "../static/dom.mjs" */

/**
 * @param {string} text
 * @param {string} name
 * @param {() => void} act
 */
function button(text, name, act) {
  const node = html("button", { type: "button", title: name, "aria-label": name }, text);
  // Not `disabled`, which would drop the keyboard's place when the last step is taken.
  node.addEventListener("click", () => node.getAttribute("aria-disabled") !== "true" && act());
  return node;
}

/** @param {{model: Model, el: HTMLElement}} context */
function render({ model, el }) {
  el.setAttribute("data-lm-suppress-shortcuts", "true");
  const clock = clockNamed(model.get("clock"));
  const listening = new AbortController();

  const watching = new IntersectionObserver((seen) => seen.at(-1)?.isIntersecting || clock.pause());
  document.addEventListener("visibilitychange", () => document.hidden && clock.pause(), { signal: listening.signal });
  const play = html("button", { type: "button", class: "ew-play" });
  play.addEventListener("click", () => {
    watching.observe(el.parentElement ?? el);
    if (clock.playing) clock.pause();
    else clock.play();
  });

  const cursor = html("input", { type: "range", class: "ew-scrubber", min: 0, max: 1, step: "any", "aria-label": "Moment shown" });
  cursor.addEventListener("input", () => {
    const share = cursor.valueAsNumber;
    clock.pause();
    clock.seek(share);
  });
  cursor.addEventListener("keydown", (event) => clock.press(event.key) && event.preventDefault());
  const moment = html("span", { class: "ew-moment", "aria-hidden": "true" });

  // In shares of the run. It runs ahead of the kernel, so that quick clicks all count.
  let view = { first: 0, width: 1 };
  /** @type {(first: number, width: number) => void} */
  const ask = (first, width) => {
    view = { first: Math.min(Math.max(first, 0), 1 - width), width };
    const place = width < 1 ? Math.min(view.first / (1 - width), 1) : 1;
    model.send({ type: "edit", changes: { time_zoom: 1 / width, time_place: place } });
  };
  /** @param {number} factor */
  const zoom = (factor) => {
    const width = Math.min(Math.max(view.width / factor, 1 / 1024), 1);
    ask(view.first + clock.share * (view.width - width), width);
  };
  const earlier = button("‹", "Show earlier times", () => ask(view.first - view.width / 2, view.width));
  const later = button("›", "Show later times", () => ask(view.first + view.width / 2, view.width));
  const wider = button("−", "Zoom out", () => zoom(0.5));
  const closer = button("+", "Zoom in on the cursor", () => zoom(2));
  el.append(play, cursor, moment, html("span", { class: "ew-zoom" }, html("span", {}, "Zoom"), wider, closer, earlier, later));

  function show() {
    const [label, told] = [clock.playing ? "Pause" : "Play", clock.told()];
    if (play.textContent !== label) play.textContent = label;
    if (moment.textContent !== told) moment.textContent = told;
    cursor.valueAsNumber = clock.share;
    // A screen reader would say every frame.
    if (!clock.playing) cursor.setAttribute("aria-valuetext", told);
  }
  let puts = 0;
  function retime() {
    const timing = model.get("timing");
    el.hidden = !timing.unit;
    if (timing.unit) view = { first: timing.place * (1 - 1 / timing.zoom), width: 1 / timing.zoom };
    const whole = timing.zoom === 1;
    fill(wider, { "aria-disabled": String(whole) });
    fill(closer, { "aria-disabled": String(timing.closest) });
    fill(earlier, { "aria-disabled": String(whole || timing.place === 0) });
    fill(later, { "aria-disabled": String(whole || timing.place === 1) });
    clock.retime(timing.unit ? timing : null);
    if (timing.unit && timing.puts !== puts) {
      puts = timing.puts;
      clock.pause();
      clock.seek(timing.cursor);
    }
  }
  const unfollow = clock.follow(show);
  model.on("change:timing", retime);
  retime();
  overlays(model, el, clock, listening.signal);
  return () => {
    clock.pause();
    unfollow();
    watching.disconnect();
    listening.abort();
  };
}

export default { initialize, render };
