// Fills the page from its data: the summary, the history, and a family's map or paths.

const data = JSON.parse(byId("data").textContent);
data.summary = JSON.parse(data.summary);
const DETAILS = ["newton_steps", "scalapack_steps", "rounds", "ranks", "groups", "peak_memory_mb", "message_mb",
  "divisible_seconds",                 "version", "format_version"];
const MOST_KEYS = 24;

// The interior point method of `solve` keeps an unproven estimate under this key.
const LABELS = data.summary.structure ? { relative_gap: "Estimated error" } : {};

const label = (key) => LABELS[key] ?? key[0].toUpperCase() + key.slice(1).replaceAll("_", " ");
const number = (cell) => (cell === "" ? NaN : Number(cell));

function parseTable(text) {
  const rows = [[]];
  for (const [, quoted, plain, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^,\n]*))([,\n])/g)) {
    rows.at(-1).push((plain ?? quoted.replaceAll('""', '"')).replace(/^'(?=[=+\-@])/, ""));
    if (end === "\n") rows.push([]);
  }
  return rows.slice(1, -1).map((row) => Object.fromEntries(rows[0].map((key, i) => [key, row[i]])));
}

function showFigures(summary) {
  const name = data.command ? `${label(data.command)}: ${data.folder}` : data.folder;
  document.title = byId("title").textContent = name;
  byId("status").textContent = label(summary.status);
  byId("status").className = summary.status.endsWith("optimal") ? "solved" : "";
  byId("cause").textContent = summary.cause ?? "";
  for (const [key, value] of Object.entries(summary)) {
    const empty = value === 0 && /^(demand|toll)_/.test(key);
    if (typeof value === "object" || empty || key === "status" || key === "cause") continue;
    byId(DETAILS.includes(key) ? "details" : "headline").append(html("div", {}, [
      html("dt", {}, [label(key)]), html("dd", {}, [show(value, /bound|objective/.test(key) ? 10 : 6)])]));
  }
}

// Blocks along the diagonal, with separators between them, and what links them as borders.
function showStructure(found) {
  const [SIDE, BORDER, MOST_DRAWN] = [200, 14, 8];
  const picture = svg("svg", { viewBox: `0 0 ${SIDE} ${SIDE}`, role: "img", "aria-label": "The matrix" });
  const draw = (x, y, width, height, colour) => picture.append(svg("rect", { x, y, width, height, fill: colour }));
  const parts = ["blocks", "linking_rows", "linking_columns", "separator_rows"]
    .map((key, k) => ({ name: label(key), colour: COLOURS[k], count: found[key] }));
  const [blocks, rows, columns, separators] = parts;
  const [left, top] = [columns.count ? BORDER : 0, rows.count ? BORDER : 0];
  const drawn = Math.min(blocks.count, MOST_DRAWN), between = separators.count ? 4 : 0;
  const [width, height] = [(SIDE - left) / drawn, (SIDE - top + between) / drawn];
  draw(0, 0, SIDE, SIDE, "#f1f3f6");
  draw(0, 0, left, SIDE, columns.colour);
  draw(0, 0, SIDE, top, rows.colour);
  for (let k = 0; k < drawn; k++) {
    const [x, y] = [left + k * width, top + k * height];
    draw(x + 1, y + 1, width - 2, height - between - 2, blocks.colour);
    if (k > 0) draw(x - width + 1, y - between, 2 * width - 2, between, separators.colour);
  }
  byId("matrix").append(picture);
  byId("parts").append(...keys(parts.filter(({ count }) => count)));
  for (const [key, value] of Object.entries(found))
    byId("counts").append(html("div", {}, [html("dt", {}, [label(key)]), html("dd", {}, [show(value, 9)])]));
  byId("structure").hidden = false;
}

function showTable(title, rows) {
  const shown = Object.keys(rows[0]).filter((key) => rows.some((row) => row[key]));
  const cells = (tag, texts) => html("tr", {}, texts.map((text) => html(tag, {}, [text])));
  const table = html("table", {}, [cells("th", shown.map(label)),
    ...rows.map((row) => cells("td", shown.map((key) => show(row[key] ?? null, 6))))]);
  byId("tables").append(
    html("section", {}, [html("h2", {}, [title]), html("div", { class: "scroll" }, [table])]));
}

function showConvergence(history) {
  const lines = (columns) => columns.map((column, k) => ({
    name: label(column), colour: COLOURS[k],
    points: history.map((row) => [number(row.iteration), number(row[column])]),
  })).filter((line) => line.points.some(([, y]) => Number.isFinite(y)));
  const provenOnlyAtEnd = LABELS.relative_gap && history.some((row) => row.relative_gap);
  for (const [title, columns] of [["Bounds", ["lower_bound", "upper_bound"]],
                                  ["Gap", ["gap", "relative_gap"]]]) {
    if (title === "Bounds" && provenOnlyAtEnd) continue;
    const figure = chart(`${title}, by iteration`, lines(columns), title === "Gap");
    figure?.append(html("div", { class: "keys" }, keys(lines(columns))));
    if (figure) byId("bounds").append(figure);
  }
  byId("convergence").hidden = !byId("bounds").children.length;
}

function showShares(title, seconds) {
  const parts = Object.entries(seconds).map(([key, value], k) =>
    ({ name: `${label(key)} ${show(value, 3)} s`, colour: COLOURS[k], value }));
  const total = parts.reduce((sum, { value }) => sum + value, 0) || 1;
  byId("time").append(html("p", {}, [title]),
    html("div", { class: "shares" }, parts.map(({ name, colour, value }) =>
      html("div", { title: name, style: `background: ${colour}; flex: ${value / total}` }))),
    html("div", { class: "keys" }, keys(parts)));
}

function showTime({ seconds, rank_seconds: ranks }) {
  const { total, read, master, workers, checkpoint, write = 0 } = seconds;
  const rest = Math.max(0, total - read - master - workers - checkpoint - write);
  showShares(`${show(total, 3)} s in all`, { read, master, workers, checkpoint, write, rest });
  if (!ranks) return;
  const { imbalance, ...parts } = ranks;
  showShares(`The mean rank. The busiest worked ${show(imbalance, 3)} times as long.`, parts);
}

function showPathways(rows) {
  const PANELS = { carbon_price: "Carbon price, $/t CO₂", emissions: "Emissions, Gt CO₂ a year",
    control: "Share of emissions abated", consumption: "Consumption, trillion $ a year",
    output: "Output, trillion $ a year", temperature: "Warming, K" };
  byId("pathways").hidden = false;
  for (const name of new Set(rows.map((row) => row.scenario)))
    byId("scenario").append(html("option", { value: name }, [name]));
  byId("scenario").onchange = () => {
    const regions = new Map();
    for (const row of rows.filter((each) => each.scenario === byId("scenario").value))
      regions.set(row.region, [...regions.get(row.region) ?? [], row]);
    const lines = (column) => [...regions].map(([name, own], k) => ({
      name, colour: COLOURS[k % COLOURS.length],
      points: own.map((row) => [number(row.year), number(row[column])]),
    }));
    const world = [{ ...lines("temperature")[0], name: "World", colour: "#1d2733" }];
    byId("regions").replaceChildren(...regions.size <= MOST_KEYS ? keys(lines("output")) : []);
    byId("paths").replaceChildren(...Object.entries(PANELS)
      .map(([column, title]) => chart(title, column === "temperature" ? world : lines(column)))
      .filter(Boolean));
  };
  byId("scenario").onchange();
}

showFigures(data.summary);
if (data.summary.structure?.blocks) showStructure(data.summary.structure);
for (const [key, value] of Object.entries(data.summary))
  if (Array.isArray(value) && typeof value[0] === "object") showTable(label(key), value);
showConvergence(parseTable(data.history));
showTime(data.summary);
if (data.table) showPathways(parseTable(data.table));
byId("network").hidden = !data.map.links;
const networkMap = data.map.links &&
  new NetworkMap(data.map, data.summary.schemes?.map((row) => row.scheme) ?? ["base"]);
