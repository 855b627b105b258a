// Keeps the parts of a page marked data-live up to date. Every page works without it.
"use strict";

const REFRESH_MILLISECONDS = 1000;

/** What the server last sent for each live part, by its id. @type {Map<string, string>} */
const shown = new Map([...document.querySelectorAll("[data-live]")].map((part) => [part.id, part.innerHTML]));

/** @returns {Promise<void>} */
async function refresh() {
  const reply = await fetch(location.href);
  const fresh = new DOMParser().parseFromString(await reply.text(), "text/html");
  for (const part of fresh.querySelectorAll("[data-live]")) {
    const old = document.getElementById(part.id);
    if (old && shown.get(part.id) !== part.innerHTML) {
      shown.set(part.id, part.innerHTML);
      old.replaceChildren(...part.childNodes);
    }
  }
}

/** @returns {Promise<void>} */
async function keepFresh() {
  const isLost = document.hidden ? false : await refresh().then(() => false, () => true);
  document.getElementById("lost")?.toggleAttribute("hidden", !isLost);
  setTimeout(keepFresh, REFRESH_MILLISECONDS);
}

if (shown.size > 0) {
  setTimeout(keepFresh, REFRESH_MILLISECONDS / 4);
}

// The picture must show what Print would print, so a change of quality, form or page is sent at once.
document.addEventListener("change", ({ target }) => {
  if ((target instanceof HTMLSelectElement || target instanceof HTMLInputElement) && target.closest("[data-submits]")) {
    target.form?.submit();
  }
});

document.addEventListener("submit", (event) => {
  const question = event.target instanceof Element && event.target.closest("[data-asks]")?.getAttribute("data-asks");
  if (question && !confirm(question)) {
    event.preventDefault();
  }
});
