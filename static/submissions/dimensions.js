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

  function uncover() {
    const field = document.activeElement.closest(".measuring .input-field");
    const scheme = field?.closest("[data-task]").querySelector(".scheme");
    if (!scheme) return;
    const covered = scheme.getBoundingClientRect().bottom;
    const overlap = covered - field.getBoundingClientRect().top;
    if (overlap <= 0) return;
    const panel = field.closest(".measuring");
    (panel.scrollTop ? panel : window).scrollBy({ top: -overlap - 8, behavior: "instant" });
  }

  form.addEventListener("focusin", (event) => {
    light(event.target);
    requestAnimationFrame(uncover);
  });
  form.addEventListener("focusout", () => light(null));
  form.addEventListener("preview-shown", () => light(document.activeElement));
  view?.addEventListener("scroll", followKeyboard);
  view?.addEventListener("resize", () => {
    followKeyboard();
    uncover();
  });
  form.querySelector("[aria-invalid=true]")?.focus({ preventScroll: !document.getElementById("refusal") });
})();
