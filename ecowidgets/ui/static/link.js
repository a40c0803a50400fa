// The page's half of a share link: ?explorer=NAME&scenario=CODE. Python reads and writes the code.

function linkTo(name, code) {
  const address = new URL(location.href);
  // Drop what is private to this visit: a login token, and JupyterLab's workspace.
  address.search = new URLSearchParams({ explorer: name, scenario: code });
  address.hash = "";
  address.pathname = address.pathname.replace(/\/lab\/workspaces\/[^/]+/, "/lab");
  return address.href;
}

const answersTo = (model, name) => [model.get("name"), ...(model.get("kept").earlier?.names ?? [])].includes(name);

const isLab = () => !document.body.dataset.voila;

// JupyterLab rewrites the address as it starts, so ask for the one that the page was opened at.
function openingQuery() {
  const opened = performance.getEntriesByType("navigation")[0]?.name ?? location.href;
  return new URL(opened, location.href).searchParams;
}

// Opens the link in this explorer if it is the one meant. Each link is used once per page.
// Returns whether it set this explorer's controls.
function claimLink(model, reveal) {
  const query = openingQuery();
  if (!query.has("explorer") && !query.has("scenario")) return false;
  const claim = (message) => {
    if (window.ecowidgetsLinkClaimed) return false;
    window.ecowidgetsLinkClaimed = true;
    const sets = query.has("scenario") || !query.has("view") || Boolean(message.elsewhere);
    if (sets) model.send({ type: "link", code: query.get("scenario") ?? "", ...message });
    reveal();
    return sets;
  };
  if (answersTo(model, query.get("explorer"))) return claim({});
  // If no explorer answers to the name, the last one to appear says so. In JupyterLab the one
  // meant may be in a cell that has yet to be run, so only a missing name counts there.
  if (isLab() && query.has("explorer")) return false;
  clearTimeout(window.ecowidgetsLinkTimer);
  window.ecowidgetsLinkTimer = setTimeout(() => claim({ elsewhere: true }), 4000);
  return false;
}
