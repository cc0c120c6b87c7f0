// The field in focus lights its dimension, on a scheme that stays in sight above a phone's keyboard.
(() => {
  "use strict";

  const form = document.getElementById("work");
  const view = window.visualViewport;

  function light(field) {
    const task = field?.closest("[data-task]");
    for (const dimension of form.querySelectorAll(":is(.scheme, .preview) g[data-input]")) {
      const named = task?.contains(dimension) && dimension.dataset.input === field.dataset.input;
      dimension.classList.toggle("is-lit", Boolean(named));
    }
  }

  // A keyboard shrinks and pans the visual viewport, which sticky positioning knows nothing of.
  function followKeyboard() {
    const zoomed = view.scale > 1.01;
    form.style.setProperty("--view-top", `${zoomed ? 0 : view.offsetTop}px`);
    form.style.setProperty("--view-height", `${zoomed ? innerHeight : view.height}px`);
  }

  // A click is lost if the page scrolls between the press and the release, so scrolling waits for the release.
  let pressed = false;
  let putOff = false;
  function release() {
    if (putOff) requestAnimationFrame(uncoverIfInSight);
    pressed = putOff = false;
  }
  document.addEventListener("mousedown", (event) => (pressed = event.button === 0), { capture: true });
  for (const name of ["mouseup", "dragend", "keydown"]) document.addEventListener(name, release, { capture: true });

  // The field comes into the room between the scheme and the save bar, with what is said of it if both fit.
  function uncover() {
    const field = document.activeElement.closest("#work .input-field");
    if (!field) return;
    putOff = pressed;
    if (pressed) return;
    const panel = field.closest(".measuring");
    const box = field.getBoundingClientRect();
    const input = document.activeElement.getBoundingClientRect();
    const said = field.querySelector(".input-feedback").getBoundingClientRect().bottom;
    const viewTop = view?.offsetTop ?? 0;
    const bottom = Math.min(viewTop + (view?.height ?? innerHeight), form.querySelector(".save-bar").getBoundingClientRect().top);
    const scheme = panel?.querySelector(".scheme");
    const isAbove = scheme && scheme.getBoundingClientRect().right > box.left;
    panel?.classList.toggle("is-crowded", Boolean(isAbove) && scheme.offsetHeight + said - input.top > bottom - viewTop);
    const top = Math.max(viewTop, isAbove ? scheme.getBoundingClientRect().bottom : 0);
    const stuckTop = viewTop + (isAbove && getComputedStyle(scheme).position === "sticky" ? scheme.offsetHeight : 0);
    let shift = 0;
    if (said > bottom) shift = Math.min(said - bottom + 4, input.top - stuckTop);
    else if (box.top < top) shift = Math.max(box.top - top - 8, said - bottom);
    const scrolls = panel && getComputedStyle(panel).overflowY === "auto" && panel.scrollHeight > panel.clientHeight;
    const scroller = scrolls && (shift > 0 || panel.scrollTop) ? panel : window;
    if (shift) scroller.scrollBy({ top: shift, behavior: "instant" });
  }

  // Not if the student has scrolled away to read the results.
  function uncoverIfInSight() {
    const { top, bottom } = document.activeElement.getBoundingClientRect();
    if (top >= 0 && bottom <= innerHeight) uncover();
  }

  form.addEventListener("focusin", (event) => {
    light(event.target);
    requestAnimationFrame(uncover);
  });
  form.addEventListener("focusout", () => light(null));
  form.addEventListener("preview-shown", () => {
    light(document.activeElement);
    // After the save bar has taken its new text, and with it its height.
    queueMicrotask(uncoverIfInSight);
  });
  view?.addEventListener("scroll", followKeyboard);
  view?.addEventListener("resize", () => {
    followKeyboard();
    uncover();
  });
  form.querySelector("[aria-invalid=true]")?.focus({ preventScroll: !document.getElementById("refusal") });
})();
