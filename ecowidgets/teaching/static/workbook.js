// Progress, and the buttons that hand in, load and clear work.

import { isExplanation } from "./explanations.mjs";

function doneIn(lesson, items = store.all(lesson.id)) {
  const done = (id) => {
    const [{ first, final }, draft] = [items[`answers/${id}`] ?? {}, items[`drafts/${id}`]];
    return lesson.rounds.some(({ explain }) => explain.id === id) ? [draft, final, first].some(isExplanation) : first != null;
  };
  return lesson.questions.filter(done).length;
}

// An optional question counts only once it is answered.
function neededIn(lesson, items) {
  return lesson.questions.length - lesson.optional.length + doneIn({ ...lesson, questions: lesson.optional }, items);
}

function render({ model, el }) {
  keepKeys(el);
  el.classList.add("ew", "ew-workbook");
  const lessons = model.get("lessons");
  const lesson = lessons.find(({ id }) => id === model.get("current"));
  const message = html("div", { class: "ew-message", role: "status" });
  const refusal = html("div", { class: "ew-message", role: "alert" });
  const button = (label, onclick, more) => html("button", { type: "button", onclick, ...more }, label);
  const say = (...parts) => message.replaceChildren(...parts);

  function confirmed(question, yes, action) {
    const asker = document.activeElement;
    const end = (words) => (say(words), asker?.focus());
    const no = button("Keep my work", () => end(""));
    say(html("span", {}, question), button(yes, () => end(action())), no);
    no.focus();
  }

  const name = html("input", {
    type: "text", maxlength: 100, autocomplete: "name",
    oninput: () => store.set("student", { author: store.get("student")?.author ?? uniqueId().slice(3), name: name.value }),
  });
  // Over plain HTTP, Chromium holds back a web page but lets text through.
  async function download(insist, asText = !isSecureContext) {
    if (insist && !name.value.trim()) {
      say("Type your name first, so that your work can be marked.");
      return name.focus();
    }
    say("Collecting your answers and figures…");
    const student = { author: store.get("student")?.author ?? "", name: name.value.trim() || "No name" };
    const files = [];
    try {
      for (const each of lesson ? [lesson] : lessons.filter((each) => doneIn(each))) files.push(await handIn(each, student, el, asText));
    } catch (error) {
      return say(`The file could not be made (${error.message}). Your work is still here. Please try again.`);
    }
    if (!files.length) return say("There is no work to download yet.");
    say(html("span", {}, `Look for ${files.join(" and ")} in your browser's downloads. Send that file to your teacher, or load it on another computer. `,
      asText ? "For the figures too, save a web page. Your browser may ask whether to keep it." : "If it is not there, save it as text."),
    button(asText ? "Save a web page" : "Save as text", () => download(false, !asText)));
  }

  function load(work, source) {
    const its = lessons.find(({ id }) => id === work.lesson);
    if (!its) throw new Error(`${source} is for another lesson (${work.lesson}). Load it there.`);
    const replace = () => {
      store.set("student", { author: String(work.author ?? ""), name: work.name });
      store.replace(its.id, work.items);
      return `Loaded the work of ${work.name} on “${its.title}”.`;
    };
    if (!doneIn(its)) return say(replace());
    confirmed(`This replaces the ${doneIn(its)} answers that are here with those of ${work.name}.`, "Replace them", replace);
  }
  const file = html("input", {
    type: "file", hidden: true, accept: ".html,.htm,.txt",
    onchange: async () => {
      const [chosen] = file.files;
      if (chosen) await readHandIn(chosen).then((work) => load(work, chosen.name)).catch((error) => say(error.message));
      file.value = "";
    },
  });

  const bars = (lesson ? [lesson] : lessons).map((each) => {
    const [bar, count] = [html("progress", { max: each.questions.length, "aria-label": `Progress in ${each.title}` }), html("span")];
    return { each, bar, count, node: html("div", { class: "ew-progress" }, html("b", {}, lesson ? "Your work" : each.title), bar, count) };
  });
  const startOver = () => confirmed("Delete your answers and settings for this lesson? This cannot be undone.",
    "Delete them", () => (store.replace(lesson.id, {}), "This lesson is empty again."));
  const clear = () => confirmed("Delete everyone's work on every lesson from this browser? This cannot be undone.",
    "Delete it all", () => (store.clear(), "This browser now holds no work, and no name."));
  el.append(
    html("div", { class: "ew-bars" }, bars.map(({ node }) => node)),
    html("div", { class: "ew-doings" },
      lesson && [html("label", {}, "Name ", name), button("Hand in", () => download(true), { class: "ew-primary" })],
      button("Load", () => file.click(), { title: "Carry on from a file that you handed in" }), file,
      lesson && button("Start over", startOver), button("Clear this computer", clear)),
    refusal, message);
  const onBinder = model.get("on_binder") || /(^|\.)mybinder\.org$/.test(location.hostname);
  if (onBinder) {
    el.append(html("div", { class: "ew-help" }, "Binder stops this page after about 10 minutes without use. Hand in before you take a break."));
    // Each launch has a new address, and so finds none of its work by itself.
    const earlier = lesson && !doneIn(lesson) ? store.elsewhere(lesson.id).filter(({ items }) => doneIn(lesson, items)) : [];
    const offer = (work) => button(`Load the work of ${work.name} (${doneIn(lesson, work.items)} of ${neededIn(lesson, work.items)})`, () => load(work));
    if (earlier.length) say(html("span", {}, "This browser holds work from an earlier launch."), ...earlier.map((work) => offer({ ...work, name: work.name || "No name" })));
  }

  function show() {
    for (const { each, bar, count } of bars) {
      bar.max = neededIn(each);
      bar.value = doneIn(each);
      count.textContent = `${bar.value} of ${bar.max}`;
    }
    if (document.activeElement !== name) name.value = store.get("student")?.name ?? "";
    if (refusal.hasChildNodes() || !store.refused()) return;
    fill(refusal, {}, [
      html("span", {}, "This browser will not store your work, so it will be lost when you leave the page."),
      lesson && button("Download my work", () => download(false)),
    ]);
  }
  show();
  const leaving = (event) => lesson && store.refused() && doneIn(lesson) && event.preventDefault();
  for (const kind of ["beforeunload", "ew-leaving"]) window.addEventListener(kind, leaving);
  const stops = [store.onChange(show), watchKernel(model, el, () => download(false), onBinder)];
  return () => {
    for (const kind of ["beforeunload", "ew-leaving"]) window.removeEventListener(kind, leaving);
    stops.forEach((stop) => stop());
  };
}

export default { initialize, render };
