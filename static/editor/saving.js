// Saves at every pause. Until the server has the text, the browser keeps a copy for the next visit.
"use strict";

const Saving = (() => {
  const { area, setup } = Source;
  const form = area.form;
  const fields = form.elements;
  const state = document.getElementById("save-state");
  const conflict = document.getElementById("conflict");
  const PAUSE = 1500;
  const RETRY = 5000;
  const RESOLVED = "handout-conflict-resolved";
  const tab = Math.random().toString(36).slice(2);

  const address = () => form.getAttribute("action");
  const shelf = () => `handout-text:${setup.user}:${address()}:`;
  let saved = setup.saved ? area.value : null;
  // Sent, but never answered: the server may hold any of them.
  let unanswered = [];
  let queue = Promise.resolve();
  let timer;
  let leaving = false;

  // Storage may be full or forbidden, and saving goes on without it.
  function stored(use) {
    try {
      return use(localStorage);
    } catch {
      return undefined;
    }
  }

  function keep() {
    const copy = JSON.stringify({ text: area.value, saves: fields.saves.value });
    stored((storage) => (area.value === saved ? storage.removeItem(shelf() + tab) : storage.setItem(shelf() + tab, copy)));
  }

  function tell(what) {
    if (state.textContent !== state.dataset[what]) state.textContent = state.dataset[what];
    state.classList.toggle("is-trouble", !["saved", "saving"].includes(what));
    document.getElementById("sign-in-again").hidden = what !== "signedOut";
  }

  function refuse(messages) {
    const alerts = messages.map((textContent) => Object.assign(document.createElement("p"), { className: "alert alert-danger", textContent }));
    document.getElementById("refusals").replaceChildren(...alerts);
  }

  // Signing in again changes the token.
  function freshToken() {
    const token = /(?:^|; )csrftoken=([^;]+)/.exec(document.cookie)?.[1];
    if (token) fields.csrfmiddlewaretoken.value = token;
    return fields.csrfmiddlewaretoken.value;
  }

  function post(url, text, extra = {}) {
    const body = new FormData();
    const all = { csrfmiddlewaretoken: freshToken(), source: text, saves: fields.saves.value, handout: fields.handout.value, ...extra };
    for (const [name, value] of Object.entries(all)) body.append(name, value);
    const signal = AbortSignal.timeout(extra.pictures ? 300_000 : 30_000);
    return fetch(url, { method: "POST", body, headers: { "HX-Request": "true" }, signal });
  }

  function moveTo(newAddress) {
    stored((storage) => storage.removeItem(shelf() + tab));
    form.setAttribute("action", newAddress);
    history.replaceState(null, "", newAddress);
    document.querySelector("[data-language-switch] [name=next]").value = newAddress;
  }

  async function send(extra) {
    const text = area.value;
    const isBlankAndNew = !text.trim() && fields.saves.value === "0";
    if (!extra && (text === saved || isBlankAndNew)) return {};
    unanswered = [...new Set([...unanswered, text])];
    const response = await post(address(), text, extra).catch(() => null);
    const answer = await response?.json().catch(() => null);
    if (!answer) {
      const status = response?.status;
      tell([401, 403].includes(status) ? "signedOut" : [400, 404, 413].includes(status) ? "refused" : "offline");
      later(RETRY);
      return null;
    }
    if (answer.conflict && unanswered.includes(answer.theirs)) {
      fields.saves.value = answer.saves;
      return send(extra);
    }
    unanswered = [];
    conflict.innerHTML = answer.conflict ?? "";
    refuse(answer.refusals);
    if (!answer.saved) {
      tell("refused");
      return null;
    }
    saved = text;
    fields.saves.value = answer.saves;
    fields.handout.value = answer.id;
    if (answer.address !== address()) moveTo(answer.address);
    if (extra) document.getElementById("pictures").innerHTML = answer.pictures;
    keep();
    tell(area.value === saved ? "saved" : "saving");
    return answer;
  }

  // One request at a time. Gives the server's answer, or null if the text was not saved.
  function save(extra) {
    clearTimeout(timer);
    return (queue = queue.then(() => send(extra)));
  }

  function later(pause) {
    clearTimeout(timer);
    timer = setTimeout(save, pause);
  }

  async function changePictures(extra) {
    const answer = await save(extra);
    form.dispatchEvent(new Event("pictures-changed"));
    return answer;
  }

  // One by one, so that no request is too large. Gives the names of those that were taken.
  async function attach(files) {
    const names = [];
    const refusals = [];
    for (const file of files) {
      const isLarge = file.size > setup.largestPicture;
      const answer = isLarge ? { refusals: [`${file.name}: ${state.dataset.largePicture}`] } : await changePictures({ pictures: file });
      if (!answer) return names;
      names.push(...(answer.attached ?? []));
      refusals.push(...answer.refusals);
    }
    refuse([...new Set(refusals)]);
    if (refusals.length) document.getElementById("refusals").scrollIntoView({ block: "nearest" });
    return names;
  }

  function offerRescue() {
    const box = document.getElementById("rescue");
    const keys = stored((storage) => Object.keys(storage)) ?? [];
    const key = keys.find((each) => each.startsWith(shelf()) && each !== shelf() + tab);
    box.hidden = !key;
    if (!key) return;
    const copy = JSON.parse(localStorage.getItem(key));
    const done = () => {
      localStorage.removeItem(key);
      offerRescue();
    };
    if (copy.text === area.value) return done();
    box.querySelector("pre").textContent = copy.text;
    box.querySelector("[data-discard]").onclick = done;
    box.querySelector("[data-restore]").onclick = () => {
      // If another page has saved since, this is a conflict like any other.
      fields.saves.value = copy.saves;
      Source.type(area, copy.text, 0, area.value.length);
      done();
    };
  }

  area.addEventListener("input", () => {
    keep();
    if (area.value !== saved && !state.classList.contains("is-trouble")) tell("saving");
    if (area.value === saved) tell("saved");
    later(PAUSE);
  });

  form.addEventListener("submit", async (event) => {
    const button = event.submitter;
    freshToken();
    if (leaving || button.hasAttribute("formaction")) return;
    event.preventDefault();
    if (button.name === "remove") return changePictures({ remove: button.value });
    if (button.closest("[data-resolves]")) {
      clearTimeout(timer);
      await queue;
      stored(() => sessionStorage.setItem(RESOLVED, shelf() + tab));
    } else if (!(await save({ action: "save" })) || button.value === "save") {
      return;
    }
    leaving = true;
    // A form cannot be sent again from within its own submit event.
    setTimeout(() => {
      if (button.isConnected) form.requestSubmit(button);
      else leaving = false;
    });
  });

  addEventListener("beforeunload", (event) => {
    if (!leaving && area.value !== saved && area.value.trim()) event.preventDefault();
  });
  addEventListener("pageshow", () => (leaving = false));
  addEventListener("online", () => save());
  document.addEventListener("visibilitychange", () => leaving || save());
  document.addEventListener("keydown", (event) => {
    if (event.code !== "KeyS" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    save({ action: "save" });
  });

  if (fields.saves.value !== "0") moveTo(address());
  // The way out of a conflict may lead to another address. Its copy goes once the text is seen to have arrived.
  stored((storage) => {
    const key = sessionStorage.getItem(RESOLVED);
    if (JSON.parse(storage.getItem(key))?.text === saved) storage.removeItem(key);
  });
  offerRescue();
  keep();
  return { post, attach };
})();
