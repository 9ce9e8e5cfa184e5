// Polls the daemon for what is in view, and for nothing while the page is hidden.

import { Graph } from "./graph.js";
import { element, facts, note, printable, sparkline, table, whole } from "./tables.js";

const PATIENCE_MS = 15_000;
const NEIGHBOR_COLUMNS = ["neighbor", "interface", "over", "channel", "state", "lq", "nlq", "etx",
  "recentEtx", "rttMs", "rateBps", "loadBps", "recentLoad", "speaks"];

const $ = (id) => document.getElementById(id);
const graph = new Graph($("graph"), $("legend"), $("colouring"), choose);
const latest = {};
let chosen = null;
let explanation = null;
let nodes = [];
let listedNames = "";

async function ask(path) {
  const response = await fetch(`api/${path}`, { signal: AbortSignal.timeout?.(PATIENCE_MS) });
  if (!response.ok) {
    throw Object.assign(new Error((await response.text()).trim()), { status: response.status });
  }
  return response.json();
}

async function load(...topics) {
  await Promise.all([...new Set(topics)].map(async (topic) => { latest[topic] = await ask(topic); }));
}

const TABS = {
  neighbors(report, filter) {
    const rows = report.neighbors.map((link) => {
      const past = latest.history?.links[`${link.interface} ${link.address}`];
      const chart = (key) => past && (() => sparkline(key, past[key], past.etx));
      return { ...link, recentEtx: chart("etx"), recentLoad: chart("loadBps") };
    });
    return table("", rows, NEIGHBOR_COLUMNS, filter);
  },
  routes({ routes, ...others }, filter) {
    const tables = [...d3.group(routes, (route) => route.table)].flatMap(([name, rows]) =>
      table(`table ${name}`, rows.map(({ table: _, tableNumber, ...row }) => row), null, filter));
    return [...tables, ...whole(others, filter)];
  },
  reservations: (report, filter) => (report.reservations
    ? table("", report.reservations,
      ["id", "flow", "rateBps", "carriedBps", "priority", "state", "path", "problem"], filter)
    : [note("This mode makes no reservations.")]),
  topology: (report, filter) => table("", report.nodes.map((node) => ({ ...node, id: node.node })),
    ["node", "id", "mode", "aliases", "prefixes"], filter),
  spectrum: whole,
  status: whole,
};

const tab = () => (Object.keys(TABS).includes(location.hash.slice(1)) ? location.hash.slice(1) : "neighbors");

/** Leaves alone what the reader has selected, and keeps tables scrolled where they were. */
function fill(parent, children) {
  const selection = getSelection();
  if (!selection.isCollapsed && parent.contains(selection.anchorNode)) return;
  const offsets = [...parent.querySelectorAll(".scroll")].map((box) => box.scrollLeft);
  parent.replaceChildren(...children);
  parent.querySelectorAll(".scroll").forEach((box, i) => { box.scrollLeft = offsets[i] ?? 0; });
}

function showTab() {
  for (const link of document.querySelectorAll("nav a")) {
    link.setAttribute("aria-current", link.hash === `#${tab()}`);
  }
  const report = latest[tab()];
  const parts = report ? TABS[tab()](report, $("filter").value.trim().toLowerCase()) : [];
  fill($("tables"), parts.length ? parts : [note(report ? "Nothing to list." : "Loading…")]);
}

function showStatus() {
  const { name, routerId, ownAddresses, mode, state, neighbors, routes, uptimeSeconds, warnings } =
    latest.status;
  $("name").textContent = printable(name ?? routerId ?? "Weft");
  document.title = `${$("name").textContent} · Weft`;
  fill($("summary"),
    facts({
      id: routerId, ownAddresses, mode, state, neighbors, nodes: nodes.length, routes, uptimeSeconds,
    }));
  fill($("warnings"), warnings.map((row) => element("li", {}, printable(row.text))));
}

/** A mode that floods no topology still has its own links, and the path that is being explained. */
function showGraph() {
  const self = latest.status.routerId;
  const known = new Map(latest.topology.nodes.map((node) => [node.node, node]));
  const arcs = [...latest.topology.links];
  if (arcs.length === 0 && self) {
    const own = latest.neighbors.neighbors.filter((link) => link.state === "up")
      .map((link) => ({ ...link, from: self, to: link.neighbor, toName: link.neighborName }));
    arcs.push(...own, ...(explanation?.path ?? []));
    known.set(self, { node: self, nodeName: latest.status.name, self: true });
    for (const { to, toName } of arcs) {
      if (!known.has(to)) known.set(to, { node: to, nodeName: toName });
    }
  }
  nodes = [...known.values()];
  graph.update(nodes, arcs);
  const names = nodes.map((node) => printable(node.nodeName ?? node.node));
  if (names.join() !== listedNames) {
    listedNames = names.join();
    $("names").replaceChildren(...names.map((value) => element("option", { value })));
  }
}

function showPath(problem) {
  graph.highlight(chosen, explanation?.path ?? []);
  if (!chosen) {
    fill($("path"), [element("h2", {}, "Path"), note("Choose a node to see the path to it, and why.")]);
    return;
  }
  const name = nodes.find((node) => node.node === chosen)?.nodeName ?? chosen;
  const { local, prefix, announcedBy, ...report } = explanation ?? {};
  const lan = prefix === `${chosen}/32` ? {} : { prefix, announcedBy };
  fill($("path"), [element("h2", {}, `Path to ${printable(name)}`),
    ...(explanation ? whole({ ...report, ...lan }) : [note(problem ?? "Loading…")]),
    ...(local ? [note("This node announces it.")] : [])]);
}

async function explain() {
  const asked = chosen;
  if (!asked) return;
  const answer = await ask(`explain?address=${encodeURIComponent(asked)}`).catch((error) => error);
  if (asked !== chosen || (answer.status === 429 && explanation)) return;
  explanation = answer instanceof Error ? null : answer;
  showPath(answer.message);
}

function choose(address) {
  chosen = address;
  explanation = null;
  showPath();
  explain();
}

async function poll() {
  const start = performance.now();
  if (!document.hidden) {
    try {
      await load("status", "topology", "neighbors", tab(), tab() === "neighbors" ? "history" : tab());
      showGraph();
      showStatus();
      showTab();
      await explain();
      $("trouble").hidden = true;
    } catch (error) {
      $("trouble").textContent = `No answer from the router (${error.message}). Still trying.`;
      $("trouble").hidden = false;
    }
  }
  // A large mesh, a slow link or a slow phone is asked less often.
  const pauseMs = Math.max(1000, 4 * nodes.length, 2 * (performance.now() - start));
  setTimeout(poll, Math.min(PATIENCE_MS, pauseMs));
}

$("find").addEventListener("change", ({ target }) => {
  const text = target.value.trim();
  const named = nodes.find((node) => printable(node.nodeName ?? "").toLowerCase() === text.toLowerCase());
  choose(text ? named?.node ?? text : null);
});
$("fit").addEventListener("click", () => graph.fit());
$("filter").addEventListener("input", showTab);
document.addEventListener("click", ({ target }) => {
  if (!target.matches("td button")) return;
  choose(target.value);
  $("path").scrollIntoView({ block: "nearest" });
});
addEventListener("hashchange", () => {
  showTab();
  // The next poll reports a failure.
  load(tab()).then(showTab, () => {});
});
showPath();
showTab();
poll();
