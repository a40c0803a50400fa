// Three bands share one horizontal scale: biomass against capacity, net flows, and growth rates.

const INK = "var(--ew-ink)";
const MUTED = "var(--ew-muted)";
const RULE = "var(--ew-line)";
const PROFILE_HANDLES = 5;

const label = (x, y, words, style = "") =>
  svg("text", { x, y, "text-anchor": "middle", style: `font-size:12px;fill:${MUTED};${style}` }, words);
const stroke = (d, colour, width, more = {}) =>
  svg("path", { d, "stroke-width": width, style: `fill:none;stroke:${colour}`, ...more });
const through = (points) => `M${points.map((point) => point.join(" ")).join("L")}`;

function measure(picture, width, height) {
  const count = picture.biomass.length;
  const [left, right, top] = [56, width - (picture.tanks ? 4 : 16), 10];
  const growthBottom = height - 4;
  const growthTop = growthBottom - clamp(0.27 * height, 60, 130);
  const floor = growthTop - (height < 230 ? 62 : 66);
  const slot = (right - left) / count;
  const [low, high] = picture.powers;
  const reach = growthBottom - growthTop - 8;
  return {
    left, right, top, floor, growthTop, growthBottom, slot, low, high,
    half: Math.min(0.36 * slot, 32),
    x: (patch) => left + (patch + 0.5) * slot,
    y: {
      capacity: (grams) => floor - ((floor - top) * Math.min(grams, picture.axis.top)) / picture.axis.top,
      growth: (rate) => growthBottom - 8 - (reach * (Math.log10(rate) - low)) / (high - low),
    },
    valueAt: {
      capacity: (y) => (picture.axis.top * (floor - y)) / (floor - top),
      growth: (y) => 10 ** (low + ((high - low) * (growthBottom - 8 - y)) / reach),
    },
  };
}

function axes(picture, at) {
  const tick = (y, words) => [
    stroke(`M${at.left} ${y}H${at.right}`, RULE, 1, { opacity: 0.6 }),
    label(at.left - 5, y + 4, words, "text-anchor:end"),
  ];
  const title = (y, words) =>
    fill(label(0, 0, words, `font-size:13px;fill:${INK}`), { transform: `translate(11 ${y}) rotate(-90)` }, []);
  const powers = [];
  const every = Math.ceil((at.high - at.low) / 3);
  for (let power = Math.ceil(at.low); power <= at.high; power += every) powers.push(power);
  return [
    ...picture.axis.ticks.flatMap(([grams, words]) => tick(at.y.capacity(grams), words)),
    ...powers.flatMap((power) => tick(at.y.growth(10 ** power), rounded(10 ** power))),
    title((at.top + at.floor) / 2, picture.axis.label),
    title((at.growthTop + at.growthBottom) / 2 - 12, "Growth rate"),
  ];
}

// `path` leads to the tip, which points along (dx, dy).
function arrow(flow, path, [x, y], [dx, dy]) {
  if (Math.abs(flow) < 1e-5) return [];
  const width = clamp(11 * Math.sqrt(Math.abs(flow)), 1, 8);
  const [long, wide] = [5 + width, 3 + 0.7 * width];
  const base = [x - dx * long, y - dy * long];
  const corner = (side) => [base[0] + side * dy * wide, base[1] + side * dx * wide];
  return svg("g", { class: "ew-flow" },
    stroke(`${path}L${base.join(" ")}`, MUTED, width, { "stroke-linejoin": "round" }),
    svg("path", { d: `${through([corner(1), [x, y], corner(-1)])}Z`, style: `fill:${MUTED}` }));
}

function sideways(flow, middle, y, reach) {
  const sign = Math.sign(flow);
  return arrow(flow, `M${middle - sign * reach} ${y}`, [middle + sign * reach, y], [sign, 0]);
}

function tanks({ biomass, ghost, capacity, growth, flows, colours }, at) {
  const y = at.y.capacity;
  const row = at.floor + 18;
  const parts = biomass.flatMap((grams, patch) => {
    const [x, colour] = [at.x(patch), colours[patch]];
    const bar = (from, to, more) =>
      svg("rect", { x: x - at.half, width: 2 * at.half, y: y(to), height: y(from) - y(to), fill: colour, ...more });
    // The number sits on the biomass, unless the capacity's line is in the way.
    const above = y(grams) - y(capacity[patch]) > 30 ? y(grams) + 4 : y(Math.max(grams, capacity[patch]));
    const lid = (level) => `M${x - at.half - 3} ${y(level)}H${x + at.half + 3}`;
    return [
      bar(0, Math.min(grams, capacity[patch]), { "fill-opacity": 0.4, class: "ew-biomass" }),
      grams > capacity[patch] && bar(capacity[patch], grams, { class: "ew-surplus" }),
      bar(0, Math.max(grams, capacity[patch]), { fill: "none", stroke: colour }),
      ghost.length > 0 && stroke(lid(ghost[patch]), INK, 3, { opacity: 0.3 }),
      stroke(lid(capacity[patch]), INK, 2.5),
      label(x, above - 10, rounded(grams), `fill:${INK};font-weight:600`),
      svg("circle", { cx: x, cy: row, r: 10, fill: colour, "fill-opacity": 0.3, stroke: colour }),
      label(x, row + 4, patch + 1, `fill:${INK};stroke:none`),
      stroke(`M${x} ${at.growthBottom - 8}V${at.y.growth(growth[patch])}`, colour, 4),
      svg("circle", { cx: x, cy: at.y.growth(growth[patch]), r: 4.5, fill: colour }),
      label(x, at.y.growth(growth[patch]) - 11, rounded(growth[patch]), `fill:${INK}`),
    ];
  });
  const arrows = flows.flatMap((flow, patch) => {
    if (patch + 1 < biomass.length) return sideways(flow, at.x(patch + 0.5), row, Math.min(at.slot / 2 - 13, 30));
    // The link that closes a ring passes beneath the rest.
    const [from, to] = flow > 0 ? [at.x(patch), at.x(0)] : [at.x(0), at.x(patch)];
    return arrow(flow, `M${from} ${row + 13}V${row + 31}H${to}`, [to, row + 12], [0, -1]);
  });
  return [...parts, ...arrows, label(at.left - 5, row + 4, "Patch", "text-anchor:end")];
}

function profile({ biomass, ghost, capacity, growth, flows, colours, ends, along }, at) {
  const line = (values, y) => through(values.map((value, cell) => [at.x(cell), y(value)]));
  const y = at.y.capacity;
  const under = (values) => `${line(values, y)}V${at.floor}H${at.x(0)}Z`;
  const within = biomass.map((grams, cell) => Math.min(grams, capacity[cell]));
  const arrows = [1, 2, 3, 4, 5].flatMap((sixth) => {
    const link = Math.round((sixth * (biomass.length - 2)) / 6);
    const middle = at.left + (sixth * (at.right - at.left)) / 6;
    return sideways(flows[link], middle, at.floor + 16, (at.right - at.left) / 17);
  });
  return [
    svg("path", { d: under(within), fill: colours[0], "fill-opacity": 0.4, class: "ew-biomass" }),
    svg("path", { d: under(biomass) + under(within), fill: colours[0], "fill-rule": "evenodd" }),
    ghost.length > 0 && stroke(line(ghost, y), INK, 3, { opacity: 0.3 }),
    stroke(line(capacity, y), INK, 2.5),
    stroke(line(growth, at.y.growth), colours[0], 2.5),
    ...arrows,
    label(at.left, at.floor + 20, ends[0]),
    label(at.right, at.floor + 20, ends[1]),
    label((at.left + at.right) / 2, at.floor + 44, along, `font-size:13px;fill:${INK}`),
  ];
}

function legend(picture, draggable) {
  const key = (words, ...shapes) =>
    html("span", { class: "ew-key" }, svg("svg", { width: 16, height: 12, "aria-hidden": "true" }, shapes), html("span", {}, words));
  const block = (opacity) => svg("rect", { x: 2, width: 12, height: 12, fill: picture.colours[0], opacity });
  return [
    key("Duckweed", block(0.4)),
    key("Above capacity", block(1)),
    key("Capacity", stroke("M0 6H16", INK, 2.5)),
    key("Net flow", arrow(0.05, "M0 6", [16, 6], [1, 0])),
    picture.ghost.length > 0 && key("Pinned", stroke("M0 6H16", INK, 3, { opacity: 0.3 })),
    draggable && fill(key("Drag, or use ↑ ↓", svg("circle", { cx: 8, cy: 6, r: 4.5, class: "ew-knob" })), { class: "ew-key ew-screen-only" }, []),
    picture.rescaled && html("span", { class: "ew-key ew-rescaled" }, html("span", {}, picture.rescaled)),
  ].filter(Boolean);
}

// A handle on a profile takes its neighbourhood along, so that the profile stays smooth.
function moved(values, patch, value, spread, logarithmic) {
  return values.map((old, other) => {
    const distance = Math.abs(other - patch) / spread;
    if (other === patch || distance >= 1) return other === patch ? value : old;
    const pull = Math.cos((distance * Math.PI) / 2) ** 2;
    const scaled = old * (value / values[patch]) ** pull;
    // Lowering always scales, so that no place is pushed below zero.
    return rounded(logarithmic || value < values[patch] ? scaled : old + pull * (value - values[patch]), 5);
  });
}

function render({ model, el }) {
  followWaiting(model, el);
  keepKeys(el);
  const title = html("div", { class: "ew-title" });
  const keys = html("div", { class: "ew-legend" });
  const [scenery, knobs] = [svg("g", { "aria-hidden": "true" }), svg("g", { class: "ew-screen-only" })];
  const drawing = svg("svg", { role: "group" }, scenery, knobs);
  el.append(title, keys, drawing);
  const channel = editChannel(model, draw);
  let picture, at, handles = [], built = "";
  let edited = {}; // values that Python has yet to confirm

  function handle(name, patch, place, spread) {
    const { label: quantity, unit, stops } = model.get("sliders")[name];
    let before = null; // the values as a drag began
    const set = (value, dragging) => {
      edited[name] = moved(before ?? picture[name], patch, value, spread, name === "growth");
      channel.edit({ [name]: edited[name] }, dragging);
      draw();
    };
    const release = () => {
      if (before && picture[name][patch] !== before[patch]) set(picture[name][patch], false);
      before = null;
    };
    // A tank's own label is its biomass, and a profile has no labels.
    const readout = (name === "capacity" || !picture.tanks) && label(10, 17, "", `fill:${INK};text-anchor:start`);
    const node = svg("g", {
      class: "ew-handle", role: "slider", tabindex: 0, "aria-label": `${quantity} ${place}`,
      "aria-orientation": "vertical", "aria-valuemin": stops[0], "aria-valuemax": stops.at(-1),
      onpointerdown: (event) => {
        node.setPointerCapture(event.pointerId);
        before = picture[name];
      },
      onpointermove: (event) => {
        if (before) set(stops[nearestIndex(stops, at.valueAt[name](pointIn(drawing, event).y))], true);
      },
      onpointerup: release,
      onpointercancel: release,
      onkeydown: (event) => {
        const index = stepped(stops, picture[name][patch], event.key);
        if (index === null) return;
        event.preventDefault();
        set(stops[index], false);
      },
    }, svg("circle", { r: 16, fill: "transparent" }), svg("circle", { r: 6.5, class: "ew-knob" }), readout);
    const show = () => {
      const value = picture[name][patch];
      if (readout) readout.textContent = rounded(value);
      fill(node, {
        transform: `translate(${at.x(patch)} ${at.y[name](value)})`,
        "aria-valuenow": value, "aria-valuetext": `${rounded(value)} ${unit}`,
      }, []);
    };
    return { node, show };
  }

  function buildHandles() {
    const count = picture.biomass.length;
    const last = Math.min(count, PROFILE_HANDLES) - 1;
    return Object.keys(model.get("sliders")).sort().flatMap((name) =>
      picture.tanks
        ? picture.biomass.map((_, patch) => handle(name, patch, `of patch ${patch + 1}`, 1))
        : Array.from({ length: last + 1 }, (_, step) =>
            handle(name, Math.round((step * (count - 1)) / last), `${(100 * step) / last}% along`, count / last)));
  }

  function draw() {
    if (!channel.busy()) edited = {};
    picture = { ...model.get("picture"), ...edited };
    if (!picture.biomass) return;
    title.textContent = picture.title;
    drawing.setAttribute("aria-label", picture.title);
    keys.replaceChildren(...legend(picture, Object.keys(model.get("sliders")).length > 0));
    const { clientWidth: width, clientHeight: height } = drawing;
    if (!width) return;
    at = measure(picture, width, height);
    const body = (picture.tanks ? tanks : profile)(picture, at);
    scenery.replaceChildren(...axes(picture, at), ...body.filter(Boolean));
    // Handles outlive a redraw, or a drag and the keyboard's focus would be lost.
    const layout = JSON.stringify([picture.tanks, picture.biomass.length, model.get("sliders")]);
    if (layout !== built) {
      [built, handles] = [layout, buildHandles()];
      knobs.replaceChildren(...handles.map(({ node }) => node));
    }
    for (const { show } of handles) show();
  }

  follow(model, ["picture", "sliders"], draw);
  const resizing = new ResizeObserver(draw);
  resizing.observe(drawing);
  return () => resizing.disconnect();
}

export default { initialize, render };
