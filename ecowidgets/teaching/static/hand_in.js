// The hand-in: one page to read and print, with the same work inside it as data.

import { asPlainText } from "./plain_text.mjs";

const HAND_IN = { format: "ecowidgets-hand-in", version: 1, largest: 30e6 };
const HAND_IN_STYLE = `
body { max-width: 780px; margin: 2em auto; padding: 0 16px; color: #1c1c1c; background: #fff; font: 16px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h1, h2 { margin-bottom: 0.3em; font-family: Georgia, serif; break-after: avoid; }
h2 { padding-top: 0.7em; border-top: 1px solid #bbb; }
.question, figure { margin: 1em 0; break-inside: avoid; }
p { margin: 0.3em 0; }
.prompt, figcaption, .none { color: #555; }
.answer { padding-left: 12px; border-left: 3px solid #00896a; white-space: pre-wrap; }
figcaption { font-size: 13px; } code { font-size: 11px; } img { max-width: 100%; }
.ew-pad { width: 300px; } .ew-pad text { fill: #555; font-size: 12px; }
.ew-sheet { fill: none; stroke: #bbb; } .ew-rule { stroke: #e4e4e4; } .ew-cursor { display: none; }
.ew-level { stroke: #555; stroke-dasharray: 6 4; } .ew-yours { fill: none; stroke: #d55e00; stroke-width: 4; }
@media print { body { margin: 0; font-size: 11pt; } }`;

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
// So that the data outlast an editor that saves them in another encoding.
const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
const writtenText = (value) => (typeof value === "string" && value.trim() ? value : null);

// By the explorer's name. One that is off screen may not have been drawn, so each is visited.
async function figuresOf(lesson, home) {
  const figures = new Map();
  let patience = document.querySelector(".ew-gone") ? 0 : 200; // pauses, for all of them together
  for (const toolbar of document.querySelectorAll("[data-kept]")) {
    const [start, explorer] = [`${lesson}/explorers/`, toolbar.closest(".ew-explorer")];
    if (!toolbar.dataset.kept.startsWith(start) || !isShown(explorer) || isFolded(explorer)) continue;
    if (explorer.matches(".ew-sentence-covered, :has(.ew-covered)")) continue;
    explorer.scrollIntoView({ block: "center" });
    const unready = () => explorer.querySelector(".ew-waiting, .ew-sentence:empty");
    while (unready() && !explorer.matches(".ew-stale") && patience-- > 0) await pause(100);
    await pause(150);
    try {
      if (!explorer.querySelector(".ew-sentence").textContent) throw new Error("It is not drawn yet");
      const figure = figureOf(explorer, explorer.querySelector(".ew-sentence").textContent);
      const reader = new FileReader();
      reader.readAsDataURL(await asPng(figure));
      await new Promise((resolve) => (reader.onloadend = resolve));
      const { changed, python } = toolbar.kept;
      figures.set(toolbar.dataset.kept.slice(start.length), html("figure", {},
        html("img", { src: reader.result, width: figure.width, alt: explorer.querySelector(".ew-sentence").textContent }),
        html("figcaption", {}, changed.length ? `Changed from the start: ${changed.join("; ")}.` : "As at the start.",
          html("br"), html("code", {}, python))));
    } catch (error) {
      console.warn("A figure was left out of the hand-in", error); // the answers matter more
    }
  }
  home.scrollIntoView({ block: "center" });
  return figures;
}

function questionReport(question, isPrediction, items) {
  const [record, draft] = ["answers", "drafts"].map((kind) => items[`${kind}/${question.id}`]);
  const line = (label, value) => value != null && html("p", { class: "answer" }, html("b", {}, `${label}: `), value);
  const option = (key) => prose(question.options.find(([each]) => each === key)?.[1] ?? String(key));
  const answered = record?.first != null;
  let lines = [];
  if (question.kind === "text") {
    const final = writtenText(draft) ?? writtenText(record?.final);
    if (final) lines = [answered && record.first !== final && line("Before seeing our answer", String(record.first)), line("Explanation", final)];
  } else if (answered && question.kind === "sketch") {
    const pad = sketchPad(question, Array(COLUMNS + 1).fill(null), false);
    pad.fill(record.drawn);
    const sketch = JSON.stringify({ x: question.x.label, y: question.y.label, points: validPoints(record.drawn) });
    lines = [line("First prediction", ""), fill(pad.node.querySelector(".ew-pad"), { "data-sketch": sketch }, [])];
  } else if (answered && question.kind === "goal") {
    lines = [line("Goal", "reached")];
  } else if (answered) {
    const say = question.kind === "choice" ? option : (value) => `${value} ${question.unit}`;
    const changed = record.final !== record.first;
    lines = [(isPrediction || changed) && line(isPrediction ? "First prediction" : "First answer", say(record.first)),
      (changed || !isPrediction) && line("Final answer", say(record.final))];
  }
  return html("div", { class: "question" }, html("p", { class: "prompt" }, prose(question.prompt)),
    lines.length ? lines : html("p", { class: "answer none" }, "Not answered."));
}

// Returns the file's name. Whether the browser then keeps the file, a page cannot know.
async function handIn(lesson, student, home, asText) {
  const [items, figures] = [store.all(lesson.id), await figuresOf(lesson.id, home)];
  const { format, version } = HAND_IN;
  const work = { format, version, lesson: lesson.id, ...student, saved: new Date().toISOString(), items };
  const sections = lesson.rounds.map((round, place) => {
    const figure = figures.get(round.id);
    figures.delete(round.id);
    // Before a prediction is locked, the later questions would give it away.
    const begun = ({ id, kind }) => kind !== "goal" && (items[`answers/${id}`]?.first != null || items[`drafts/${id}`]);
    const open = !round.predict || items[`answers/${round.predict.id}`]?.first != null || [...round.tasks, round.explain].some(begun);
    if (round.optional && ![round.predict, ...round.tasks, round.explain].some((question) => question && (begun(question) || items[`answers/${question.id}`]))) return null;
    return html("section", {}, html("h2", {}, round.optional ? "Optional round" : round.id.endsWith("challenge") ? "Challenge" : `Round ${place + 1}`),
      round.predict && questionReport(round.predict, true, items),
      [...round.tasks, round.explain].filter(({ id }) => open || items[`answers/${id}`]?.first != null).map((question) => questionReport(question, false, items)), figure);
  });
  const others = [...figures].filter(([name]) => items[`explorers/${name}`]).map(([, figure]) => figure);
  const page = html("html", { lang: "en" },
    html("head", {}, html("meta", { charset: "utf-8" }),
      html("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
      html("meta", { "http-equiv": "Content-Security-Policy", content: "default-src 'none'; img-src data:; style-src 'unsafe-inline'" }),
      html("title", {}, `${lesson.title}: ${student.name}`), html("style", {}, HAND_IN_STYLE),
      html("script", { type: "application/json", id: "ecowidgets-work" }, JSON.stringify(work).replace(/[^ -;=-~]/g, escaped))),
    html("body", {}, html("main", {}, html("h1", {}, lesson.title),
      html("p", {}, html("b", {}, student.name), ` · ${new Date().toLocaleString()}`),
      html("p", { class: "none" }, "To carry on, open this lesson and choose Load."),
      sections, others.length > 0 && [html("h2", {}, "Other explorers"), ...others])));
  const who = student.name.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 40);
  const name = `${lesson.id}-${who}.${asText ? "txt" : "html"}`;
  const content = asText ? asPlainText(page.querySelector("main"), page.querySelector("script")) : `<!DOCTYPE html>\n${page.outerHTML}`;
  save(new Blob([content], { type: asText ? "text/plain" : "text/html" }), name);
  return name;
}

async function readHandIn(file) {
  const foreign = new Error(`${file.name} is not a hand-in from this course, or it is damaged.`);
  if (file.size > HAND_IN.largest) throw foreign;
  let work;
  try {
    // The last, because in plain text a student's own words come first and may hold anything.
    work = JSON.parse([...(await file.text()).matchAll(/<script[^<>]*ecowidgets-work[^<>]*>([^<]*)<\/script>/g)].pop()[1]);
  } catch {
    throw foreign;
  }
  if (work?.format !== HAND_IN.format) throw foreign;
  if (work.version > HAND_IN.version) throw new Error(`${file.name} is from a newer ecowidgets, in format ${work.version}.`);
  const { lesson, name, items } = work;
  if (typeof lesson !== "string" || typeof name !== "string" || items?.constructor !== Object) throw foreign;
  return work;
}
