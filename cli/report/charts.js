// Elements, numbers and line charts. Text only ever goes in as a text node.
"use strict";

const COLOURS = ["#2166ac", "#d6604d", "#4d9221", "#8e5db7", "#e0a020", "#35978f", "#c51b7d",
                 "#8c510a", "#74add1", "#666666", "#a6d96a", "#f4a582"];

const byId = (id) => document.getElementById(id);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children) element.append(child);
  return element;
}

const html = (tag, attributes = {}, children = []) =>
  fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, children = []) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function show(value, digits = 7) {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value !== "number") return value === null ? "–" : String(value);
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e13)) return value.toExponential(2);
  return value.toLocaleString("en-GB", { maximumSignificantDigits: digits });
}

const keys = (items) => items.map(({ name, colour }) =>
  html("span", {}, [html("i", { style: `background: ${colour}` }), name]));

function extent(values) {
  let low = Infinity, high = -Infinity;
  for (const value of values) {
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  const pad = high > low ? 0 : Math.abs(low) / 100 || 1;
  return [low - pad, high + pad];
}

function ticks([low, high], leastStep) {
  const rough = (high - low) / 5, unit = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(leastStep, unit * [1, 2, 5, 10].find((k) => k * unit >= rough));
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step);
}

// Each of `lines` has a name, a colour, and points [x, y]. Returns null if there is nothing to draw.
function chart(title, lines, logarithmic = false) {
  const [WIDTH, HEIGHT, BOTTOM, MARGIN] = [460, 220, 22, 16];
  const drawn = lines.map((line) => ({
    ...line,
    points: line.points.filter(([, y]) => Number.isFinite(y) && (y > 0 || !logarithmic))
      .map(([x, y]) => [x, logarithmic ? Math.log10(y) : y]),
  })).filter((line) => line.points.length);
  if (!drawn.length) return null;
  const [xs, ys] = [0, 1].map((i) => extent(drawn.flatMap((line) => line.points.map((p) => p[i]))));
  const LEFT = Math.max(84, 10 + 7 * show(Math.round(ys[0]), 9).length);
  const px = (x) => LEFT + (x - xs[0]) / (xs[1] - xs[0]) * (WIDTH - LEFT - MARGIN);
  const py = (y) => MARGIN + (ys[1] - y) / (ys[1] - ys[0]) * (HEIGHT - BOTTOM - MARGIN);
  const picture = svg("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": title });
  for (const y of ticks(ys, logarithmic ? 1 : 0))
    picture.append(svg("line", { x1: LEFT, x2: WIDTH - MARGIN, y1: py(y), y2: py(y) }),
      svg("text", { x: LEFT - 6, y: py(y) + 4, "text-anchor": "end" },
        [logarithmic ? `1e${y}` : show(y, 9)]));
  for (const x of ticks(xs, 1))
    picture.append(svg("text", { x: px(x), y: HEIGHT - 6, "text-anchor": "middle" }, [`${x}`]));
  for (const { name, colour, points } of drawn) {
    const path = points.map(([x, y]) => `${px(x).toFixed(1)},${py(y).toFixed(1)}`).join(" ");
    const [x, y] = points.at(-1);
    picture.append(svg("polyline", { points: path, stroke: colour }, [svg("title", {}, [name])]),
      svg("circle", { cx: px(x), cy: py(y), r: 2.5, fill: colour }));
  }
  return html("figure", {}, [html("figcaption", {}, [title]), picture]);
}
