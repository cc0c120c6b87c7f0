// The variant's form: the field in focus lights its dimension, and a field's border follows its message.
const variantForm = document.getElementById("variant-form");

function lightDimension(event) {
  const key = event.target.dataset.input;
  for (const dimension of event.target.closest("[data-task]")?.querySelectorAll("g[data-input]") ?? []) {
    dimension.classList.toggle("is-lit", event.type === "focusin" && dimension.dataset.input === key);
  }
}

variantForm.addEventListener("focusin", lightDimension);
variantForm.addEventListener("focusout", lightDimension);
variantForm.addEventListener("htmx:afterRequest", (event) => {
  // A verdict on earlier values must not stay on show.
  if (!event.detail.successful) document.getElementById("variant-verdict").replaceChildren();
  for (const field of variantForm.querySelectorAll(".input-field")) {
    const control = field.querySelector("[data-input]");
    const invalid = field.querySelector(".input-error") !== null;
    control.classList.toggle("is-invalid", invalid);
    control.setAttribute("aria-invalid", invalid);
  }
});
variantForm.querySelector("[aria-invalid=true]")?.focus();
