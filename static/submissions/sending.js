// Before the form leaves the page: is the site there, and does the student mean to send what is blank or questioned?
(() => {
  "use strict";

  const PROBE_MS = 8000;
  const SAVE_WAIT_MS = 3000;

  const form = document.getElementById("work");
  const dialog = document.getElementById("before-submit");
  const submit = form.querySelector("button[value=submit]");
  const bar = form.querySelector(".save-bar");
  const notSent = document.getElementById("not-sent").content.firstElementChild;
  let cleared = false;
  let busy = false;

  const isShown = (field) => field.offsetParent !== null;
  function nameOf(field) {
    const source = field.labels[0] ?? document.getElementById(field.getAttribute("aria-labelledby").split(" ")[0]);
    return [...source.cloneNode(true).childNodes];
  }

  // A spare row of a table, with no reading in it, asks for no answer.
  const isSpare = (cell) => cell.closest("tr") && ![...cell.closest("tr").querySelectorAll("[data-cell=measured]")].every(hasReading);
  const hasReading = (cell) => /[^\s—–-]/.test(cell.value);
  const fieldsWith = (notes) =>
    [...form.querySelectorAll(`.input-feedback ${notes}`)].map((note) =>
      document.getElementById(note.closest(".input-feedback").id.replace(/-feedback$/, "")),
    );
  const DOUBTS = {
    blank: () =>
      [...form.querySelectorAll(".answer-fields [data-input], [data-cell=answer]")].filter(
        (field) => !field.value.trim() && !isSpare(field),
      ),
    questioned: () => fieldsWith(".input-question"),
    unprintable: () => fieldsWith("[data-unprintable]"),
  };

  function listDoubts() {
    for (const part of dialog.querySelectorAll("[data-doubts]")) {
      const fields = DOUBTS[part.dataset.doubts]().filter((field) => field && isShown(field));
      const items = fields
        .filter((field, index) => fields.findIndex((other) => other.name === field.name) === index)
        .map((field) => {
          const item = document.createElement("li");
          const link = item.appendChild(document.createElement("a"));
          link.href = `#${field.id}`;
          link.append(...nameOf(field));
          link.addEventListener("click", (event) => {
            event.preventDefault();
            dialog.close();
            field.focus();
          });
          return item;
        });
      part.querySelector("ul").replaceChildren(...items);
      part.hidden = !items.length;
    }
    return dialog.querySelector("li") !== null;
  }

  // A phone may think itself online while nothing gets through, and a Wi-Fi portal answers anything with its own page.
  async function isReachable() {
    const abort = new AbortController();
    setTimeout(() => abort.abort(), PROBE_MS);
    try {
      return (await fetch(dialog.dataset.probe, { cache: "no-store", signal: abort.signal })).status === 204;
    } catch {
      return false;
    }
  }

  // The answer to the last save brings the questions about what was typed last.
  async function settled() {
    const until = Date.now() + SAVE_WAIT_MS;
    const isDue = () => form.hasAttribute("data-preview-due");
    if (isDue()) form.dispatchEvent(new Event("draft-outdated"));
    while ((bar.dataset.state === "saving" || isDue()) && Date.now() < until) await new Promise((done) => setTimeout(done, 50));
  }

  function stay(button) {
    (button.closest(".page-actions") ?? button).after(notSent);
    notSent.scrollIntoView({ block: "center" });
  }

  async function send({ asks }) {
    if (busy) return;
    busy = true;
    submit.setAttribute("aria-busy", "true");
    await settled();
    const doubts = asks && listDoubts();
    const reachable = doubts || (await isReachable());
    busy = false;
    submit.removeAttribute("aria-busy");
    if (doubts) return dialog.showModal();
    if (!reachable) return stay(submit);
    cleared = true;
    form.requestSubmit(submit);
    cleared = false;
  }

  // On the way down, so that the autosave never takes a form that stays for one that has left.
  document.addEventListener(
    "submit",
    (event) => {
      const button = event.submitter;
      if (event.target !== form || cleared || !["submit", "check", "pdf"].includes(button?.value)) return;
      notSent.remove();
      if (button !== submit && navigator.onLine) return;
      event.preventDefault();
      event.stopPropagation();
      if (button === submit) send({ asks: true });
      else stay(button);
    },
    { capture: true },
  );
  dialog.querySelector("[data-go-back]").addEventListener("click", () => dialog.querySelector("li a").click());
  dialog.querySelector("[data-go-on]").addEventListener("click", () => {
    dialog.close();
    send({ asks: false });
  });
})();
