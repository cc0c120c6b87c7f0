// The text: colours, line numbers and marks, drawn behind a real textarea so that phones and screen readers have one.
"use strict";

const Source = (() => {
  const setup = JSON.parse(document.getElementById("editor-setup").textContent);
  const area = document.getElementById("id_source");
  const mirror = document.querySelector(".source-mirror");
  const fold = (word) => word.toLowerCase().replace("ё", "е");
  const keywords = new Map(
    Object.entries(setup.keywords).flatMap(([english, russian]) => [[english, english], [fold(russian), english]]),
  );
  const lines = () => area.value.split("\n");

  // The keyword in English, and how much of the line it takes.
  function opening(line) {
    const match = /^\s*(\p{L}+)\s*(:|$)/u.exec(line);
    const keyword = match && keywords.get(fold(match[1]));
    return keyword && (keyword === "end") !== (match[2] === ":") ? { keyword, length: match[0].length } : { length: 0 };
  }

  function span(className, textContent) {
    return Object.assign(document.createElement("span"), { className, textContent });
  }

  function coloured(line) {
    const row = document.createElement("div");
    const { length } = opening(line);
    if (/^\s*#/.test(line)) {
      row.append(span("heading", line));
      return row;
    }
    if (length) row.append(span("keyword", line.slice(0, length)));
    for (const [place, piece] of line.slice(length).split(/(\||\$[^$]+\$|\{[^{}]+\})/).entries()) {
      row.append(place % 2 ? span(piece === "|" ? "bar" : "math", piece) : piece);
    }
    return row;
  }

  // Only the lines that changed are drawn again, so marks move with their lines.
  function paint() {
    const now = lines();
    const rows = [...mirror.children];
    const most = Math.min(now.length, rows.length);
    let head = 0;
    let tail = 0;
    while (head < most && rows[head].textContent === now[head]) head++;
    while (head + tail < most && rows.at(-1 - tail).textContent === now.at(-1 - tail)) tail++;
    const fresh = document.createDocumentFragment();
    for (const line of now.slice(head, now.length - tail)) fresh.append(coloured(line));
    for (const row of rows.slice(head, rows.length - tail)) row.remove();
    mirror.insertBefore(fresh, tail ? rows.at(-tail) : null);
    align();
  }

  function align() {
    mirror.style.width = `${area.clientWidth}px`;
    mirror.scrollTop = area.scrollTop;
  }

  function markFaults() {
    for (const row of mirror.querySelectorAll(".is-error, .is-warning")) row.className = "";
    for (const link of document.querySelectorAll("#faults [data-line]")) {
      mirror.children[link.dataset.line - 1]?.classList.add(link.parentElement.className);
    }
  }

  const startOf = (index) => lines().slice(0, index).reduce((sum, line) => sum + line.length + 1, 0);
  const caretLine = () => area.value.slice(0, area.selectionStart).split("\n").length - 1;

  function goTo(index) {
    const end = startOf(index) + (lines()[index] ?? "").length;
    area.setSelectionRange(end, end);
    area.focus();
    const row = mirror.children[index];
    if (row) area.scrollTop = row.offsetTop - area.clientHeight / 2;
  }

  // As if it were typed, so that Ctrl+Z undoes it.
  function type(field, text, from = field.selectionStart, to = field.selectionEnd) {
    field.focus();
    field.setSelectionRange(from, to);
    // Browsers take seconds to type many lines.
    if (text.split("\n", 301).length <= 300 && document.execCommand("insertText", false, text)) return;
    field.setRangeText(text, from, to, "end");
    field.dispatchEvent(new Event("input", { bubbles: true }));
  }

  area.addEventListener("input", paint);
  area.addEventListener("scroll", align);
  new ResizeObserver(align).observe(area);
  document.getElementById("faults").addEventListener("click", (event) => {
    const link = event.target.closest("[data-line]");
    if (!link) return;
    event.preventDefault();
    goTo(link.dataset.line - 1);
  });

  for (const part of document.querySelectorAll("[data-needs-script]")) part.hidden = false;
  area.parentElement.classList.add("is-lit");
  area.setSelectionRange(area.value.length, area.value.length);
  paint();
  markFaults();
  return { setup, area, lines, opening, startOf, caretLine, goTo, type, markFaults };
})();
