// The buttons' small forms, which write a line in the handout's language; the palette; and adding pictures.
"use strict";

(() => {
  const { area, setup } = Source;
  const COLUMNS = ["given", "measure", "find", "check", "compare", "require", "slip"];
  const BLOCKS = ["table", "reference"];
  const MARKS = { title: ["# ", ""], section: ["## ", ""], math: ["$", "$"] };
  const palette = document.getElementById("palette");
  const chooser = document.getElementById("id_pictures");
  const changeLine = document.getElementById("change-line");
  let target = area;
  let changing = null;
  // Chromium moves the caret to the start when a dialog gives the focus back.
  let caret = 0;

  const word = (keyword) => (setup.language === "ru" ? setup.keywords[keyword] : keyword);
  const keywordOf = (line) => Source.opening(line).keyword;
  const dialogOf = (keyword) => document.querySelector(`[data-statement="${keyword}"]`);
  const partsOf = (dialog) =>
    [...dialog.querySelectorAll("[data-kind]")].map((box) => ({ ...box.dataset, field: box.querySelector("input, select, textarea") }));

  function valuesIn(line, parts) {
    const rest = line.slice(Source.opening(line).length).replace(/^\s*\|?/, "");
    const cells = rest.split(rest.includes("|") ? /(?<!\\)\|/ : "\t");
    const values = [];
    for (const { joint, kind } of parts) {
      if (kind === "rows") continue;
      if (joint === " | ") {
        values.push(cells.shift() ?? "");
        continue;
      }
      const cell = values.pop();
      // Not the semicolon between a function's arguments.
      const at = cell.search(joint === " = " ? "=" : /;(?![^(]*\))/);
      values.push(...(at < 0 ? [cell, ""] : [cell.slice(0, at), cell.slice(at + 1)]));
    }
    return values.map((value) => value.trim().replaceAll("\\|", "|"));
  }

  function written({ field, kind }) {
    if (kind === "fitted") return field.checked ? { ru: "прямая", en: "line" }[setup.language] : "";
    if (kind !== "rows") return field.value.trim().replaceAll("|", "\\|");
    const rows = field.value.split("\n").filter((row) => row.trim());
    return rows.map((row) => `  ${row.replaceAll("\t", " | ").trim()}`).join("\n");
  }

  function lineFrom(dialog) {
    const keyword = dialog.dataset.statement;
    const parts = partsOf(dialog).filter((part) => !part.field.disabled);
    if (MARKS[keyword]) return MARKS[keyword].join(parts[0].field.value.trim());
    const fields = parts.map((part, place) => (place ? part.joint : "") + written(part)).join("");
    return `${word(keyword)}: ${fields.replace(/( \| )+$/m, "")}`;
  }

  // The `end` of the table or reference that holds this line, if one does.
  function blockAround(lines, index) {
    const keywords = lines.map(keywordOf);
    const start = keywords.findLastIndex((each, at) => at <= index && (BLOCKS.includes(each) || each === "end"));
    const end = keywords.indexOf("end", start + 1);
    return BLOCKS.includes(keywords[start]) && end >= 0 ? { keyword: keywords[start], end } : null;
  }

  function add(keyword, text) {
    const lines = Source.lines();
    let index = Source.caretLine();
    const block = blockAround(lines, index);
    if (keyword === "title") {
      Source.type(area, `${text}\n`, 0, 0);
      return Source.goTo(index + 1);
    }
    const choice = dialogOf(keyword).querySelector("[data-column]");
    if (!choice.hidden && choice.querySelector("input").checked) text = `  ${text}`;
    else if (block) index = block.end;
    if (BLOCKS.includes(keyword)) text += `\n${word("end")}`;
    const isBlank = !lines[index].trim();
    const end = Source.startOf(index) + lines[index].length;
    // Prose comes next under a section, and the text must always end with a place to go on from.
    const after = keyword === "section" || index === lines.length - 1 ? "\n" : "";
    Source.type(area, (isBlank ? "" : "\n") + text + after, isBlank ? Source.startOf(index) : end, end);
    Source.goTo(keyword === "table" ? index + !isBlank : Source.caretLine());
  }

  function replaceLine(index, text) {
    const line = Source.lines()[index];
    Source.type(area, text, Source.startOf(index) + line.search(/\S/), Source.startOf(index) + line.length);
  }

  function declaredNames() {
    const declaring = Source.lines().filter((line) => ["given", "measure", "find"].includes(keywordOf(line)));
    return [...new Set(declaring.map((line) => line.slice(Source.opening(line).length).trim().split(/[|=\t]/)[0].trim()))].filter(Boolean);
  }

  function open(keyword, values = [], index = null) {
    const dialog = dialogOf(keyword);
    const parts = partsOf(dialog);
    const [example, ...rows] = dialog.dataset[setup.language].split("\n");
    const samples = MARKS[keyword] ? [example.replace(/^#+ |\$/g, "")] : valuesIn(example, parts);
    changing = index;
    caret = area.selectionEnd;
    area.blur();
    // A form that was closed unfinished keeps what was typed in it.
    if (values.length || dialog.dataset.used) dialog.querySelector("form").reset();
    dialog.dataset.used = index === null ? "" : "yes";
    for (const [place, { field, kind }] of parts.entries()) {
      field.placeholder = kind === "rows" ? rows.slice(0, -1).join("\n") : samples[place];
      field.disabled = field.parentElement.hidden = kind === "rows" && index !== null;
      if (values[place]) field[kind === "fitted" ? "checked" : "value"] = values[place];
    }
    const isInTable = blockAround(Source.lines(), Source.caretLine())?.keyword === "table";
    dialog.querySelector("[data-column]").hidden = !(isInTable && COLUMNS.includes(keyword) && index === null);
    if (keyword === "option") parts[0].field.value ||= samples[0];
    if (keyword === "drawing") parts[2].field.value ||= parts[0].field.selectedOptions[0]?.dataset.sizes ?? "";
    const names = parts.some((part) => part.kind === "formula") ? declaredNames().slice(-40) : [];
    const chips = names.map((textContent) => Object.assign(document.createElement("button"), { type: "button", textContent, tabIndex: -1 }));
    dialog.querySelector(".declared").replaceChildren(...chips);
    const pictures = [...document.querySelectorAll("[data-picture]")].map((item) => new Option(item.dataset.picture));
    document.getElementById("picture-names").replaceChildren(...pictures);
    dialog.querySelector("[data-palette-place]").append(palette);
    dialog.showModal();
    if (keyword === "figure" && values.length) parts[1].field.focus();
  }

  async function attach(files) {
    const names = await Saving.attach(files);
    const dialog = dialogOf("figure");
    if (!names.length) dialog.close();
    else if (dialog.open) partsOf(dialog)[0].field.value = names[0];
    else if (names.length === 1 && !area.value.includes(names[0]) && !document.querySelector("dialog[open]")) open("figure", names);
  }

  for (const dialog of document.querySelectorAll("[data-statement]")) {
    dialog.addEventListener("submit", (event) => {
      event.preventDefault();
      dialog.close();
      area.setSelectionRange(caret, caret);
      dialog.dataset.used = "yes";
      if (changing === null) add(dialog.dataset.statement, lineFrom(dialog));
      else replaceLine(changing, lineFrom(dialog));
    });
    dialog.addEventListener("close", () => {
      if (document.querySelector("dialog[open]")) return;
      document.getElementById("palette-home").append(palette);
      target = area;
    });
  }

  dialogOf("drawing").querySelector("select").addEventListener("change", ({ target: choice }) => {
    partsOf(dialogOf("drawing"))[2].field.value = choice.selectedOptions[0].dataset.sizes;
  });

  document.addEventListener("focusin", (event) => {
    if (event.target.matches("#id_source, dialog :is(textarea, input.form-control)")) target = event.target;
  });

  document.addEventListener("click", (event) => {
    const button = event.target.closest("button");
    if (!button) return;
    if (button.closest(".palette")) Source.type(target, button.textContent);
    if (button.dataset.add) open(button.dataset.add);
    if (button.dataset.insert) open("figure", [button.dataset.insert]);
    if ("attach" in button.dataset) chooser.click();
    if ("close" in button.dataset) button.closest("dialog").close();
  });

  // The palette is one stop for Tab, and the arrows move within it.
  palette.addEventListener("keydown", (event) => {
    const next = { ArrowRight: event.target.nextElementSibling, ArrowLeft: event.target.previousElementSibling }[event.key];
    if (!next) return;
    [event.target.tabIndex, next.tabIndex] = [-1, 0];
    next.focus();
  });

  document.getElementById("more-statements").addEventListener("click", (event) => {
    for (const button of document.querySelectorAll("[data-rare]")) button.hidden = false;
    event.target.hidden = true;
    document.querySelector("[data-rare]").focus();
  });

  const lineAtCaret = () => Source.lines()[Source.caretLine()];
  const followCaret = () => (changeLine.disabled = !dialogOf(keywordOf(lineAtCaret())));
  for (const type of ["keyup", "click", "input", "focus"]) area.addEventListener(type, followCaret);
  document.addEventListener("selectionchange", followCaret);
  changeLine.addEventListener("click", () => {
    const keyword = keywordOf(lineAtCaret());
    open(keyword, valuesIn(lineAtCaret(), partsOf(dialogOf(keyword))), Source.caretLine());
  });

  chooser.addEventListener("change", () => {
    const files = [...chooser.files];
    chooser.value = "";
    attach(files);
  });
  area.addEventListener("paste", ({ clipboardData }) => {
    if (clipboardData.files.length && !clipboardData.getData("text/plain")) attach([...clipboardData.files]);
  });
})();
