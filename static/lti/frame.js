document.querySelector("form[data-send-at-once]")?.submit();

document.getElementById("lti-close")?.addEventListener("click", () => {
  (window.opener ?? window.parent).postMessage({ subject: "org.imsglobal.lti.close" }, "*");
});

// A second press would find the ticket spent, and its answer would replace the first.
for (const form of document.querySelectorAll("form:not([target])")) {
  let sent = false;
  form.addEventListener("submit", (event) => {
    if (sent) event.preventDefault();
    sent = true;
  });
  window.addEventListener("pageshow", () => (sent = false));
}
