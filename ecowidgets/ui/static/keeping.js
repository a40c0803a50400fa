// In a lesson, an explorer's settings are stored as they are changed, and restored on return.

function keepSettings(model, el, linked, signal) {
  const kept = () => model.get("kept");
  if (!kept().key) return;
  function restore(always) {
    const stored = store.get(kept().key);
    const code = [kept().home, ...kept().earlier.homes].includes(stored?.home) ? stored.code : "";
    if (code || always) model.send({ type: "restore", code });
  }
  follow(model, ["kept"], () => {
    const { key, origin, home, code } = kept();
    el.dataset.kept = key;
    el.kept = kept(); // for the hand-in
    if (origin !== "student") return;
    store.set(key, { home, code });
    // On a reload, the link that opened this page must not undo what has been done since.
    const address = new URL(location.href);
    if (!answersTo(model, address.searchParams.get("explorer"))) return;
    address.searchParams.delete("scenario");
    if (!address.searchParams.has("view")) address.searchParams.delete("explorer");
    history.replaceState(history.state, "", address);
  });
  if (kept().origin === "start" && !linked) restore(false);
  signal.addEventListener("abort", store.onReplace(kept().key, () => restore(true)));
}
