// Review by keyboard. Keys are known by their place, so they work in the Russian layout too.
(() => {
  "use strict";

  const control = (code) => document.querySelector(`[data-key="${code}"]`);
  const comment = document.getElementById("comment");

  document.addEventListener("keydown", (event) => {
    // A held key must not accept the next report unseen.
    if (event.repeat || event.altKey) return;
    if (event.ctrlKey || event.metaKey) {
      if (event.key === "Enter" && event.target === comment) control("KeyR")?.click();
      return;
    }
    if (event.target.matches("textarea, select, input:not([type=radio], [type=checkbox])")) {
      if (event.key === "Escape") event.target.blur();
      return;
    }
    const grade = /^\d$/.test(event.key) && document.querySelector(`[name=grade][type=radio][value="${event.key}"]`);
    const target = grade || control(event.code);
    if (!target) return;
    event.preventDefault();
    const needsComment = event.code === "KeyR" && !comment.value.trim() && !document.querySelector("[name=saved]:checked");
    if (needsComment) comment.focus();
    else target.click();
  });
})();
