// Lets a form's boxes and fields be dragged. Each drag only changes numbers in one of the page's
// forms, and sends that; so the page works without it.

/** In the sheet's units: what an arrow key moves by, alone and with Shift. */
const KEY_STEPS = [0.5, 5];
/** So long after the last key, the change is sent. */
const KEY_PAUSE_MILLISECONDS = 500;
/** In pixels. A pointer that has moved less has only pressed. */
const LEAST_DRAG = 4;
/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** Counts what a person does, so that an older answer never undoes it. */
let acts = 0;
let keyTimer = 0;
let queue = Promise.resolve();

/** @param {string} id @returns {HTMLFormElement} */
function formWith(id) {
  return /** @type {HTMLFormElement} */ (document.getElementById(id));
}

/** @param {HTMLFormElement} form @param {string} name @returns {HTMLInputElement} */
function input(form, name) {
  return /** @type {HTMLInputElement} */ (form.elements.namedItem(name));
}

/** @param {HTMLFormElement} form @param {Record<string, number>} numbers @returns {void} */
function fill(form, numbers) {
  for (const [name, number] of Object.entries(numbers)) input(form, name).value = String(Math.round(number * 10) / 10);
}

/** @param {SVGSVGElement} sheet @param {PointerEvent} event @returns {DOMPoint} */
function placeOn(sheet, event) {
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(sheet.getScreenCTM()?.inverse());
}

/** Takes the new page in, and keeps the focus and what is unfolded. @param {Document} fresh @returns {void} */
function takeIn(fresh) {
  const focused = document.activeElement;
  const form = focused?.closest("form")?.id;
  const name = focused?.getAttribute("name");
  for (const part of document.querySelectorAll("details[open][id]")) fresh.getElementById(part.id)?.setAttribute("open", "");
  document.querySelector("main")?.replaceChildren(...(fresh.querySelector("main")?.childNodes ?? []));
  /** @type {Element | null} */
  const again = document.getElementById(focused?.id ?? "") ?? (form ? document.querySelector(`#${form} ${name ? `[name=${name}]` : "button"}`) : null);
  if (again instanceof HTMLElement || again instanceof SVGElement) again.focus({ preventScroll: true });
  document.querySelector(".fault")?.scrollIntoView({ block: "nearest" });
}

/** @param {HTMLFormElement} form @param {HTMLElement | null} [button] @returns {void} */
function send(form, button) {
  const own = ++acts;
  document.getElementById("sheet")?.classList.add("stale");
  const ask = async () => {
    if (!form.isConnected) return;
    const fields = new URLSearchParams(Array.from(new FormData(form, button), ([name, value]) => [name, String(value)]));
    const reply = await (form.method === "post" ? fetch(form.action, { method: "POST", body: fields }) : fetch(`${form.action}?${fields}`));
    const fresh = new DOMParser().parseFromString(await reply.text(), "text/html");
    if (reply.ok) history.replaceState(null, "", reply.url);
    if (own === acts || !reply.ok) return takeIn(fresh);
    // The page's forms must still say which press is the next.
    for (const old of document.querySelectorAll("input[name=drawn], input[name=was]")) {
      const now = fresh.querySelector(`#${old.closest("form")?.id || "sample"} [name=${old.getAttribute("name")}]`);
      if (now) old.setAttribute("value", now.getAttribute("value") ?? "");
    }
  };
  queue = queue.then(ask).catch(() => document.getElementById("lost")?.removeAttribute("hidden"));
}

/** Moves a patch, and its numbers with it. @param {SVGRectElement} patch @param {number} across @param {number} down @returns {void} */
function shift(patch, across, down) {
  const form = formWith(patch.dataset.form ?? "");
  for (const [name, side, by] of /** @type {const} */ ([[patch.dataset.across ?? "", patch.x, across], [patch.dataset.down ?? "", patch.y, down]])) {
    side.baseVal.value += by;
    input(form, name).value = String(Math.round((Number(input(form, name).value) + by) * 100) / 100);
  }
  acts += 1;
}

/** Calls `move` as the pointer goes, and `drop` at its end unless it has only pressed.
 * @param {PointerEvent} start @param {(event: PointerEvent) => void} move @param {(event: PointerEvent) => void} drop @returns {void} */
function follow(start, move, drop) {
  const ending = new AbortController();
  let isDrag = false;
  acts += 1;
  addEventListener("pointermove", (event) => {
    isDrag ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) >= LEAST_DRAG;
    if (isDrag) move(event);
  }, { signal: ending.signal });
  addEventListener("pointerup", (event) => {
    ending.abort();
    if (isDrag) drop(event);
  }, { signal: ending.signal });
  addEventListener("pointercancel", () => ending.abort(), { signal: ending.signal });
}

/** @param {SVGRectElement} patch @param {SVGSVGElement} sheet @param {PointerEvent} start @returns {void} */
function dragPatch(patch, sheet, start) {
  const last = placeOn(sheet, start);
  const move = (/** @type {PointerEvent} */ event) => {
    const now = placeOn(sheet, event);
    const [across, down] = [now.x - last.x, now.y - last.y].map((by) => Math.round(by * 10) / 10);
    shift(patch, across, down);
    last.x += across;
    last.y += down;
  };
  follow(start, move, () => send(formWith(patch.dataset.form ?? "")));
}

/** @param {SVGSVGElement} sheet @param {PointerEvent} start @returns {void} */
function markArea(sheet, start) {
  const first = placeOn(sheet, start);
  const patch = /** @type {SVGRectElement} */ (sheet.querySelector("[data-form=new-move]"));
  const move = (/** @type {PointerEvent} */ event) => {
    const now = placeOn(sheet, event);
    const [left, top, width, height] = [Math.min(first.x, now.x), Math.min(first.y, now.y), Math.abs(now.x - first.x), Math.abs(now.y - first.y)];
    fill(formWith("new-move"), { left, top, width, height, right: 0, down: 0 });
    for (const [name, value] of Object.entries({ x: left, y: top, width, height, class: "" })) patch.setAttribute(name, String(value));
  };
  follow(start, move, () => patch.focus());
}

/** @param {HTMLButtonElement} column @param {SVGSVGElement} sheet @param {PointerEvent} start @returns {void} */
function dragColumn(column, sheet, start) {
  const move = (/** @type {PointerEvent} */ event) => {
    column.style.translate = `${event.clientX - start.clientX}px ${event.clientY - start.clientY}px`;
    column.style.pointerEvents = "none";
  };
  const drop = (/** @type {PointerEvent} */ event) => {
    column.removeAttribute("style");
    const { x, y } = placeOn(sheet, event);
    const paper = sheet.viewBox.baseVal;
    const form = formWith("new-field");
    const [width, height] = ["width", "height"].map((name) => Number(input(form, name).value));
    if (x < 0 || y < 0 || x > paper.width || y > paper.height) return;
    fill(form, { left: x, top: Math.max(0, Math.min(y - height / 2, paper.height - height)), width: Math.min(width, paper.width - x) });
    send(form, column);
  };
  follow(start, move, drop);
}

addEventListener("pointerdown", (event) => {
  const { target } = event;
  const sheet = document.getElementById("sheet");
  if (event.button !== 0 || !(target instanceof Element && sheet instanceof SVGSVGElement)) return;
  const column = target.closest("button.column");
  if (column instanceof HTMLButtonElement) {
    dragColumn(column, sheet, event);
  } else if (target instanceof SVGRectElement && target.dataset.form && target.ownerSVGElement) {
    dragPatch(target, target.ownerSVGElement, event);
  } else if (sheet.contains(target) && event.pointerType === "mouse") {
    event.preventDefault();
    markArea(sheet, event);
  }
});

addEventListener("keydown", (event) => {
  const { target } = event;
  const arrow = ARROWS[event.key];
  if (!(arrow && target instanceof SVGRectElement && target.dataset.form)) return;
  event.preventDefault();
  const step = KEY_STEPS[Number(event.shiftKey)];
  shift(target, arrow[0] * step, arrow[1] * step);
  clearTimeout(keyTimer);
  keyTimer = setTimeout(() => send(formWith(target.dataset.form ?? "")), KEY_PAUSE_MILLISECONDS);
});

addEventListener("change", ({ target }) => {
  const form = target instanceof Element ? target.closest("form") : null;
  if (form?.id === "view") send(form);
  if (form?.id === "sample") form.requestSubmit();
});

// This comes before the listener that takes any other form for leaving the page.
addEventListener("submit", (event) => {
  if (!(event.target instanceof HTMLFormElement && event.target.hasAttribute("data-stays"))) return;
  event.preventDefault();
  send(event.target, event.submitter);
}, { capture: true });
