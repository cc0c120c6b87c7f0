// Draws a vernier caliper and a ruler. One SVG unit is a millimetre, and the main scale's zero is at x = 0.
window.instruments = (() => {
  "use strict";

  const EDGE = 14; // Where the main scale and the vernier meet.
  const JAW = -5; // From a scale's zero to the face of its jaw.
  const CLOSE = 0.55; // Lines and numbers are shorter under the magnifier, to keep it low.
  const path = (kind, commands) => `<path class="${kind}" d="${commands}"/>`;
  const box = (kind, x, y, width, height) => path(kind, `M${x} ${y}h${width}v${height}h${-width}z`);
  const label = (x, y, text, size = 2.6) => `<text x="${x}" y="${y}" font-size="${size}">${text}</text>`;
  const circle = (kind, x, y, radius) => `<circle class="${kind}" cx="${x}" cy="${y}" r="${radius}"/>`;

  function mainScale(from, to, step = 1, size = step ** 0.6, unit = "") {
    let ticks = "";
    let numbers = "";
    for (let at = Math.max(0, Math.ceil(from / step) * step); at <= to; at += step) {
      const numbered = at % (10 * step) === 0;
      ticks += `M${at} ${EDGE}v${-(numbered ? 4.2 : at % (5 * step) ? 2.2 : 3.2) * size}`;
      if (numbered) numbers += label(at, EDGE - 4.8 * size, unit ? `${at / 10} ${unit}` : at / 10, 2.6 * size);
    }
    return path("ticks", ticks) + numbers;
  }

  // Each division is one step short of 2 mm, so line i meets the main scale when the reading ends in i steps.
  function vernier(zero, step, size = 1) {
    const divisions = Math.round(1 / step);
    const perTenth = divisions / 10;
    let ticks = "";
    let numbers = "";
    for (let line = 0; line <= divisions; line++) {
      const at = (zero + line * (2 - step)).toFixed(3);
      ticks += `M${at} ${EDGE}v${(line % perTenth ? 1.8 : 2.8) * size}`;
      if (line % perTenth === 0) numbers += label(at, EDGE + 4.6 * size, line / perTenth, 1.7 * size);
    }
    return path("ticks vernier", ticks) + numbers;
  }

  const vernierLength = (step) => (2 - step) / step;

  function part(shape, left, size, middle) {
    const right = left + size;
    const radius = Math.min(size / 3, 9);
    const rivet = (x) => circle("part", x, middle, radius) + path("thin", `M${x - radius - 2} ${middle}h${2 * radius + 4}`);
    if (shape === "round") return circle("part", left + size / 2, Math.max(middle, EDGE + 11 + size / 2), size / 2);
    if (shape === "centres") return rivet(left) + rivet(right);
    if (shape === "edge") return box("part", left, middle - 12, size + radius + 6, 24) + rivet(right);
    return box("part", left, middle - 12, size, 24);
  }

  const caliper = {
    closeUp: (at, step, from, to) =>
      box("metal", from - 1, 0, to - from + 2, EDGE) + mainScale(from - 2, Math.min(to + 2, 200), 1, CLOSE) +
      box("slider", at + JAW, EDGE, vernierLength(step) + 10, 8) + vernier(at, step, CLOSE),
    // How far the magnifier has to travel.
    range: (at, step) => [at - 10.5, at + vernierLength(step) + 3],
    whole({ shape, size }, at, step, open) {
      // Tips stop on a rivet's centre; flat faces close on anything else.
      const tips = shape === "centres" || shape === "edge";
      const depth = tips ? 40 : Math.max(48, EDGE + 16 + (shape === "round" ? size / 2 : 0));
      const end = open + vernierLength(step) + 12;
      const jaw = (face, side, top) => `M${face} ${top}V${depth}l${side * 2.5} -3l${side * 6} -14V${top}z`;
      const drawing =
        part(shape, JAW, size, 40) + box("metal", JAW - 8.5, 0, end + 14, EDGE) + path("metal", jaw(JAW, -1, EDGE)) +
        mainScale(0, Math.min(end, 200)) + path("slider", jaw(at + JAW, 1, EDGE + 8)) +
        box("slider", at + JAW, -3, vernierLength(step) + 10, 3) + box("slider", at + JAW, EDGE, vernierLength(step) + 10, 8) +
        vernier(at, step);
      return { drawing, view: [-17, -5, Math.max(end + 17, 110), Math.max(60, shape === "round" ? EDGE + 18 + size : 0)] };
    },
  };

  const ruler = {
    closeUp: (at, _step, from, to, size, unit) =>
      box("metal", from - 1, 0, to - from + 2, EDGE) + mainScale(from - 2, to + 2, 1, CLOSE, unit) +
      (size > from ? box("part", from - 1, EDGE, size - from + 1, 12) : "") + box("slider", at, EDGE, 40, 12),
    range: (at) => [at - 10.5, at + 12],
    whole({ size }, at, _step, open, unit) {
      const end = open * 1.08;
      const height = end / 9;
      const step = 10 ** Math.ceil(Math.log10(end / 150));
      const drawing =
        box("metal", -2, EDGE - height, end + 2, height) + mainScale(0, end, step) +
        label(end * 0.97, EDGE - height * 1.15, unit, height * 0.4) +
        box("part", 0, EDGE, size, height) + box("slider", at, EDGE, end * 0.06, height * 1.4);
      return { drawing, view: [-end * 0.03, EDGE - height * 1.6, end * 1.05, height * 3.6] };
    },
  };

  return { caliper, ruler, EDGE, strip: (from, width) => [from, EDGE - 4.2, width, 7.2] };
})();
