// Shows a team's values as they arrive. The hidden `base` holds what this page last had from the draft,
// from which the server tells what was typed here.
(() => {
  "use strict";

  const POLL_MS = 2500;
  const form = document.getElementById("work");
  const { base, revision, photos_seen: photos } = form.elements;
  const named = (name) => [...form.querySelectorAll(`[name="${CSS.escape(name)}"]`)];
  let asked = new FormData(form);
  let knownPhotos = photos.value;

  function show(name, row, text) {
    const index = Math.max(row - 1, 0);
    const column = named(name).map((field) => field.value);
    // Typed over since the request left: the next save keeps both values.
    if ((column[index] ?? "") !== (asked.getAll(name)[index] ?? "").replaceAll("\r\n", "\n")) return false;
    if (row > column.length) {
      column[index] = "";
      form.dispatchEvent(new CustomEvent("columns-restored", { detail: { [name]: column } }));
    }
    const field = named(name)[index];
    if (!field) return false;
    field.value = text;
    field.dispatchEvent(new Event("change", { bubbles: true }));
    field.animate({ backgroundColor: ["#fff3cd", "transparent"] }, 2500);
    return true;
  }

  form.addEventListener("draft-sending", () => (asked = new FormData(form)));
  form.addEventListener("draft-saved", ({ detail }) => {
    const shown = detail.arrived.filter((value) => show(...value));
    const known = new Map([...detail.sent, ...shown].map((value) => [`${value[1]}:${value[0]}`, value]));
    base.value = JSON.stringify([...known.values()].filter(([, , text]) => text));
  });

  async function poll() {
    try {
      if (document.hidden) return;
      const answer = await fetch(base.dataset.state, { signal: AbortSignal.timeout(4 * POLL_MS) });
      const state = await answer.json();
      if (state.closed || String(state.revision) !== revision.value || state.photos !== knownPhotos) {
        knownPhotos = state.photos;
        form.dispatchEvent(new Event("draft-outdated"));
      }
    } catch {
      // The save bar reports a lost connection once there is something to save.
    } finally {
      setTimeout(poll, POLL_MS);
    }
  }
  setTimeout(poll, POLL_MS);
})();
