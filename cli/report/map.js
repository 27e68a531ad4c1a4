// The network on a canvas. While the view moves, the last full drawing is only shifted and scaled,
// so that a large city stays smooth.

const LOADS = [[0.5, "#4d9f6c", "under 50%"], [0.8, "#b5c94c", "50 to 80%"],
               [1, "#f0b030", "80 to 100%"], [1.25, "#e2622b", "100 to 125%"],
               [Infinity, "#a5142b", "over 125%"]];
const [MORE, LESS, IDLE, CLOSED] = ["#d6402d", "#2166ac", "#cdd3da", "#111111"];
const WIDEST = 7, SETTLE_MILLISECONDS = 120, REACH_PIXELS = 9;

// Each link's line as [x, y, x, y, ...] with y downwards, or null if it has no place.
function linesOf(map) {
  const degrees = map.places.every((v, i) => Math.abs(v) <= (i % 2 ? 90 : 180)) &&
    map.places.some((v) => v % 1);
  const squeeze = degrees ? Math.cos(map.places.find((v, i) => i % 2 && v !== null) * Math.PI / 180) : 1;
  const lines = [];
  for (let i = 0; i < map.links.length; i += 5) {
    const [from, to, , bend, bends] = map.links.slice(i, i + 5);
    const line = map.places.slice(2 * from, 2 * from + 2)
      .concat(map.bends.slice(2 * bend, 2 * (bend + bends)), map.places.slice(2 * to, 2 * to + 2));
    lines.push(line.includes(null) ? null : line.map((v, k) => (k % 2 ? -v : v * squeeze)));
  }
  return lines;
}

class NetworkMap {
  constructor(map, caseNames) {
    this.map = map;
    this.lines = linesOf(map);
    this.canvas = byId("map");
    this.drawing = document.createElement("canvas");
    const cases = caseNames.map((name, k) => [name, k]).filter(([, k]) => map[`case_${k}`]);
    const choices = () => cases.map(([name, k]) => html("option", { value: k }, [name]));
    byId("case").append(...choices());
    byId("against").append(html("option", { value: "" }, ["nothing"]), ...choices());
    for (const select of [byId("case"), byId("against")]) {
      select.parentElement.hidden = cases.length < 2;
      select.onchange = () => this.restyle();
    }
    byId("fit").onclick = window.onresize = () => this.fit();
    this.listen();
    this.styles = [];
    this.fit();
    this.restyle();
  }

  fit() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const [xs, ys] = [0, 1].map((axis) =>
      extent(this.lines.flatMap((line) => (line ? [line[axis], line.at(axis - 2)] : []))));
    const scale = 0.94 * Math.min(width / (xs[1] - xs[0]), height / (ys[1] - ys[0]));
    this.view = { scale, x: (width - scale * (xs[0] + xs[1])) / 2, y: (height - scale * (ys[0] + ys[1])) / 2 };
    this.fittedScale = scale;
    for (const canvas of [this.canvas, this.drawing]) {
      canvas.width = width * devicePixelRatio;
      canvas.height = height * devicePixelRatio;
    }
    this.draw();
  }

  // Sorts the links into a few colours and widths, since each stroke of the canvas has one of each.
  restyle() {
    const own = this.own = this.map[`case_${byId("case").value}`];
    const other = this.other = this.map[`case_${byId("against").value}`];
    const amounts = this.lines.map((_, a) => own[3 * a] - (other ? other[3 * a] : 0));
    const most = extent(amounts.map(Math.abs).concat(0, 1e-9))[1], styles = new Map();
    this.widths = amounts.map((amount, a) => {
      if (!this.lines[a] || (own[3 * a] === null && (!other || other[3 * a] === null))) return 0;
      const closed = own[3 * a + 1] === null && (other ?? this.map.case_0)[3 * a + 1] !== null;
      const share = Math.abs(amount) / most, idle = share < (other ? 0.01 : 1e-9);
      const width = closed ? 3 : Math.max(0.5, Math.round(2 * WIDEST * share) / 2);
      const colour = closed ? CLOSED : idle ? IDLE : other ? (amount > 0 ? MORE : LESS)
        : LOADS.find(([limit]) => own[3 * a + 2] < limit)[1];
      if (!styles.has(colour + width))
        styles.set(colour + width, { colour, width, order: closed ? Infinity : idle ? 0 : width, links: [] });
      styles.get(colour + width).links.push(a);
      return width;
    });
    this.styles = [...styles.values()].sort((a, b) => a.order - b.order);
    const items = other ? [[MORE, "more"], [LESS, "less"], [IDLE, "about the same"]]
      : [...LOADS.map(([, colour, name]) => [colour, `${name} of capacity`]), [IDLE, "unused"]];
    if (styles.has(CLOSED + 3)) items.push([CLOSED, "closed"]);
    byId("legend").replaceChildren(`Widest: ${other ? "a change" : "a flow"} of ${show(most, 3)}`,
      html("div", { class: "keys" }, keys(items.map(([colour, name]) => ({ colour, name })))));
    this.draw();
  }

  // Links grow a little as the view closes in, and start thinner in a large network.
  thickness(width) {
    const crowding = Math.min(1, (4000 / this.lines.length) ** 0.25);
    return Math.max(0.4, width * Math.min(2, crowding * (this.view.scale / this.fittedScale) ** 0.3));
  }

  // Visits the link's segments that may be in sight, in pixels, moved to the right of its way.
  segments(a, visit) {
    const line = this.lines[a], { scale, x, y } = this.view;
    const aside = this.thickness(this.widths[a]) / 2 + 0.2;
    const width = this.drawing.width / devicePixelRatio, height = this.drawing.height / devicePixelRatio;
    for (let i = 0; i + 3 < line.length; i += 2) {
      const x0 = line[i] * scale + x, y0 = line[i + 1] * scale + y;
      const x1 = line[i + 2] * scale + x, y1 = line[i + 3] * scale + y;
      if (Math.max(x0, x1) < 0 || Math.min(x0, x1) > width ||
          Math.max(y0, y1) < 0 || Math.min(y0, y1) > height) continue;
      const k = aside / (Math.sqrt((x1 - x0) ** 2 + (y1 - y0) ** 2) || 1);
      const dx = (y0 - y1) * k, dy = (x1 - x0) * k;
      visit(x0 + dx, y0 + dy, x1 + dx, y1 + dy);
    }
  }

  stroke(pen, links, colour, width) {
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.beginPath();
    for (const a of links)
      this.segments(a, (x0, y0, x1, y1) => {
        pen.moveTo(x0, y0);
        pen.lineTo(x1, y1);
      });
    pen.strokeStyle = colour;
    pen.lineWidth = width;
    pen.stroke();
  }

  draw() {
    const pen = this.drawing.getContext("2d");
    pen.reset();
    for (const { links, colour, width } of this.styles)
      this.stroke(pen, links, colour, this.thickness(width));
    this.drawn = { ...this.view };
    this.present();
  }

  present() {
    const pen = this.canvas.getContext("2d"), k = this.view.scale / this.drawn.scale;
    pen.reset();
    pen.setTransform(k, 0, 0, k, (this.view.x - k * this.drawn.x) * devicePixelRatio,
      (this.view.y - k * this.drawn.y) * devicePixelRatio);
    pen.drawImage(this.drawing, 0, 0);
  }

  move(factor, dx, dy) {
    const { scale, x, y } = this.view;
    this.view = { scale: scale * factor, x: x * factor + dx, y: y * factor + dy };
    byId("tip").hidden = true;
    this.present();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.draw(), SETTLE_MILLISECONDS);
  }

  nearest(x, y) {
    let best = -1, least = REACH_PIXELS ** 2, a = 0;
    const measure = (x0, y0, x1, y1) => {
      const dx = x1 - x0, dy = y1 - y0;
      const t = Math.min(1, Math.max(0, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1)));
      const distance = (x0 + t * dx - x) ** 2 + (y0 + t * dy - y) ** 2;
      if (distance < least) [best, least] = [a, distance];
    };
    for (; a < this.lines.length; a++) if (this.widths[a]) this.segments(a, measure);
    return best;
  }

  describe(a) {
    const { links, words, node_ids: nodes, link_ids: ids } = this.map;
    const [flow, time, load] = this.own.slice(3 * a, 3 * a + 3), id = `Link ${ids[a] ?? a + 1}`;
    const name = words[links[5 * a + 2]], change = this.other && flow - this.other[3 * a];
    return [name ? `${name} (${id})` : id, `${nodes[links[5 * a]]} → ${nodes[links[5 * a + 1]]}`,
      time === null ? "Closed" : `Flow ${show(flow, 5)}, time ${show(time, 4)}`,
      time !== null && load !== null && `${Math.round(100 * load)}% of capacity`,
      this.other && `Change ${change > 0 ? "+" : ""}${show(change, 5)}`].filter(Boolean).join("\n");
  }

  hover(x, y) {
    const a = this.nearest(x, y), tip = byId("tip");
    this.present();
    tip.hidden = a < 0;
    if (a < 0) return;
    this.stroke(this.canvas.getContext("2d"), [a], "#00bcd4", this.thickness(this.widths[a]) + 2);
    tip.textContent = this.describe(a);
    tip.style.left = `${Math.min(x + 14, this.canvas.clientWidth - tip.offsetWidth)}px`;
    tip.style.top = `${Math.min(y + 14, this.canvas.clientHeight - tip.offsetHeight)}px`;
  }

  listen() {
    let last = null;
    this.canvas.onpointerdown = (event) => {
      last = event;
      this.canvas.setPointerCapture(event.pointerId);
    };
    this.canvas.onpointerup = this.canvas.onpointercancel = () => { last = null; };
    this.canvas.onpointerleave = () => this.hover(NaN, NaN);
    this.canvas.onpointermove = (event) => {
      if (!last) return this.hover(event.offsetX, event.offsetY);
      this.move(1, event.clientX - last.clientX, event.clientY - last.clientY);
      last = event;
    };
    this.canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      const factor = Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002));
      this.move(factor, event.offsetX * (1 - factor), event.offsetY * (1 - factor));
    }, { passive: false });
  }
}
