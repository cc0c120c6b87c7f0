// A comment is sent without leaving the page, so that a half-written decision or draft stays as it is.
(() => {
  "use strict";

  function linkFields() {
    for (const link of document.querySelectorAll("[data-to-field]")) link.hidden = !document.querySelector(link.hash);
  }

  function refresh(page, sent) {
    const focused = document.activeElement;
    const isInUse = (form) => form !== sent && (form.note.value || form.contains(focused));
    const unsent = [...document.querySelectorAll(".margin-form")].filter(isInUse);
    const thread = sent.closest("[id]")?.id;
    const kept = unsent.map((form) => [form.closest("[id]").id, form]);
    for (const part of page.querySelectorAll("[data-margin]")) document.getElementById(part.id)?.replaceWith(part);
    for (const [id, form] of kept) {
      [...(document.getElementById(id)?.querySelectorAll("details") ?? [])].at(-1)?.replaceWith(form.closest("details"));
    }
    linkFields();
    // Whoever has gone on typing elsewhere meanwhile stays there.
    const goesOn = focused.isConnected && focused !== document.body;
    (goesOn ? focused : document.getElementById(thread)?.querySelector("summary"))?.focus({ preventScroll: true });
  }

  document.addEventListener("submit", async (event) => {
    const form = event.target;
    if (!form.matches("[data-margin] .margin-form")) return;
    event.preventDefault();
    if (form.hasAttribute("aria-busy")) return;
    form.setAttribute("aria-busy", "true");
    const body = new URLSearchParams(new FormData(form, event.submitter));
    // Signing in again, in any tab, changes the token.
    const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1];
    if (token) body.set("csrfmiddlewaretoken", token);
    const response = await fetch(form.action, { method: "POST", body }).catch(() => null);
    const page = new DOMParser().parseFromString((await response?.text().catch(() => "")) ?? "", "text/html");
    form.removeAttribute("aria-busy");
    if (!(response?.ok && page.getElementById("margin"))) {
      form.querySelector(".margin-error").textContent = page.querySelector(".margin-error")?.textContent || form.dataset.failed;
      return;
    }
    refresh(page, form);
  });

  document.addEventListener("keydown", (event) => {
    const form = event.target.closest(".margin-form");
    if (form && event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  });

  // The focus goes into the field at once: on the review screen, letters typed outside a field decide the report.
  document.addEventListener("click", (event) => {
    const link = event.target.closest("[data-reply]");
    const summary = event.target.closest("[data-margin] summary");
    const fold = link ? document.querySelector(`${link.hash} details`) : summary?.parentElement;
    if (!fold || (summary && fold.open)) return;
    event.preventDefault();
    fold.open = true;
    fold.querySelector("select, textarea").focus();
  });
  linkFields();
})();
