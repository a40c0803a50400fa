// One question in one of its roles: "predict" (answer, learn nothing yet), "check" (see how the
// prediction fared) or "answer" (get feedback at once).

function prose(text) {
  return unbroken(text).split(/(\*\*.+?\*\*|\*.+?\*)/).map((part, index) => {
    if (index % 2 === 0) return part;
    return part.startsWith("**") ? html("b", {}, part.slice(2, -2)) : html("i", {}, part.slice(1, -1));
  });
}

const INPUTS = {
  choice({ question, role, promptId, submit }) {
    const name = uniqueId();
    const radios = question.options.map(([value]) =>
      html("input", { type: "radio", name, value, onchange: role === "check" && submit }));
    const tags = radios.map(() => html("span", { class: "ew-tag", hidden: true }, "your prediction"));
    const node = html("div", { role: "radiogroup", "aria-labelledby": promptId, class: "ew-options" },
      question.options.map(([, text], i) => html("label", {}, radios[i], html("span", {}, prose(text), " ", tags[i]))));
    const value = () => radios.find((radio) => radio.checked)?.value ?? null;
    const show = ({ answered, first }) =>
      radios.forEach((radio, i) => {
        radio.disabled = role === "predict" && answered;
        if (radio.value === first && (radio.disabled || !value())) radio.checked = true;
        tags[i].hidden = role !== "check" || radio.value !== first;
      });
    const fill = (key) => radios.forEach((radio) => (radio.checked = radio.value === key));
    return { node, value, show, fill };
  },

  number({ question, promptId, submit }) {
    const box = html("input", {
      type: "text", autocomplete: "off", "aria-labelledby": promptId,
      onkeydown: (event) => event.key === "Enter" && submit(),
    });
    const widen = () => box.style.setProperty("--ew-letters", box.value.length);
    box.addEventListener("input", widen);
    return { node: html("div", { class: "ew-number" }, box, question.unit), value: () => box.value, fill: (text) => widen((box.value = text ?? "")) };
  },

  sketch: ({ question, role, heights, redraw }) => sketchPad(question, heights, role === "predict" && redraw),

  goal() {
    const node = html("div", { class: "ew-waiting-goal" }, "Keep going. A tick appears here when you reach the goal.");
    return { node, show: ({ feedback }) => (node.hidden = Boolean(feedback)) };
  },

  text({ promptId }) {
    const area = html("textarea", { rows: 5, maxlength: 10000, "aria-labelledby": promptId });
    return { node: area, value: () => area.value, fill: (text) => (area.value = text ?? "") };
  },
};

function headline(question, role, verdict) {
  const right = verdict === "right";
  if (question.kind === "sketch") {
    return { right: "✓ You have the shape.", wrong: "The model has another shape.", open: "We cannot tell. Compare the two curves." }[verdict];
  }
  if (verdict === "open") return "Our answer.";
  if (question.kind === "goal") return right ? "✓ Goal reached." : "Not yet.";
  if (right) return "✓ Yes.";
  return role === "check" ? "The model disagrees." : "Not quite.";
}

function questionView(model, question, role, heights, draftKey) {
  const send = (type, more) => model.send({ type, id: question.id, ...more });
  const submit = () => send(role === "predict" ? "predict" : "answer", { answer: input.value() });
  const promptId = uniqueId();
  const problem = html("div", { class: "ew-problem", role: "alert" });
  // A draft is stored by the page itself, so it is safe even if Python has gone.
  const redraw = () => {
    problem.replaceChildren();
    if (role !== "check") store.set(draftKey, input.value());
  };
  const input = INPUTS[question.kind]({ question, role, promptId, submit, heights, redraw });

  const action = role === "predict" ? "Lock in my prediction"
    : role === "answer" && { choice: "Check my answer", number: "Check my answer", text: "Compare with ours" }[question.kind];
  const go = action && html("button", { type: "button", class: "ew-primary", onclick: submit }, action);
  const hint = html("button", { type: "button", onclick: () => send("hint") });
  const hints = html("div", { class: "ew-hints", "aria-live": "polite" });
  const feedback = html("div", { class: "ew-feedback", role: "status" });
  const buttons = html("div", { class: "ew-buttons" }, go, hint);
  const others = html("p", { class: "ew-help", hidden: true }, "Choose another answer to see what the model says to it.");
  const node = html("div", { class: "ew-question", "data-id": question.id },
    html("p", { id: promptId, class: "ew-prompt" }, prose(question.prompt)),
    input.node, problem, buttons, hints, feedback, others);
  input.node.addEventListener("input", redraw);
  if (question.kind === "number") input.node.append(buttons);

  let before = "";
  function show(shown) {
    input.show?.(shown);
    // Redrawing an unchanged message would make a screen reader repeat it.
    if (before === (before = JSON.stringify(shown))) return;
    const locked = role === "predict" && shown.answered;
    const finished = locked || role === "check" || (shown.feedback && shown.feedback.verdict !== "wrong");
    if (go) go.hidden = locked;
    hint.hidden = finished || shown.hints.length === question.hints;
    hint.textContent = shown.hints.length ? "Another hint" : "Hint";
    hints.hidden = finished;
    hints.replaceChildren(...shown.hints.map((text, i) => html("p", {}, html("b", {}, `Hint ${i + 1}. `), prose(text))));
    problem.textContent = shown.problem;
    others.hidden = role !== "check" || question.kind !== "choice" || !shown.feedback;
    const { verdict, text } = (role !== "predict" && shown.feedback) || {};
    feedback.dataset.verdict = verdict ?? "open";
    if (locked) feedback.replaceChildren("Locked in. Try the model, then come back to see how you did.");
    else feedback.replaceChildren(...(verdict ? [html("b", {}, headline(question, role, verdict)), " ", ...prose(text)] : []));
  }
  function recall() {
    const answer = store.get(draftKey.replace("/drafts/", "/answers/"));
    const draft = role === "check" ? null : store.get(draftKey);
    input.fill?.(question.kind === "sketch" ? answer?.drawn ?? store.get(draftKey) : draft ?? (role === "predict" ? null : answer?.final));
  }
  return { node, id: question.id, show, recall };
}
