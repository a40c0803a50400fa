// Choose what is free, fit, and compare fits.

function table(caption, headings, rows) {
  return rows.length > 0 && html("div", { class: "ew-table" }, html("table", {},
    html("caption", {}, caption),
    html("tr", {}, headings.map((heading) => html("th", {}, heading))),
    rows.map((row) => html("tr", {}, row.map((cell) => html("td", {}, String(cell)))))));
}

function render({ model, el }) {
  keepKeys(el);
  el.classList.add("ew-form", "ew-fitting");
  const send = (type, more) => model.send({ type, ...more });
  const free = html("div", { class: "ew-inline", role: "group", "aria-label": "Values to fit" });
  const residuals = html("select", { onchange: () => send("set", { residuals: residuals.value }) },
    html("option", { value: "plain" }, "Plain"), html("option", { value: "log" }, "Log"));
  const go = html("button", { type: "button", class: "ew-primary", onclick: () => send(model.get("progress") < 1 ? "stop" : "fit") });
  const progress = html("progress", { max: 1, "aria-label": "Fitting" });
  const problem = html("div", { class: "ew-notice", role: "alert" });
  const result = html("div", { class: "ew-result", role: "status" });
  el.append(free,
    html("div", { class: "ew-inline" }, go,
      html("button", { type: "button", onclick: () => send("guess") }, "Guess from the data"),
      html("label", { class: "ew-inline" }, "Residuals", residuals), progress),
    problem, result);

  function showChoices() {
    const { values, residuals: kind } = model.get("choices");
    const focused = free.contains(document.activeElement) && document.activeElement.value;
    const ticked = () => [...free.querySelectorAll(":checked")].map((box) => box.value);
    const boxes = values.map(([value, , checked]) =>
      html("input", { type: "checkbox", value, checked, onchange: () => send("set", { free: ticked() }) }));
    free.replaceChildren(html("b", {}, "Free"), ...boxes.map((box, i) => html("label", { class: "ew-inline" }, box, values[i][1])));
    boxes.find((box) => box.value === focused)?.focus({ preventScroll: true });
    residuals.value = kind;
  }
  follow(model, ["choices"], showChoices);
  follow(model, ["problem"], () => (problem.textContent = model.get("problem")));
  follow(model, ["progress"], () => {
    progress.value = model.get("progress");
    progress.hidden = progress.value >= 1;
    go.textContent = progress.hidden ? "Fit" : "Stop";
  });
  follow(model, ["result"], () => {
    const { estimates, warnings, notes, fits } = model.get("result");
    const saver = (what, label) => html("button", { type: "button", onclick: () => send("save", { what }) }, label);
    result.replaceChildren();
    if (fits.length) fill(result, {}, [
      warnings.map((text) => html("p", { class: "ew-notice" }, text)),
      html("div", { class: "ew-tables" },
        table("The last fit", ["Value", "Estimate", "95% interval"], estimates),
        table("Fits to these data", ["Model", "Free", "Typical miss", "AIC", "AIC gap"], fits)),
      notes.map((text) => html("p", { class: "ew-help" }, text)),
      estimates.length > 0 && html("div", { class: "ew-inline" }, saver("estimates", "Estimates (CSV)"), saver("residuals", "Residuals (CSV)")),
    ]);
  });
  model.on("msg:custom", (message) => {
    if (message.type === "refused") showChoices();
    else if (el.isConnected) save(new Blob([message.text], { type: "text/csv" }), `fit-${message.what}.csv`);
  });
}

export default { initialize, render };
