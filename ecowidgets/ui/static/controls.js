// Each builder returns the field's element, and a function that shows a value in it.

function caption(field) {
  return [field.label, field.unit && html("span", { class: "ew-unit" }, ` (${field.unit})`)];
}

// Python does the checking, and reads any other way of writing a number, such as 0,5 or 6%.
function typed(text, optional) {
  const cleaned = text.trim().replace("−", "-");
  if (cleaned === "") return optional ? null : text;
  return /^-?\d*\.?\d{1,2}$/.test(cleaned) ? Number(cleaned) : text;
}

// Six digits, but all those of a large whole number. A millionth would be mostly zeros.
function brief(value) {
  const size = Math.abs(value);
  if (size >= 1e6 && size < 1e9) return String(Math.round(value));
  return size && (size < 1e-6 || size >= 1e9) ? rounded(value, 6).toExponential().replace("+", "") : String(rounded(value, 6));
}

function numberBox(name, onchange) {
  let editing = false;
  const commit = (event) => {
    if (editing) onchange(event);
    editing = false;
  };
  const box = html("input", {
    type: "text", inputmode: "decimal", autocomplete: "off", "aria-label": name,
    oninput: () => (editing = true),
    onkeydown: (event) => event.key === "Enter" && commit(event),
    onblur: commit,
  });
  // A box grows to hold its number. It never shrinks, or its slider would jiggle during a drag.
  let letters = 0;
  function show(value) {
    if (!editing) box.value = value === null ? "" : brief(value);
    letters = Math.max(letters, box.value.length);
    box.style.setProperty("--ew-letters", letters);
  }
  box.addEventListener("input", () => show());
  return [box, show];
}

const BUILDERS = {
  slider(field, id, edit) {
    const range = html("input", { type: "range", id, min: 0, max: field.stops.length - 1 });
    const [box, showNumber] = numberBox(`${field.label}, exact value`, () =>
      edit(typed(box.value, field.optional)),
    );
    if (field.optional) box.placeholder = "off";
    let dragging = false;
    let moved = false;
    const show = (value) => {
      showNumber(value);
      if (!dragging) range.value = nearestIndex(field.stops, value ?? field.stops[0]);
      range.setAttribute("aria-valuetext", `${value ?? "off"} ${field.unit}`.trim());
      range.style.setProperty("--ew-share", `${(100 * range.value) / range.max}%`);
    };
    const release = () => {
      dragging = false;
      if (moved) edit(field.stops[range.value]); // lets the axes refit
      moved = false;
    };
    fill(range, {
      onpointerdown: () => (dragging = true),
      onpointerup: release,
      onpointercancel: release,
      oninput: () => {
        moved = dragging;
        show(field.stops[range.value]);
        edit(field.stops[range.value], dragging);
      },
    }, []);
    return [[html("label", { for: id }, caption(field)), range, box], show];
  },

  choice(field, id, edit) {
    const options = field.choices.map(([value, label]) => html("option", { value }, label));
    const select = html("select", { id, onchange: () => edit(select.value) }, options);
    return [[html("label", { for: id }, caption(field)), select], (value) => (select.value = value)];
  },

  toggle(field, id, edit) {
    const box = html("input", { type: "checkbox", id, onchange: () => edit(box.checked) });
    return [[html("label", {}, box, caption(field))], (value) => (box.checked = value)];
  },

  patches(field, id, edit) {
    let values = [];
    const boxes = Array.from({ length: field.count }, (_, patch) =>
      numberBox(`${field.label} of patch ${patch + 1}, exact value`, (event) => {
        values = values.map((value, each) => (each === patch ? typed(event.target.value) : value));
        edit(values);
      }),
    );
    const row = html("div", { class: "ew-boxes" }, boxes.map(([box]) => box));
    const show = (shown) => {
      values = shown;
      boxes.forEach(([, showNumber], patch) => showNumber(shown[patch]));
    };
    return [[html("label", {}, caption(field)), row], show];
  },
};

function render({ model, el }) {
  keepKeys(el);
  const first = html("div", { class: "ew-fields" });
  const rest = html("div", { class: "ew-fields" });
  const more = html("details", { class: "ew-more" }, html("summary", {}, "More parameters"), rest);
  el.append(first, more);
  const channel = editChannel(model, showValues);
  let built = new Map();

  function build(field) {
    const id = uniqueId();
    const edit = (value, dragging) => channel.edit({ [field.name]: value }, dragging);
    const [parts, show] = BUILDERS[field.kind](field, id, edit);
    const node = html("div", { class: `ew-field ew-${field.kind}`, "data-name": field.name }, parts);
    if (field.meaning) {
      const [, stem, below, after] = field.symbol.match(/^([^_]*)_?([^(]*)(.*)$/s);
      const symbol = field.symbol && [html("i", {}, stem, html("sub", {}, below)), after, ": "];
      // Once the control is in use, its tooltip would only be in the way.
      node.addEventListener("input", () => node.classList.add("ew-in-use"));
      node.addEventListener("focusout", () => node.classList.remove("ew-in-use"));
      node.append(html("div", { class: "ew-meaning", id: `${id}-meaning` }, symbol, field.meaning));
      node.querySelector("input, select").setAttribute("aria-describedby", `${id}-meaning`);
    }
    return { field, node, show };
  }

  function showValues() {
    if (channel.busy()) return; // they are already out of date
    const values = model.get("values");
    for (const { field, show } of built.values()) {
      if (field.name in values) show(values[field.name]);
    }
  }

  follow(model, ["fields"], () => {
    // Unchanged fields keep their elements, and so the keyboard's focus.
    const focused = el.contains(document.activeElement) && document.activeElement;
    built = new Map(
      model.get("fields").map((field) => {
        const key = JSON.stringify(field);
        return [key, built.get(key) ?? build(field)];
      }),
    );
    const nodes = (isMore) =>
      [...built.values()].filter(({ field }) => field.more === isMore).map(({ node }) => node);
    first.replaceChildren(...nodes(false));
    rest.replaceChildren(...nodes(true));
    more.hidden = !rest.children.length;
    if (focused) focused.focus({ preventScroll: true });
  });
  follow(model, ["values", "fields"], showValues);
}

export default { initialize, render };
