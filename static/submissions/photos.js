// A photo is sent with the form as soon as it is chosen. What the server would refuse for its size is not sent at all.
(() => {
  "use strict";

  const MEGABYTE = 2 ** 20;
  const MOST_IN_REQUEST = 42 * MEGABYTE;

  const panel = document.getElementById("photos");
  const send = panel.querySelector("button[value=photos]");
  if (!send) return;
  send.hidden = true;

  function refusal(field) {
    const files = [...field.files];
    const large = files.find((file) => file.size > panel.dataset.megabytes * MEGABYTE);
    if (large) return `${large.name}: ${panel.dataset.tooLarge}`;
    if (field.multiple && files.length > Number(panel.dataset.room)) return panel.dataset.tooMany;
    if (files.reduce((sum, file) => sum + file.size, 0) > MOST_IN_REQUEST) return panel.dataset.tooMuch;
    return navigator.onLine ? "" : panel.dataset.offline;
  }

  panel.addEventListener("change", ({ target: field }) => {
    if (!field.files?.length) return;
    const refused = refusal(field);
    const note = document.getElementById(`${field.id}-errors`);
    note.textContent = refused || panel.dataset.sending;
    note.classList.toggle("text-danger-emphasis", Boolean(refused));
    if (refused) field.value = "";
    else field.form.requestSubmit(send);
  });
  panel.querySelector("[type=file][aria-invalid=true]")?.focus();
})();
