document.documentElement.lang = "en";

// The token is in a cookie by now, and should not be on a projector or in a bookmark.
{
  const address = new URL(location.href);
  address.searchParams.delete("token");
  history.replaceState(history.state, "", address);
}

// A closing page can stop its kernel only with this cookie. Someone who comes straight to the app,
// as from a Binder badge, has none, and would leave a kernel behind with every lesson.
if (!/(^|; )_xsrf=/.test(document.cookie)) {
  const secret = [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0"));
  document.cookie = `_xsrf=${secret.join("")}; path=${location.pathname.split("/voila/render/")[0]}/; samesite=lax`;
}

// A term is explained in place, because leaving the page would mean loading it all again.
document.addEventListener("click", (event) => {
  const term = event.target.closest('a[href*="glossary.ipynb#"][title]');
  if (!term || !term.showPopover || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  event.stopPropagation();
  document.querySelector(".lesson-term")?.remove();
  const [note, name, more] = ["div", "b", "a"].map((tag) => document.createElement(tag));
  name.textContent = `${decodeURIComponent(term.hash.slice(1)).replaceAll("-", " ")}. `;
  Object.assign(more, { href: term.href, target: "_blank", textContent: "Glossary" });
  Object.assign(note, { className: "lesson-term", popover: "auto", role: "alert" });
  note.append(name, `${term.title} `, more);
  document.body.append(note);
  note.showPopover({ source: term });
}, { capture: true });

// Voila moves the text into a frame of its own after loading, which undoes the jump to a heading.
if (location.hash) {
  const waiting = setInterval(() => {
    const heading = document.getElementById(decodeURIComponent(location.hash.slice(1)));
    if (!heading?.closest("#main") || !heading.getClientRects().length) return;
    clearInterval(waiting);
    heading.scrollIntoView();
  }, 100);
  setTimeout(() => clearInterval(waiting), 60000);
}

// The next page keeps this one's theme.
for (const kind of ["pointerdown", "focusin", "click"]) {
  document.addEventListener(kind, (event) => {
    const [link, theme] = [event.target.closest?.("a[href]:not([title])"), new URL(location.href).searchParams.get("theme")];
    if (!theme || link?.origin !== location.origin || !link.pathname.endsWith(".ipynb")) return;
    const address = new URL(link.href);
    address.searchParams.set("theme", theme);
    link.href = address;
  }, { capture: true });
}
