// Keeps the parts of a page marked data-live up to date. Every page works without it.
//
// What a person is aiming at never moves, and never becomes something else: parts are changed in
// place, and a button whose act is no longer possible stays where it is, disabled.
"use strict";

const REFRESH_MILLISECONDS = 1000;
/** Long enough to step through a list by keyboard. */
const SETTLING_MILLISECONDS = 350;
/** A finger is near for this long after a touch, and a pointer after it has moved. */
const AIMING_MILLISECONDS = 4000;
const CONTROLS = "button, a, select, input";

const pointer = { x: -1, y: -1, time: 0 };
/** Counts changes to a preview's fields, so that an answer from before one is not shown. */
let changes = 0;
let settledChanges = 0;
let isLeaving = false;
let isFocusAwaited = location.hash !== "";

/** @param {Node} node @returns {string} What tells it from its siblings. */
function identity(node) {
  const names = ["id", "data-key", "action", "name"];
  return node.nodeName + (node instanceof Element ? names.map((name) => node.getAttribute(name)).join() : "");
}

/** @returns {Element | null} */
function aimedAt() {
  const under = document.elementFromPoint(pointer.x, pointer.y);
  const isNear = Date.now() - pointer.time < AIMING_MILLISECONDS;
  const control = under?.closest(`main :is(${CONTROLS})`) ?? null;
  return (isNear || control?.matches(":hover") ? control : null) ?? (isNear ? under?.closest("main li, main form") ?? null : null);
}

/** @param {Element} old @returns {void} */
function retire(old) {
  old.classList.add("stale");
  for (const button of [old, ...old.querySelectorAll("button")].filter((part) => part.matches("button"))) {
    button.setAttribute("aria-disabled", "true");
  }
}

/** Makes `old` like `fresh`, and keeps whatever holds one of `kept`.
 * @param {Node} old @param {Node} fresh @param {Element[]} kept @returns {void} */
function change(old, fresh, kept) {
  if (!(old instanceof Element && fresh instanceof Element)) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  // These fields are the person's own.
  if (old.matches("[data-previews], select:focus")) return;
  for (const { name } of Array.from(old.attributes)) {
    if (!["style", "open"].includes(name) && !fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  const holdsKept = (/** @type {Node} */ node) => kept.some((one) => node.contains(one));
  const unused = Array.from(old.childNodes);
  const pairs = Array.from(fresh.childNodes, (child) => {
    const at = unused.findIndex((own) => identity(own) === identity(child));
    return { child, own: at < 0 ? null : unused.splice(at, 1)[0] };
  });
  for (const gone of unused) {
    if (gone instanceof Element && holdsKept(gone)) retire(gone);
    else gone.remove();
  }
  /** @type {ChildNode | null} */
  let next = old.firstChild;
  for (const { child, own } of pairs) {
    if (own) change(own, child, kept);
    while (next && unused.includes(next)) next = next.nextSibling;
    // Moving an element would take its focus away.
    if (own && (own === next || holdsKept(own))) next = own.nextSibling;
    else old.insertBefore(own ?? child, next);
  }
}

/** Puts an element back where it was on the screen. @param {Element} aim @param {number} top @returns {void} */
function holdStill(aim, top) {
  const fallen = () => aim.getBoundingClientRect().top - top;
  if (fallen() > 0) document.body.style.paddingBottom = `${innerHeight}px`;
  scrollBy(0, fallen());
  const holder = aim.closest("li, form") ?? aim;
  if (fallen() < -1 && holder instanceof HTMLElement) {
    holder.style.marginTop = `${parseFloat(getComputedStyle(holder).marginTop) - fallen()}px`;
    holder.style.position = "relative";
    holder.style.top = `${parseFloat(holder.style.top || "0") - fallen()}px`;
  }
}

/** @param {Document} fresh @returns {void} */
function show(fresh) {
  const aim = aimedAt();
  const top = aim?.getBoundingClientRect().top ?? 0;
  const focused = document.activeElement?.matches(":focus-visible") ? document.activeElement : null;
  for (const held of document.querySelectorAll("body [style]")) held.removeAttribute("style");
  for (const part of fresh.querySelectorAll("[data-live]")) {
    const old = document.getElementById(part.id);
    if (old) change(old, part, [aim, focused].filter((one) => one !== null));
  }
  for (const name of ["token", "drawn"]) {
    const value = fresh.querySelector(`input[name=${name}]`)?.getAttribute("value");
    if (value) document.querySelectorAll(`input[name=${name}]`).forEach((field) => field.setAttribute("value", value));
  }
  if (aim?.isConnected) holdStill(aim, top);
  // The button that was pressed may come back only once its preview is ready.
  if (isFocusAwaited && document.activeElement === document.body) {
    document.getElementById(location.hash.slice(1))?.focus({ preventScroll: true });
  }
  isFocusAwaited &&= document.activeElement === document.body;
}

/** @param {Response} reply @returns {Promise<Document>} */
async function pageOf(reply) {
  return new DOMParser().parseFromString(await reply.text(), "text/html");
}

/** @returns {Promise<void>} */
async function keepFresh() {
  const before = changes;
  // A page that answers a form with its faults has no address of its own.
  const address = document.querySelector(".fault:not(:empty):not(#refusal)") ? "" : location.href;
  if (address && !document.hidden && !isLeaving && settledChanges === before) {
    const fresh = await fetch(address).then(pageOf, () => null);
    document.getElementById("lost")?.toggleAttribute("hidden", fresh !== null || isLeaving);
    if (fresh && changes === before && !isLeaving) show(fresh);
  }
  setTimeout(keepFresh, REFRESH_MILLISECONDS);
}

let sending = Promise.resolve();

/** Has the preview follow its fields, one request at a time.
 * @param {HTMLFormElement} form @param {string} address @returns {void} */
function preview(form, address) {
  const own = ++changes;
  document.getElementById("picture")?.classList.add("stale");
  const send = async () => {
    if (own !== changes || isLeaving) return;
    const fields = Array.from(new FormData(form), ([name, value]) => [name, String(value)]).filter(([name]) => name !== "drawn");
    const reply = await fetch(address, { method: "POST", body: new URLSearchParams(fields) });
    const fresh = await pageOf(reply);
    if (own !== changes) return;
    document.getElementById("refusal")?.replaceChildren(reply.ok ? "" : fresh.querySelector("main [role=alert]:not(:empty)")?.textContent ?? "");
    if (!reply.ok) return;
    settledChanges = own;
    history.replaceState(null, "", location.pathname);
    show(fresh);
  };
  setTimeout(() => (sending = sending.then(send).catch(() => preview(form, address))), SETTLING_MILLISECONDS);
}

for (const kind of ["pointermove", "pointerdown"]) {
  addEventListener(kind, (event) => {
    if (event instanceof PointerEvent) Object.assign(pointer, { x: event.clientX, y: event.clientY, time: Date.now() });
  });
}

for (const kind of ["input", "change"]) {
  addEventListener(kind, ({ target }) => {
    const address = target instanceof Element && target.closest("[data-previews]")?.getAttribute("data-previews");
    const form = target instanceof Element && target.closest("form");
    if (address && form) preview(form, address);
  });
}

// A button beside another page's number, or another form's name, would mislead.
addEventListener("focusout", ({ target }) => {
  const form = target instanceof Element && target.closest("form[data-shows]");
  const isChanged = target instanceof HTMLInputElement ? target.value !== target.defaultValue : target instanceof HTMLSelectElement && !target.selectedOptions[0]?.defaultSelected;
  if (form instanceof HTMLFormElement && isChanged) form.requestSubmit();
  const show = target instanceof HTMLInputElement && target.form?.querySelector("button[data-shows]");
  if (show instanceof HTMLButtonElement && isChanged) show.click();
});

addEventListener("submit", (event) => {
  if (event.defaultPrevented) return;
  const question = event.submitter?.getAttribute("data-asks");
  if (isLeaving || event.submitter?.matches("[aria-disabled]") || (question && !confirm(question))) {
    event.preventDefault();
    return;
  }
  isLeaving = true;
  // The person may stop the page from loading.
  setTimeout(() => (isLeaving = false), AIMING_MILLISECONDS);
});

// The browser may bring back a page as it was left, with fields that its job no longer has.
addEventListener("pageshow", (event) => {
  if (event.persisted) location.reload();
});

addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  const field = document.querySelector("[data-takes-drops] input[type=file]");
  if (field instanceof HTMLInputElement && event.dataTransfer?.files.length) {
    event.preventDefault();
    field.files = event.dataTransfer.files;
    field.form?.requestSubmit();
  } else if (!(event.target instanceof HTMLInputElement)) {
    event.preventDefault();
    alert("To print a file, drop it on the Queue page.");
  }
});

document.documentElement.classList.add("scripted");
if (document.querySelector("[data-live]")) setTimeout(keepFresh, REFRESH_MILLISECONDS / 4);
