for (const button of document.querySelectorAll("[data-invert]")) {
  button.hidden = false;
  button.addEventListener("click", () => {
    for (const box of button.form.querySelectorAll(`[name=${button.dataset.invert}]`)) box.checked = !box.checked;
  });
}
