// The faults, the student's form and the sample report follow the text. With errors, the last good ones stay.
"use strict";

(() => {
  const { area, setup } = Source;
  const PAUSE = 500;
  const shown = {};
  let timer;
  let isBusy = false;

  function show(id, html) {
    if (html && html !== shown[id]) document.getElementById(id).innerHTML = shown[id] = html;
  }

  async function refresh() {
    if (isBusy) return later();
    isBusy = true;
    const text = area.value;
    const response = await Saving.post(area.form.dataset.preview, text).catch(() => null);
    const answer = await response?.json().catch(() => null);
    isBusy = false;
    if (!answer) return later(10 * PAUSE);
    if (text !== area.value) return;
    setup.language = answer.language;
    show("faults", answer.faults);
    show("pane-form", answer.form);
    show("pane-report", answer.report);
    document.getElementById("stale").hidden = !document.querySelector("#faults .is-error");
    Source.markFaults();
  }

  function later(pause = PAUSE) {
    clearTimeout(timer);
    timer = setTimeout(refresh, pause);
  }

  area.addEventListener("input", () => later());
  area.form.addEventListener("pictures-changed", () => later());

  const tabs = [...document.querySelectorAll("[data-show]")];
  function choose(chosen) {
    for (const tab of tabs) {
      tab.setAttribute("aria-pressed", tab === chosen);
      document.querySelector(`[data-pane="${tab.dataset.show}"]`).hidden = tab !== chosen;
    }
  }
  for (const tab of tabs) tab.addEventListener("click", () => choose(tab));
  choose(tabs[0]);
})();
