// Reports as facts and tables, whatever fields a mode adds. Text from the network only ever
// becomes a text node.

const MAX_ROWS = 200;
const UNIT = /(Bps|Ms|Seconds|Mhz|Dbm|Percent)$/;
const ACRONYM = /\b(etx|ett|lq|nlq|rtt|mtu|iru|csc|epd|eld|psa|sthr|id|ttl|pid)\b/g;
const GOOD = ["up", "active", "running"];

/** The text with control and format characters spelled out, as the command line shows it. */
export function printable(text) {
  return String(text).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu,
    (found) => `\\x{${found.codePointAt(0).toString(16)}}`);
}

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const note = (text) => element("p", { className: "note" }, printable(text));

function heading(key) {
  return key.replace(UNIT, "").replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)
    .replace(ACRONYM, (word) => word.toUpperCase()).replace("neighbor", "neighbour");
}

function span(seconds) {
  const [size, unit] = [[86400, "d"], [3600, "h"], [60, "min"]]
    .find(([each]) => seconds >= 2 * each) ?? [1, "s"];
  return `${Math.round(seconds / size)} ${unit}`;
}

export function format(key, value) {
  if (value == null || value.length === 0) return "–";
  if (Array.isArray(value)) return value.map((item) => format(key, item)).join(", ");
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value !== "number") return printable(value);
  const number = d3.format(".2~f")(value);
  switch (key.match(UNIT)?.[0]) {
    case "Bps": return `${d3.format(".3~s")(value).replace(/[a-z]?$/i, " $&")}bit/s`;
    case "Ms": return `${number} ms`;
    case "Seconds": return span(value);
    case "Mhz": return `${number} MHz`;
    case "Dbm": return `${number} dBm`;
    case "Percent": return `${number}%`;
    default: return number;
  }
}

function cell(row, key) {
  const value = row[key];
  if (typeof value === "function") return [value()];
  if (value != null && `${key}Name` in row) {
    return [element("button", { value, title: value }, printable(row[`${key}Name`] ?? value))];
  }
  if (key === "busy" && typeof value === "number") {
    return [element("meter", { value, low: 0.5, high: 0.8, optimum: 0 }), d3.format(".0%")(value)];
  }
  const className = key !== "state" ? "" : GOOD.includes(value) ? "good" : "bad";
  return [element("span", { className: value === "backup" ? "" : className }, format(key, value))];
}

const isName = (row, key) => key.endsWith("Name") && key.slice(0, -4) in row;

/** A table of the columns that hold anything. */
export function table(title, rows, columns, filter = "") {
  const matching = rows.filter((row) => !filter || Object.values(row).some(
    (value) => typeof value !== "function" && `${value ?? ""}`.toLowerCase().includes(filter)));
  if (matching.length === 0) return [];
  const shown = matching.slice(0, MAX_ROWS);
  const keys = (columns ?? [...new Set(shown.flatMap(Object.keys))]).filter(
    (key) => shown.some((row) => row[key] != null && row[key].length !== 0 && !isName(row, key)
      || typeof row[key] === "function"));
  const line = (tag, content) =>
    element("tr", {}, ...keys.map((key) => element(tag, {}, ...content(key))));
  const grid = element("table", {}, line("th", (key) => [heading(key)]),
    ...shown.map((row) => line("td", (key) => cell(row, key))));
  return [
    ...(title ? [element("h3", {}, printable(title))] : []),
    element("div", { className: "scroll" }, grid),
    ...(matching.length > MAX_ROWS
      ? [note(`${MAX_ROWS} of ${matching.length} rows. Filter to find the others.`)] : []),
  ];
}

const isTable = (value) => Array.isArray(value) && typeof value[0] === "object";

export function facts(report) {
  return Object.entries(report)
    .filter(([key, value]) => value != null && value.length !== 0 && !isTable(value)
      && !isName(report, key))
    .map(([key, value]) => element("div", {},
      element("dt", {}, heading(key)), element("dd", {}, format(key, value))));
}

/** All of a report: its facts, then each table. */
export function whole(report, filter) {
  const known = facts(report);
  return [
    ...(known.length ? [element("dl", { className: "facts" }, ...known)] : []),
    ...Object.entries(report).filter(([, value]) => isTable(value))
      .flatMap(([key, rows]) => table(heading(key), rows, null, filter)),
  ];
}

/** Samples from left to right, with a red floor where the link was down. */
export function sparkline(key, values, up) {
  const [width, height] = [120, 22];
  const x = d3.scaleLinear([0, Math.max(1, values.length - 1)], [2, width - 2]);
  const y = d3.scaleLinear([0, Math.max(2, ...values)], [height - 2, 2]);
  const svg = d3.create("svg").attr("class", "spark").attr("width", width).attr("height", height);
  svg.append("title").text(`at most ${format(key, Math.max(...values))}`);
  svg.append("path").attr("d", d3.line((_, i) => x(i), y).defined((_, i) => up[i])(values));
  svg.append("path").attr("class", "down")
    .attr("d", d3.line((_, i) => x(i), height - 2).defined((_, i) => !up[i])(values));
  return svg.node();
}
