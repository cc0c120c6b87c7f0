// Saves the draft as it is typed, shows the preview that comes back, and says truthfully whether it is saved.
// One request is out at a time, and an answer is shown only if nothing has been typed since it was asked for.
(() => {
  "use strict";

  const PAUSE_MS = 400;
  const LONGEST_UNSAVED_MS = 3000;
  const TIMEOUT_MS = 15000;
  const PREVIEW_AGAIN_MS = 3000;
  const LONGEST_CLICK_MS = 600;
  const RETRY_MS = [2000, 4000, 8000, 15000];
  const RETRIED = ["offline", "failed", "expired"];

  const form = document.getElementById("work");
  const bar = form.querySelector(".save-bar");
  const { attempt, revision, writer, sequence, base, csrfmiddlewaretoken: token } = form.elements;
  const fields = [...form.querySelectorAll(":is(input, select)[data-input], [data-caption], textarea")];
  // A table's rows come and go, and the cells of one column share a name.
  const cells = () => [...form.querySelectorAll("[data-cell]")];
  const typed = () => Object.fromEntries(fields.map((field) => [field.name, field.value]));
  function columns() {
    const found = {};
    for (const cell of cells()) (found[cell.name] ??= []).push(cell.value);
    return found;
  }

  let unsaved = bar.dataset.state !== "saved";
  let unsavedSince = 0;
  let sending = false;
  let leaving = false;
  let failures = 0;
  let timer;

  // Unsaved text is also kept in the browser, where storage is allowed, so that it outlives a reload or a crash.
  const backup = {
    key: `draft:${form.dataset.autosave}`,
    read() {
      try {
        return JSON.parse(localStorage.getItem(this.key));
      } catch {
        return null;
      }
    },
    write() {
      const copy = { typed: typed(), columns: columns(), attempt: attempt.value, revision: revision.value, writer: writer.value, base: base?.value };
      try {
        localStorage.setItem(this.key, JSON.stringify(copy));
      } catch {
        // The warning on leaving still stands.
      }
    },
    drop(owner = writer.value) {
      if (this.read()?.writer === owner) localStorage.removeItem(this.key);
    },
  };

  function show(state, text) {
    if (!text && state === bar.dataset.state) return;
    bar.dataset.state = state;
    const content = text ?? form.querySelector(`template[data-status=${state}]`).content.cloneNode(true);
    document.getElementById("save-status").replaceChildren(content);
  }

  function markStale(stale) {
    form.classList.toggle("is-stale", stale);
    for (const preview of form.querySelectorAll(".preview")) preview.inert = stale;
  }

  function showParts(html) {
    const parts = document.createElement("template");
    parts.innerHTML = html;
    for (const part of parts.content.children) {
      const target = document.getElementById(part.id);
      if (!target || target.innerHTML === part.innerHTML) continue;
      if (target.matches(".preview")) {
        const emptied = part.querySelector(".empty-state");
        target.style.setProperty("--held-height", `${emptied ? target.offsetHeight : 0}px`);
      }
      target.replaceChildren(...part.childNodes);
    }
    for (const field of fields) {
      const invalid = Boolean(document.getElementById(`${field.id}-feedback`)?.querySelector(".input-error"));
      field.classList.toggle("is-invalid", invalid);
      field.setAttribute("aria-invalid", invalid);
    }
    markStale(false);
    form.dispatchEvent(new Event("preview-shown"));
  }

  // Signing in again, in any tab, changes the token.
  function renewToken() {
    token.value = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? token.value;
  }

  async function send() {
    renewToken();
    const abort = new AbortController();
    const deadline = setTimeout(() => abort.abort(), TIMEOUT_MS);
    try {
      const response = await fetch(form.dataset.autosave, {
        method: "POST",
        body: new URLSearchParams([...new FormData(form)].filter(([, value]) => typeof value === "string")),
        headers: { "HX-Request": "true" },
        signal: abort.signal,
      });
      if ([401, 403, 404].includes(response.status)) return { state: "expired" };
      if ([400, 413].includes(response.status)) return { state: "refused" };
      // A proxy's or a Wi-Fi portal's page is not a save, whatever its status.
      const answer = await response.json().catch(() => null);
      return ["saved", "conflict", "closed", "unavailable"].includes(answer?.state) ? answer : { state: "failed" };
    } catch {
      return { state: "offline" };
    } finally {
      clearTimeout(deadline);
    }
  }

  // A click is lost if a new preview moves the button between the press and the release.
  let pressedAt = -Infinity;
  document.addEventListener("mousedown", () => (pressedAt = performance.now()), { capture: true });
  document.addEventListener("mouseup", () => (pressedAt = -Infinity), { capture: true });
  async function clickEnded() {
    while (performance.now() - pressedAt < LONGEST_CLICK_MS) await new Promise((done) => setTimeout(done, 30));
  }

  async function save() {
    clearTimeout(timer);
    if (sending) return;
    sending = true;
    unsavedSince = 0;
    const asked = sequence.value;
    form.dispatchEvent(new Event("draft-sending"));
    const answer = await send();
    if (answer.html) await clickEnded();
    sending = false;
    const current = asked === sequence.value;

    if (answer.state === "saved") revision.value = answer.revision;
    if (answer.arrived) form.dispatchEvent(new CustomEvent("draft-saved", { detail: answer }));
    if (answer.html && current) showParts(answer.html);
    if (answer.state === "saved" && current) {
      unsaved = false;
      backup.drop();
      show("saved", answer.text);
    } else {
      if (unsaved) backup.write();
      show(answer.state === "saved" ? "saving" : answer.state);
    }

    failures = RETRIED.includes(answer.state) ? failures + 1 : 0;
    if (failures) saveIn(RETRY_MS[Math.min(failures, RETRY_MS.length) - 1]);
    else if (!current) saveIn(PAUSE_MS);
    // A busy server saves at once, and may put the preview off.
    else if (answer.later) saveIn(PREVIEW_AGAIN_MS);
    form.toggleAttribute("data-preview-due", Boolean(answer.later));
  }

  function saveIn(delay) {
    clearTimeout(timer);
    timer = setTimeout(save, delay);
  }

  function changed(affectsResults) {
    unsaved = true;
    leaving = false;
    unsavedSince ||= Date.now();
    sequence.value = Number(sequence.value) + 1;
    backup.write();
    document.getElementById("refusal")?.classList.add("invisible");
    if (affectsResults) markStale(true);
    // A failure stays on show until a save succeeds.
    if (bar.dataset.state === "saved") show("saving");
    saveIn(Date.now() - unsavedSince > LONGEST_UNSAVED_MS ? 0 : PAUSE_MS);
  }

  function restore() {
    const copy = backup.read();
    if (!copy) return;
    const differing = fields.filter((field) => (copy.typed[field.name] ?? field.value) !== field.value);
    const text = (column) => column.join("\n").trimEnd();
    const lost = Object.entries(columns()).some(([name, now]) => text(copy.columns?.[name] ?? now) !== text(now));
    if (copy.attempt !== attempt.value || !(differing.length || lost)) return backup.drop(copy.writer);
    // The answer to a sent form already holds the newest text.
    if (form.querySelector("#refusal, #notices .alert:not(#clashes)")) return;
    for (const field of differing) field.value = copy.typed[field.name];
    if (lost) form.dispatchEvent(new CustomEvent("columns-restored", { detail: copy.columns }));
    // If another page has saved since, the old revision makes the server ask which to keep.
    if (copy.writer !== form.dataset.lastWriter) revision.value = copy.revision;
    // Likewise the old base, so that a team's later values are not taken for this page's deletions.
    if (base) base.value = copy.base ?? "[]";
    changed(true);
  }

  form.addEventListener("input", ({ target }) => {
    if (target.type !== "file") changed(target.matches(".measuring [data-input], .readings, [data-cell=measured]"));
  });
  form.addEventListener("submit", (event) => {
    const button = event.submitter;
    const hasFiles = [...form.querySelectorAll("[type=file]")].some((field) => field.files.length);
    if (button?.value === "save" && !hasFiles) {
      event.preventDefault();
      if (bar.dataset.state === "saved") show("saving");
      save();
    } else {
      // The form carries everything; an autosave just behind it would find the work closed.
      if (button?.value !== "pdf") clearTimeout(timer);
      renewToken();
      leaving = true;
      // A download leaves the page where it is.
      setTimeout(() => (leaving = false), 1000);
    }
  });
  form.addEventListener("click", (event) => {
    if (!event.target.closest("[data-discard]")) return;
    unsaved = false;
    clearTimeout(timer);
    backup.drop();
  });
  form.addEventListener("draft-outdated", () => leaving || bar.dataset.state !== "saved" || save());
  for (const name of ["online", "focus"]) window.addEventListener(name, () => unsaved && save());
  document.addEventListener("visibilitychange", () => unsaved && save());
  window.addEventListener("beforeunload", (event) => {
    if (unsaved && !leaving) event.preventDefault();
  });

  restore();
  if (unsaved) backup.write();
  // Text typed before this script arrived.
  else if ([...fields, ...cells()].some((field) => field.defaultValue !== undefined && field.value !== field.defaultValue)) changed(true);
})();
