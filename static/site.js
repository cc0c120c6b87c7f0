// Small comforts. Every page works without them.
(() => {
  "use strict";

  const account = document.querySelector(".site-account");
  document.addEventListener("click", (event) => {
    if (account && !account.contains(event.target)) account.open = false;
  });
  account?.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    account.open = false;
    account.querySelector("summary").focus();
  });

  // A slip's QR code carries the sign-in code after #.
  const code = document.querySelector("[data-from-fragment]");
  if (code && location.hash.length > 1) {
    code.value = location.hash.slice(1);
    history.replaceState(null, "", location.pathname);
  }

  document.addEventListener("click", (event) => {
    const question = event.target.closest("[data-confirm]")?.dataset.confirm;
    if (question && !confirm(question)) event.preventDefault();
  });

  for (const field of document.querySelectorAll("[data-depends-on]")) {
    const choice = document.getElementsByName(field.dataset.dependsOn)[0];
    const follow = () => (field.hidden = choice.value !== field.dataset.neededFor);
    choice?.addEventListener("input", follow);
    if (choice) follow();
  }

  for (const maker of document.querySelectorAll("[data-grid-for]")) {
    maker.hidden = false;
    maker.querySelector("button").addEventListener("click", () => {
      const [columns, rows, across, up] = [...maker.querySelectorAll("input")].map((part) => part.value.trim());
      const field = document.getElementById(maker.dataset.gridFor);
      field.value = `${columns}×${rows} ${across}×${up}`;
      field.dispatchEvent(new Event("input", { bubbles: true }));
    });
  }

  // Switching the language loads the page again: carry over what was typed but not yet sent.
  const KEY = "typed-before-language-switch";
  const NEVER_CARRIED = ["hidden", "password", "file"];
  const isTick = (field) => field.type === "checkbox" || field.type === "radio";
  // The cells of a column share a name, and the work page keeps them itself.
  const fields = () =>
    [...document.querySelectorAll("main :is(input, select, textarea)[name]:not([data-cell])")].filter(
      (field) => !NEVER_CARRIED.includes(field.type) && !field.multiple,
    );
  const identity = (field) =>
    JSON.stringify([field.form?.getAttribute("action"), field.id, field.name, isTick(field) && field.value]);
  const property = (field) => (isTick(field) ? "checked" : "value");

  // Only edited fields: the rest of an old page must not overwrite what was saved elsewhere since.
  const edited = new WeakSet();
  document.addEventListener("input", (event) => edited.add(event.target));

  document.querySelector("[data-language-switch]")?.addEventListener("submit", () => {
    const changed = fields().filter((field) => edited.has(field));
    const typed = Object.fromEntries(changed.map((field) => [identity(field), field[property(field)]]));
    sessionStorage.setItem(KEY, JSON.stringify({ page: location.pathname, typed }));
  });

  // After the page's own scripts have started, so that they hear of each change.
  window.addEventListener("load", () => {
    const carried = JSON.parse(sessionStorage.getItem(KEY));
    sessionStorage.removeItem(KEY);
    if (carried?.page !== location.pathname) return;
    for (const field of fields()) {
      const value = carried.typed[identity(field)];
      if (value === undefined || value === field[property(field)]) continue;
      field[property(field)] = value;
      field.dispatchEvent(new Event("input", { bubbles: true }));
    }
  });
})();
