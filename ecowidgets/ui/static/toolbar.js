function button(label, title, onclick) {
  return html("button", { type: "button", title, onclick }, label);
}

function copyRow(label) {
  const field = html("input", { type: "text", readonly: true, onfocus: () => field.select() });
  const copy = button("Copy", `Copy the ${label.toLowerCase()}`, async () => {
    field.select();
    // The clipboard is closed to pages served over plain HTTP from another machine.
    const copied = await navigator.clipboard?.writeText(field.value).then(() => true, () => false);
    copy.textContent = copied ? "Copied" : "Press Ctrl+C";
    setTimeout(() => (copy.textContent = "Copy"), 2500);
  });
  return [html("div", { class: "ew-copy" }, html("label", {}, label, field), copy), field];
}

function render({ model, el }) {
  keepKeys(el);
  el.classList.add("ew-toolbar");
  const explorer = () => el.closest(".ew-explorer");
  const fileName = (ending) => `${model.get("name")}-${ending}`;

  const scenario = html("select", {
    onchange: () => model.send({ type: "scenario", title: scenario.value }),
  });
  const chooser = html("label", { class: "ew-scenario" }, "Scenario", scenario);
  follow(model, ["scenarios", "scenario"], () => {
    chooser.hidden = !model.get("scenarios").length;
    if (!scenario.children.length && !chooser.hidden) {
      const titles = model.get("scenarios").map((title) => html("option", { value: title }, title));
      scenario.append(html("option", { value: "", hidden: true }, "Your own settings"), ...titles);
    }
    scenario.value = model.get("scenario");
  });

  const pinned = html("span", { class: "ew-pinned" });
  const pin = button("Pin", "Keep these curves as ghosts, to compare with", () =>
    model.send({ type: "pin", keep: !model.get("pinned") }),
  );
  follow(model, ["pinned"], () => {
    pinned.title = pinned.textContent = model.get("pinned") && `Pinned: ${model.get("pinned")}`;
    pin.textContent = model.get("pinned") ? "Unpin" : "Pin";
  });

  const [linkRow, link] = copyRow("Link");
  const [projectorRow, projectorLink] = copyRow("Projector link");
  const [pythonRow, python] = copyRow("Python");
  const advice = isLab()
    ? "Open the link, then choose Run → Run All Cells."
    : "The link opens this page with exactly these settings.";
  const sharing = html("div", { class: "ew-popup ew-sharing", hidden: true }, linkRow, projectorRow, pythonRow,
    html("p", {}, `${advice} It works for anyone who can reach this server.`));

  const figure = () => {
    const sentence = explorer().querySelector(".ew-sentence").textContent;
    return figureOf(explorer(), [sentence, pinned.textContent].join(" ").trim());
  };
  const downloads = html("div", { class: "ew-popup ew-downloads", hidden: true },
    button("Time course (CSV)", null, () => model.send({ type: "download", what: "time-course" })),
    button("Plotted curves (CSV)", null, () => model.send({ type: "download", what: "curves" })),
    button("Figure (PNG)", null, async () => save(await asPng(figure()), fileName("figure.png"))),
    // Over plain HTTP, Chromium holds back an SVG but lets text through.
    isSecureContext
      ? button("Figure (SVG)", null, () => save(figure().blob, fileName("figure.svg")))
      : button("Figure (SVG): take “.txt” off its name", null, () => save(new Blob([figure().blob], { type: "text/plain" }), fileName("figure.svg.txt"))),
  );

  const share = button("Share", "Get a link to this exact scenario", () =>
    sharing.hidden ? model.send({ type: "share", cursor: explorer().querySelector(".ew-scrubber")?.valueAsNumber }) : open(null),
  );
  const download = button("Download", "Save the numbers or the figure", () =>
    open(downloads.hidden ? downloads : null),
  );
  function open(popup) {
    for (const [opener, each] of [[share, sharing], [download, downloads]]) {
      each.hidden = each !== popup;
      opener.setAttribute("aria-expanded", String(each === popup));
    }
  }
  open(null);
  const reset = button("Reset", "Go back to the start", () => model.send({ type: "reset" }));
  const listening = new AbortController();
  const projector = projectorFor(explorer, listening.signal);
  el.append(chooser, pinned,
    html("div", { class: "ew-actions" }, pin, reset, share, sharing, download, downloads, projector));

  model.on("msg:custom", (message) => {
    if (!el.isConnected) return; // a view that is off screen should not download a second copy
    if (message.type === "share") {
      link.value = linkTo(model.get("name"), message.code);
      projectorLink.value = `${link.value}&view=projector`;
      python.value = message.python;
      open(sharing);
      link.focus({ preventScroll: true });
    } else if (message.type === "file") {
      save(new Blob([message.text], { type: "text/csv" }), fileName(`${message.what}.csv`));
    }
  });

  // Tabs are other people's widgets, so clicks on them are picked up here.
  function clicked(event) {
    if (!sharing.contains(event.target) && ![share, download].includes(event.target)) open(null);
    if (!explorer()?.contains(event.target)) return;
    const title = event.target.closest("[data-scenario]")?.dataset.scenario;
    if (title) {
      model.send({ type: "scenario", title });
      explorer().scrollIntoView();
    }
  }
  const options = { signal: listening.signal, capture: true };
  document.addEventListener("click", clicked, options);
  followPointer(model, explorer, options);
  document.addEventListener("keydown", (event) => event.key === "Escape" && open(null), options);

  const linked = claimLink(model, () => {
    const unfolding = setInterval(() => {
      if (!explorer()?.isConnected) return;
      clearInterval(unfolding);
      if (explorer().closest(".ew-optional")) for (const fold of document.querySelectorAll("details.optional")) fold.open = true;
    }, 100);
    listening.signal.addEventListener("abort", () => clearInterval(unfolding));
    if (openingQuery().get("view") === "projector") return whenPlaced(explorer, () => projector.click());
    // The page above is still being laid out, so keep the explorer in view until the user moves.
    const timer = setInterval(() => explorer()?.scrollIntoView(), 250);
    const stop = () => clearInterval(timer);
    setTimeout(stop, 4000);
    for (const kind of ["wheel", "pointerdown", "keydown"]) {
      document.addEventListener(kind, stop, { ...options, once: true });
    }
  });
  keepSettings(model, el, linked, listening.signal);
  // Slow work begins within a screen of view: a class would otherwise compute every map on arrival.
  const approaching = setInterval(() => {
    const box = explorer()?.getBoundingClientRect();
    if (!box?.height || box.top > 2 * innerHeight || box.bottom < -innerHeight || isFolded(explorer())) return;
    try {
      model.send({ type: "shown" });
      clearInterval(approaching);
    } catch {
      // The page is closing, and has already let go of its kernel.
    }
  }, 100);
  return () => {
    clearInterval(approaching);
    listening.abort();
  };
}

export default { initialize, render };
