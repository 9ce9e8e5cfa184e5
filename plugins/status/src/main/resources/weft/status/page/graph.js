// The drawing of the mesh. Nodes keep their places from one update to the next.

import { element, format, printable } from "./tables.js";

const LOST_FOR_MS = 60_000;
const LINK_LENGTH = 70;
const SMALL_MESH = 60;
// No yellow, which marks the path, and no grey, which marks a lost link.
const COLOURS = ["#2f7ed8", "#1a9e77", "#b04fc4", "#e8590c", "#17b3c9", "#d6336c", "#8c6d31", "#74a816"];
const QUALITIES = { good: "ETX under 1.5", fair: "under 3", bad: "3 or more" };

const medium = (link) => (link.channel != null ? `channel ${link.channel}` : link.type ?? "unknown");
const pair = (link) => [link.from, link.to].sort().join(" ");
const quality = (link) => (link.etx < 1.5 ? "good" : link.etx < 3 ? "fair" : "bad");
const label = (node) => printable(node.nodeName ?? node.node);

export class Graph {
  #nodes = new Map();
  #links = new Map();
  #path = [];
  #chosen = null;
  #steered = false;
  #timer = 0;
  #palette = d3.scaleOrdinal(COLOURS);
  #zoom = d3.zoom().scaleExtent([0.02, 8]);
  #layout = d3.forceSimulation().stop().alphaMin(0.01).alphaDecay(0.03)
    .force("apart", d3.forceManyBody().strength(-260).theta(1.2))
    .force("x", d3.forceX().strength(0.03)).force("y", d3.forceY().strength(0.06));

  constructor(svg, legend, colouring, choose) {
    Object.assign(this, { svg: d3.select(svg), legend, colouring });
    const scene = this.svg.append("g");
    [this.routes, this.lines, this.marks] = [0, 1, 2].map(() => scene.append("g"));
    this.svg.call(this.#zoom.on("zoom", ({ transform, sourceEvent }) => {
      this.#steered ||= Boolean(sourceEvent);
      scene.attr("transform", transform).style("--pixel", 1 / transform.k);
      this.svg.classed("crowded", this.#nodes.size > SMALL_MESH && transform.k < 0.9);
    }));
    // The nearest node within a finger's width takes the click.
    this.svg.on("click", (event) => {
      const reach = 24 / d3.zoomTransform(svg).k;
      choose(this.#layout.find(...d3.pointer(event, scene.node()), reach)?.node ?? null);
    });
    colouring.addEventListener("change", () => this.#draw());
    new ResizeObserver(() => this.#steered || this.fit()).observe(svg);
  }

  update(nodes, arcs) {
    const before = this.#nodes;
    this.#nodes = new Map(nodes.map((node) =>
      [node.node, Object.assign(before.get(node.node) ?? {}, node)]));
    let reshaped = before.size !== nodes.length || nodes.some((node) => !before.has(node.node));
    const now = performance.now();
    // Both directions of a link make one line, which shows the worse of them.
    for (const [key, both] of d3.group(arcs, (arc) => `${pair(arc)} ${medium(arc)}`)) {
      reshaped ||= !this.#links.has(key);
      this.#links.set(key, { ...d3.greatest(both, (arc) => arc.etx ?? 0), key, seen: now });
    }
    for (const [key, link] of this.#links) {
      [link.source, link.target] = pair(link).split(" ").map((id) => this.#nodes.get(id));
      link.lost = link.seen !== now;
      if (!link.source || !link.target || now - link.seen > LOST_FOR_MS) this.#links.delete(key);
    }
    for (const parallel of d3.group(this.#links.values(), pair).values()) {
      parallel.forEach((link, i) => { link.bend = (i - (parallel.length - 1) / 2) * 22; });
    }
    if (reshaped) this.#rearrange(nodes.filter((node) => !before.has(node.node)).length);
    this.#draw();
  }

  highlight(chosen, path) {
    this.#chosen = chosen;
    this.#path = path;
    this.#draw();
  }

  fit() {
    const nodes = [...this.#nodes.values()];
    if (nodes.length === 0) return;
    const { width, height } = this.svg.node().getBoundingClientRect();
    const [[left, right], [top, bottom]] = ["x", "y"].map((axis) => d3.extent(nodes, (n) => n[axis]));
    const scale = Math.min(2.5, (width - 90) / (right - left + 1), (height - 70) / (bottom - top + 1));
    this.#steered = false;
    this.svg.call(this.#zoom.transform, d3.zoomIdentity.translate(width / 2, height / 2 - 5)
      .scale(scale).translate(-(left + right) / 2, -(top + bottom) / 2));
  }

  /** Works in slices, so that a large mesh never freezes the page. */
  #rearrange(newcomers) {
    const links = [...this.#links.values()];
    this.#seed(links);
    this.#layout.force("links", null).nodes([...this.#nodes.values()])
      .force("links", d3.forceLink(links).distance(LINK_LENGTH))
      .alpha(Math.max(this.#layout.alpha(), 0.1, newcomers / this.#nodes.size));
    const slice = () => {
      const end = performance.now() + 40;
      const moving = () => this.#layout.alpha() > this.#layout.alphaMin();
      while (moving() && performance.now() < end) this.#layout.tick();
      this.svg.attr("aria-busy", moving());
      if (moving()) this.#timer = setTimeout(slice);
      else this.#place();
      if (!moving() && !this.#steered) this.fit();
    };
    clearTimeout(this.#timer);
    slice();
  }

  /** Starts each new node beside a neighbour, outwards from this one, which untangles the rest. */
  #seed(links) {
    const ends = d3.group(links.flatMap((link) =>
      [[link.source, link.target], [link.target, link.source]]), ([from]) => from);
    const queue = [...this.#nodes.values()].filter((node) => node.self || node.x != null);
    for (const node of queue) {
      node.x ??= 0;
      node.y ??= 0;
      const fresh = [...new Set((ends.get(node) ?? []).map(([, to]) => to))]
        .filter((to) => to.x == null);
      const fan = node.self ? 2 * Math.PI : 2;
      fresh.forEach((to, i) => {
        const angle = Math.atan2(node.y, node.x) + fan * ((i + 0.6) / fresh.length - 0.5);
        to.x = node.x + LINK_LENGTH * Math.cos(angle);
        to.y = node.y + LINK_LENGTH * Math.sin(angle);
        queue.push(to);
      });
    }
  }

  #draw() {
    const links = [...this.#links.values()];
    const byChannel = this.colouring.value === "channel";
    const colour = (link) => (byChannel ? this.#palette(medium(link)) : `var(--${quality(link)})`);
    const taken = (step) => {
      const prefix = `${pair(step)} `;
      const parallel = links.filter((link) => link.key.startsWith(prefix));
      return parallel.find((link) => link.channel === step.channel) ?? parallel[0] ?? [];
    };
    this.routes.selectAll("path").data(this.#path.flatMap(taken)).join("path").attr("class", "route");
    this.lines.selectAll("path").data(links, (link) => link.key)
      .join((enter) => enter.append("path").call((path) => path.append("title")))
      .attr("class", (link) => `link ${link.lost ? "lost" : quality(link)}`)
      .style("stroke", (link) => (link.lost ? null : colour(link)))
      .select("title").text((link) => `${label(link.source)} – ${label(link.target)}, `
        + `${medium(link)}, ETX ${format("etx", link.etx)}, ${format("rateBps", link.rateBps)}`);
    const marks = this.marks.selectAll("g").data(this.#nodes.values(), (node) => node.node)
      .join((enter) => enter.append("g").attr("class", "node").attr("data-id", (node) => node.node)
        .call((mark) => mark.append("circle").attr("r", 8).append("title"))
        .call((mark) => mark.append("text").attr("y", 24)))
      .classed("self", (node) => node.self)
      .classed("foreign", (node) => node.mode === "olsrd")
      .classed("gateway", (node) => node.prefixes?.some((prefix) => prefix.endsWith("/0")))
      .classed("chosen", (node) => node.node === this.#chosen);
    marks.select("text").text((node) => label(node).replace(/^(.{24}).{2,}/u, "$1…"));
    marks.select("title").text((node) => `${label(node)} (${node.node})`);
    marks.filter(".self, .chosen").raise();
    this.#place();
    this.#explainColours(byChannel, [...new Set(links.map(medium))]);
  }

  #place() {
    this.marks.selectAll("g").attr("transform", ({ x, y }) => `translate(${x},${y})`);
    this.svg.selectAll("path").attr("d", ({ source: a, target: b, bend }) => {
      const across = bend / (Math.hypot(b.x - a.x, b.y - a.y) || 1);
      const middle = [(a.x + b.x) / 2 - (b.y - a.y) * across, (a.y + b.y) / 2 + (b.x - a.x) * across];
      return `M${a.x},${a.y}Q${middle} ${b.x},${b.y}`;
    });
  }

  #explainColours(byChannel, media) {
    const entry = (text, color, line = "solid") => {
      const swatch = element("i");
      Object.assign(swatch.style, { color, borderTopStyle: line });
      return element("li", {}, swatch, text);
    };
    media.sort(new Intl.Collator("en", { numeric: true }).compare);
    this.legend.replaceChildren(
      ...(byChannel
        ? [...media.slice(0, COLOURS.length).map((name) => entry(name, this.#palette(name))),
          entry("lossy", "", "dashed")]
        : Object.entries(QUALITIES).map(([grade, text]) => entry(text, `var(--${grade})`))),
      entry("just lost", "", "dotted"));
  }
}
