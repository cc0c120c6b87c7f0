// The student closes an instrument on the chosen size and reads its scale. The jaw stops when it meets the part.
for (const bench of document.querySelectorAll(".bench")) {
  const { caliper, EDGE, strip } = window.instruments;
  const step = Number(bench.dataset.vernier);
  const [slider, contact, magnifier, pan, reading, lesson] = [
    ".instrument", ".contact", ".magnifier", "[type=range]", ".reading", ".lesson",
  ].map((selector) => bench.querySelector(selector));
  const picture = slider.querySelector("svg");
  const buttons = [...bench.querySelectorAll("[data-gauge]")];
  const remark = bench.querySelector(".remark");
  const unit = bench.dataset.centimetres;
  let gauge;
  let at;

  function show(svg, drawing, view) {
    svg.innerHTML = drawing;
    svg.setAttribute("viewBox", view.join(" "));
  }

  function magnify() {
    // A twentieth of a millimetre must stay wider than a pixel.
    const width = Math.min(26, Math.max(13, magnifier.clientWidth / 24));
    const [first, last] = gauge.tool.range(at, step);
    const from = first + pan.value * Math.max(0, last - first - width);
    show(magnifier, gauge.tool.closeUp(at, step, from, from + width, gauge.size, unit), strip(from, width));
  }

  function moveTo(position) {
    at = Math.min(gauge.open, Math.max(gauge.size, position));
    const { drawing, view } = gauge.tool.whole(gauge, at, step, gauge.open, unit);
    show(picture, drawing, view);
    magnify();
    const touching = at === gauge.size;
    const digits = at.toLocaleString(document.documentElement.lang, { maximumFractionDigits: 2 });
    const state = [touching ? contact.dataset.closed : contact.dataset.open];
    if (bench.dataset.digital) state.push(`${digits} ${bench.dataset.digital}`);
    if (contact.textContent !== state.join(" ")) contact.textContent = state.join(" ");
    bench.classList.toggle("is-touching", touching);
    slider.setAttribute("aria-valuenow", Math.round((100 * (at - gauge.size)) / (gauge.open - gauge.size)));
    slider.setAttribute("aria-valuetext", state.join(" "));
  }

  // The field may be a screen away, so what the server says of it is repeated under the reading.
  function repeatRemark() {
    const feedback = document.getElementById(`${gauge.field.id}-feedback`);
    remark.replaceChildren(...[...(feedback?.children ?? [])].map((line) => line.cloneNode(true)));
    if (document.activeElement === reading) remark.scrollIntoView({ block: "nearest", behavior: "instant" });
    for (const button of buttons) {
      const doubt = document.getElementById(`${button.dataset.field}-feedback`)?.querySelector(".input-question, .input-error");
      button.classList.toggle("is-doubted", Boolean(doubt));
    }
  }

  function choose(button) {
    const size = Math.round((1000 * button.dataset.span) / bench.dataset.unit) / 1000;
    const gap = Math.max(15, size / 8);
    gauge = {
      size,
      open: Math.ceil((size + gap) / 10) * 10,
      stride: Math.max(1, Math.round(gap / 15)),
      shape: button.dataset.shape,
      tool: window.instruments[button.dataset.tool],
      field: document.getElementById(button.dataset.field),
    };
    for (const each of buttons) {
      each.setAttribute("aria-pressed", each === button);
      each.classList.toggle("active", each === button);
    }
    for (const pointer of bench.querySelectorAll(".specimen g[data-input]")) {
      pointer.classList.toggle("is-chosen", pointer.dataset.input === button.dataset.gauge);
    }
    reading.value = gauge.field.value;
    repeatRemark();
    pan.value = 0;
    moveTo(gauge.open);
  }

  const millimetres = (event) => new DOMPoint(event.clientX, 0).matrixTransform(picture.getScreenCTM().inverse()).x;
  let grabbed = null;
  slider.addEventListener("pointerdown", (event) => {
    grabbed = millimetres(event) - at;
    slider.setPointerCapture(event.pointerId);
  });
  slider.addEventListener("pointermove", (event) => grabbed !== null && moveTo(millimetres(event) - grabbed));
  slider.addEventListener("lostpointercapture", () => (grabbed = null));
  slider.addEventListener("keydown", (event) => {
    const strides = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10, Home: -1e6, End: 1e6 };
    if (!(event.key in strides)) return;
    event.preventDefault();
    moveTo(at + strides[event.key] * gauge.stride);
  });

  // The reading is the form's own field, brought beside the scale. Nothing else here is part of the draft.
  bench.addEventListener("input", (event) => {
    event.stopPropagation();
    if (event.target !== reading) return magnify();
    gauge.field.value = reading.value;
    gauge.field.dispatchEvent(new Event("input", { bubbles: true }));
  });
  bench.closest("form").addEventListener("input", (event) => {
    if (event.target === gauge.field && reading.value !== gauge.field.value) reading.value = gauge.field.value;
  });
  window.addEventListener("resize", magnify);
  for (const button of buttons) button.addEventListener("click", () => choose(button));
  choose(buttons[0]);
  bench.closest("form").addEventListener("preview-shown", repeatRemark);

  const EXAMPLE = 37.3;
  const meeting = EXAMPLE + (0.3 / step) * (2 - step);
  const marks = `<path class="pointer" d="M${EXAMPLE} ${EDGE}v1.6M${meeting} ${EDGE - 1.3}v2.9"/>`;
  show(lesson, caliper.closeUp(EXAMPLE, step, 28, 56) + marks, strip(28, 25));
}
