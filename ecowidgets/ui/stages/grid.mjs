// The editable matrix. Python reads and checks what is typed. Names only ever become text nodes.

import { followClasses, html, svg } from "../static/dom.mjs";
import { initialize } from "../static/recovery.mjs";

/**
 * @typedef {{title: string, stages: string[], colours: string[], open: boolean[]}} Form
 * @typedef {Record<string, {text: string, reason: string} | undefined>} Refused
 * @typedef {import("../static/dom.mjs").Model} Model
 */

// With more stages than this, the columns go by number.
const MOST_NAMED = 4;

/**
 * @param {Form} form
 * @param {HTMLInputElement[]} boxes
 */
function table({ stages, colours }, boxes) {
  const count = stages.length;
  /** @type {(stage: number, scope: string) => HTMLElement} */
  const heading = (stage, scope) => {
    const name = stages[stage];
    const numbered = scope === "col" ? `${stage + 1}` : `${stage + 1} ${name}`.replace(/^(\d+) stage \1$/, "$1");
    return html("th", { scope, title: name, style: `--ew-stage: ${colours[stage]}` },
      html("div", {}, count > MOST_NAMED ? numbered : name));
  };
  /** @type {(row: number) => HTMLElement[]} */
  const cells = (row) => boxes.slice(row * count, (row + 1) * count).map((box) => html("td", {}, box));
  return html("table", {},
    html("thead", {},
      html("tr", {}, html("td"), html("th", { colspan: count, scope: "colgroup", class: "ew-way" }, "From")),
      html("tr", {}, html("th", { scope: "col", class: "ew-way" }, "To"), ...stages.map((_, stage) => heading(stage, "col")))),
    html("tbody", {}, ...stages.map((_, row) => html("tr", {}, heading(row, "row"), ...cells(row)))),
    html("tfoot", {}, html("tr", {}, html("th", { scope: "row", class: "ew-way" }, "Start"), ...cells(count))));
}

/**
 * The same numbers as a drawing, since only drawings go into a downloaded figure.
 * @param {string[]} stages
 * @param {string[]} texts
 */
function drawing(stages, texts) {
  const count = stages.length;
  /** @type {(column: number, row: number, words: string, letters: number) => Element} */
  const text = (column, row, words, letters) =>
    svg("text", { x: 130 + 76 * column, y: 16 + 24 * row, "text-anchor": "end" },
      [...words].length > letters ? `${[...words].slice(0, letters - 1).join("")}…` : words);
  return svg("svg", { viewBox: `0 0 ${Math.max(136 + 76 * count, 380)} ${24 * (count + 2)}`, preserveAspectRatio: "xMinYMin" },
    ...["To ↓  From →", ...stages, "Start"].map((name, row) => text(0, row, name, 16)),
    ...stages.map((name, column) => text(column + 1, 0, name, 9)),
    ...texts.map((value, place) => text((place % count) + 1, Math.floor(place / count) + 1, value, 12)));
}

/**
 * How many places a key moves the focus. Left and right first move the caret within the box.
 * @param {string} key
 * @param {HTMLInputElement} box
 * @param {number} count
 */
function stride(key, box, count) {
  if (key === "ArrowUp") return -count;
  if (key === "ArrowDown") return count;
  if (key === "ArrowLeft" && box.selectionStart === 0) return -1;
  return key === "ArrowRight" && box.selectionEnd === box.value.length ? 1 : 0;
}

/** @param {{model: Model, el: HTMLElement}} context */
function render({ model, el }) {
  // JupyterLab takes the arrow keys for itself unless a component opts out.
  el.setAttribute("data-lm-suppress-shortcuts", "true");
  const title = html("div", { class: "ew-title" });
  const sheet = html("div", { class: "ew-sheet" });
  const problem = html("div", { class: "ew-notice", role: "alert", id: `ew-${Math.random().toString(36).slice(2)}` });
  const copy = html("div", { class: "ew-for-figure", "aria-hidden": "true" });
  el.append(title, sheet, problem, copy);
  /** @type {HTMLInputElement[]} */
  let boxes = [];
  // Boxes that must not be written over: one is being typed in, and Python has yet to read others.
  let typing = -1;
  /** @type {Set<number>} */
  const unread = new Set();

  /** @param {number} place */
  function commit(place) {
    if (typing !== place) return;
    typing = -1;
    unread.add(place);
    model.send({ type: "typed", place, text: boxes[place].value });
  }

  /**
   * @param {Form} form
   * @param {number} place
   */
  function makeBox({ stages, open }, place) {
    const count = stages.length;
    const [from, to] = [stages[place % count], stages[Math.floor(place / count)]];
    const label = to === undefined ? `Start of ${from}` : `Matrix entry from ${from} to ${to}`;
    const box = html("input", { type: "text", inputmode: "decimal", autocomplete: "off", "aria-label": label });
    box.readOnly = !open[place];
    box.addEventListener("focus", () => box.select());
    box.addEventListener("input", () => (typing = place));
    box.addEventListener("blur", () => commit(place));
    box.addEventListener("keydown", (event) => {
      const step = event.shiftKey ? 0 : stride(event.key, box, count);
      if (step && boxes[place + step]) {
        event.preventDefault();
        boxes[place + step].focus();
      } else if (event.key === "Enter") {
        commit(place);
      } else if (event.key === "Escape") {
        typing = -1;
        model.send({ type: "undo", place });
        show();
      }
    });
    return box;
  }

  function build() {
    /** @type {Form} */
    const form = model.get("form");
    if (!form.stages) return;
    typing = -1;
    unread.clear();
    boxes = form.open.map((_, place) => makeBox(form, place));
    title.textContent = form.title;
    sheet.replaceChildren(table(form, boxes));
    sheet.classList.toggle("ew-dense", form.stages.length > MOST_NAMED);
    sheet.classList.toggle("ew-denser", form.stages.length > 2 * MOST_NAMED);
    show();
  }

  function show() {
    /** @type {[string[], string[], Refused]} */
    const [texts, pinned, refused] = [model.get("texts"), model.get("pinned"), model.get("refused")];
    if (!boxes.length || texts.length !== boxes.length) return;
    boxes.forEach((box, place) => {
      const [refusal, was] = [refused[place], pinned[place] ?? texts[place]];
      const text = refusal?.text ?? texts[place];
      if (typing !== place && !unread.has(place) && box.value !== text) box.value = text;
      box.style.setProperty("--ew-letters", String(texts[place].replace(".", "").length));
      box.title = was === texts[place] ? text : `${text} (pinned: ${was})`;
      box.classList.toggle("ew-zero", text === "0");
      box.classList.toggle("ew-changed", was !== texts[place]);
      box.setAttribute("aria-invalid", String(Boolean(refusal)));
      if (refusal) box.setAttribute("aria-describedby", problem.id);
      else box.removeAttribute("aria-describedby");
    });
    const reasons = Object.values(refused).map((refusal) => refusal?.reason).join(" ");
    const said = reasons && `${reasons} The old value is still in use.`;
    if (problem.textContent !== said) problem.textContent = said;
    copy.replaceChildren(drawing(model.get("form").stages, texts));
  }

  model.on("change:form", build);
  for (const trait of ["texts", "pinned", "refused"]) model.on(`change:${trait}`, show);
  followClasses(model, el);
  model.on("msg:custom", (message) => {
    if (message.type === "heard" && unread.delete(message.place)) show();
  });
  build();
}

export default { initialize, render };
