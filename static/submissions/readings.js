// Tables of readings, and the button for a repeated reading. The server calculates; this only moves text about.
(() => {
  "use strict";

  const FIRST_ROWS = 3;
  const form = document.getElementById("work");
  const announce = (element) => element.dispatchEvent(new Event("input", { bubbles: true }));
  // The field keeps the focus, and so a phone keeps its keyboard up.
  const keepFocus = (button) => button.addEventListener("mousedown", (event) => event.preventDefault());

  for (const button of form.querySelectorAll("[data-repeat]")) {
    const field = button.parentElement.querySelector("input");
    field.inputMode = button.dataset.repeat;
    button.hidden = false;
    const widen = () => field.value.includes(";") && field.closest(".input-field").classList.add("has-readings");
    field.addEventListener("input", widen);
    widen();
    keepFocus(button);
    button.addEventListener("click", () => {
      if (/[^;\s]\s*$/.test(field.value)) field.value = `${field.value.trimEnd()}; `;
      widen();
      field.focus();
      field.setSelectionRange(field.value.length, field.value.length);
      field.scrollLeft = field.scrollWidth;
    });
  }

  // A spreadsheet's rows of cells, or one line of values with semicolons between them, as a column.
  function pastedBlock(text) {
    const lines = text.replace(/[\r\n]+$/, "").split(/\r\n|\r|\n/);
    const block = lines.length === 1 && !text.includes("\t") ? lines[0].split(";") : lines;
    return block.map((line) => line.split("\t").map((cell) => cell.trim()));
  }

  function enliven(box) {
    const table = box.querySelector("table");
    const [least, most] = [Number(box.dataset.least), Number(box.dataset.most)];
    const [add, dash, overflow] = ["add-row", "dash", "overflow"].map((name) => box.querySelector(`[data-${name}]`));
    const rows = () => [...table.tBodies];
    const fieldsOf = (row) => [...(row?.querySelectorAll("[data-cell]") ?? [])];
    const placeOf = (field) => [rows().indexOf(field.closest("tbody")), fieldsOf(field.closest("tbody")).indexOf(field)];
    const firstIds = fieldsOf(rows()[0]).map((field) => field.id);
    let lastField = fieldsOf(rows()[0])[0];
    if (!lastField) return form.addEventListener("preview-shown", showState);

    function renumber() {
      for (const [index, row] of rows().entries()) {
        const number = index + 1;
        Object.assign(row.querySelector("th"), { id: `${box.id}-row${number}`, textContent: number });
        row.querySelector(".row-errors div").id = `${box.id}-errors${number}`;
        for (const [place, field] of fieldsOf(row).entries()) {
          if (index) field.removeAttribute("id");
          else field.id = firstIds[place];
          field.setAttribute("aria-labelledby", `${box.id}-column${field.parentElement.cellIndex} ${box.id}-row${number}`);
          field.setAttribute("aria-describedby", `${box.id}-errors${number}`);
        }
        const remove = row.querySelector(".remove button");
        remove?.setAttribute("aria-label", `${remove.dataset.label} ${number}`);
      }
      if (add) add.disabled = rows().length >= most;
    }

    function showRow(row, textAt) {
      const messages = [];
      for (const cell of row.rows[0].cells) {
        const [field, text] = [cell.querySelector("[data-cell]"), textAt(cell.cellIndex) ?? ""];
        if (cell.matches(".is-calculated")) cell.textContent = text;
        field?.classList.toggle("is-invalid", Boolean(text));
        field?.setAttribute("aria-invalid", Boolean(text));
        if (!field || !text) continue;
        const message = document.createElement("p");
        message.append(table.rows[0].cells[cell.cellIndex].querySelector(".symbol").cloneNode(true), `: ${text}`);
        messages.push(message);
      }
      row.querySelector(".row-errors div").replaceChildren(...messages);
      row.rows[1].hidden = !messages.length;
    }

    function showState() {
      const parts = [...document.getElementById(`${box.id}-state`).children];
      const texts = new Map(parts.map((part) => [`${part.dataset.row} ${part.dataset.column}`, part.textContent]));
      for (const [index, row] of rows().entries()) showRow(row, (column) => texts.get(`${index + 1} ${column}`));
    }

    function growTo(count) {
      while (rows().length < Math.min(count, most)) {
        const row = rows()[0].cloneNode(true);
        for (const field of fieldsOf(row)) field.value = field.defaultValue = "";
        showRow(row, () => "");
        table.append(row);
      }
      renumber();
    }

    function moveTo(row, place) {
      const field = fieldsOf(rows()[row])[place];
      field?.focus();
      field?.select();
      return Boolean(field);
    }

    table.addEventListener("keydown", (event) => {
      const field = event.target;
      if (!field.matches("[data-cell]") || event.altKey || event.ctrlKey || event.metaKey || event.isComposing) return;
      const [row, place] = placeOf(field);
      const caret = field.selectionStart === field.selectionEnd && !event.shiftKey ? field.selectionStart : null;
      if (event.key === "Enter") {
        event.preventDefault();
        if (event.shiftKey) return moveTo(row - 1, place);
        if (field.value.trim()) growTo(row + 2);
        return moveTo(row + 1, place) || moveTo(0, place + 1);
      }
      const target = {
        ArrowUp: !field.list && [row - 1, place],
        ArrowDown: !field.list && [row + 1, place],
        ArrowLeft: caret === 0 && [row, place - 1],
        ArrowRight: caret === field.value.length && [row, place + 1],
      }[event.key];
      if (target && moveTo(...target)) event.preventDefault();
    });

    table.addEventListener("paste", (event) => {
      const field = event.target;
      const block = pastedBlock(event.clipboardData.getData("text/plain"));
      if (!field.matches("[data-cell]") || block.flat().length < 2) return;
      event.preventDefault();
      // Headings that were copied with the numbers.
      if (!field.list && block.length > 1 && block[0].every((cell) => /^\p{L}/u.test(cell))) block.shift();
      const [row, place] = placeOf(field);
      const width = Math.max(...block.map((cells) => cells.length));
      // A block that is wider than the fields is the table as it is shown, with its given or calculated columns.
      const shown = [...field.closest("tr").querySelectorAll("td:not(.remove)")];
      const isWhole = width > firstIds.length - place;
      const from = Math.min(shown.indexOf(field.parentElement), shown.length - width);
      const fits = row + block.length <= Math.max(most, rows().length) && !(isWhole && from < 0);
      overflow.textContent = fits ? "" : overflow.dataset.overflow;
      if (!fits) return;
      growTo(row + block.length);
      for (const [down, cells] of block.entries()) {
        const line = rows()[row + down];
        const targets = isWhole
          ? [...line.rows[0].cells].slice(from + 1).map((cell) => cell.querySelector("[data-cell]"))
          : fieldsOf(line).slice(place);
        for (const [across, text] of cells.entries()) if (targets[across]) targets[across].value = text;
      }
      announce(box);
    });

    table.addEventListener("click", (event) => {
      const row = event.target.closest(".remove button")?.closest("tbody");
      if (!row) return;
      event.preventDefault();
      const index = rows().indexOf(row);
      if (rows().length <= least) table.append(row);
      else row.remove();
      for (const field of fieldsOf(row)) field.value = "";
      showRow(row, () => "");
      renumber();
      rows()[Math.min(index, rows().length - 1)].querySelector(".remove button").focus();
      announce(box);
    });

    table.addEventListener("focusin", ({ target }) => target.matches("[data-cell]") && (lastField = target));
    add?.addEventListener("click", () => {
      growTo(rows().length + 1);
      moveTo(rows().length - 1, 0);
    });
    // A phone's number pad has no dash either. It never replaces a reading.
    keepFocus(dash);
    dash.addEventListener("click", () => {
      const field = [lastField, ...rows().flatMap(fieldsOf)].find((each) => each.isConnected && !each.value.trim());
      if (!field) return;
      field.value = "—";
      field.focus();
      announce(field);
    });
    form.addEventListener("preview-shown", showState);
    form.addEventListener("columns-restored", ({ detail }) => {
      for (const [place, { name }] of fieldsOf(rows()[0]).entries()) {
        if (!detail[name]) continue;
        growTo(detail[name].length);
        for (const [index, row] of rows().entries()) fieldsOf(row)[place].value = detail[name][index] ?? "";
      }
    });

    const isBlank = (row) => fieldsOf(row).every((field) => !field.value);
    while (rows().length > FIRST_ROWS && "spare" in rows().at(-1).dataset && isBlank(rows().at(-1))) rows().at(-1).remove();
    for (const control of [add, dash, box.querySelector("[data-keys]")]) if (control) control.hidden = false;
    renumber();
  }

  form.querySelectorAll(".readings").forEach(enliven);
})();
