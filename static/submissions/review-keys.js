// Review by keyboard. Keys are known by their place, so they work in the Russian layout too.
(() => {
  "use strict";

  const control = (code) => document.querySelector(`[data-key="${code}"]`);
  const comment = document.getElementById("comment");
  const field = document.querySelector("input[name=grade]:not([type=radio])");
  const choice = (value) => [...document.querySelectorAll("[name=grade][type=radio]")].find((radio) => radio.value === value);
  let whole = "";
  let half = false;

  // "4", then a point or a comma, then "5" is 4.5. Latin and Russian layouts put those marks on different keys.
  function picked(event) {
    if (/^[.,]$/.test(event.key) || ["Period", "Comma"].includes(event.code)) {
      half = Boolean(whole);
      return null;
    }
    if (!/^\d$/.test(event.key)) return choice(event.code.replace(/^Key/, ""));
    const value = !half ? event.key : event.key === "0" ? whole : `${whole}.${event.key}`;
    [whole, half] = [half ? "" : event.key, false];
    return choice(value);
  }

  document.addEventListener("keydown", (event) => {
    // A held key must not accept the next report unseen.
    if (event.repeat || event.altKey) return;
    if (event.ctrlKey || event.metaKey) {
      if (event.key === "Enter" && event.target === comment) control("KeyR")?.click();
      return;
    }
    // A letter is no part of a number, so in the grade's field it is still a command.
    const isCommand = event.target === field && control(event.code);
    if (!isCommand && event.target.matches("textarea, select, input:not([type=radio], [type=checkbox])")) {
      if (event.key === "Escape") event.target.blur();
      return;
    }
    if (field && /^\d$/.test(event.key)) {
      // The digit then lands in the field, in place of the suggested grade.
      field.focus();
      field.select();
      return;
    }
    const grade = picked(event);
    grade?.focus();
    const target = grade || control(event.code);
    if (!target) return;
    event.preventDefault();
    const needsComment = event.code === "KeyR" && !comment.value.trim() && !document.querySelector("[name=saved]:checked");
    if (needsComment) comment.focus();
    else target.click();
  });
})();
