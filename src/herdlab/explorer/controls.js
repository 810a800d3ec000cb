// Ties the controls, the chart and the panel together.
"use strict";

const ARROWS = {ArrowLeft: ["x", -1], ArrowRight: ["x", 1], ArrowDown: ["y", -1], ArrowUp: ["y", 1]};

class Explorer {
  constructor(colours, overview, details) {
    const points = new Points(overview);
    Object.assign(this, {colours, points, pending: Promise.resolve()});
    this.place = points.dims.map(({size}, d) => points.ownAxis(d).names ? 0 : size >> 1);
    this.panel = new Panel(points, details, colours, index => this.change("result", index));
    this.hasChart = points.results.length > 0 && points.dims.length > 0;
    document.querySelector("main").classList.toggle("single", !points.dims.length);
    byId("controls").hidden = !points.dims.length;
    byId("view").hidden = !this.hasChart;
    const options = items => items.map((item, value) => {
      const text = item.meaning && title(item).includes(",") ? `${item.name}: ${item.meaning}` : item.name;
      return element("option", {value}, shortened(text, 80));
    });
    byId("result").append(...options(points.results));
    byId("x").append(...options(points.axes));
    byId("y").append(element("option", {value: -1}, "none"), ...options(points.axes));
    this.sliders = points.dims.map((_, dim) => this.slider(dim));
    this.chooseAxes();
    this.chooseScale();
    for (const id of ["result", "x", "y", "mode", "log", "fit", "computed"]) {
      byId(id).onchange = () => this.change(id);
    }
    byId("chart").onkeydown = event => this.step(event);
  }

  slider(dim) {
    const axis = this.points.ownAxis(dim), output = element("output");
    const input = element("input", {type: "range", max: axis.at.length - 1, id: `slider-${dim}`});
    input.oninput = () => {
      this.place[dim] = Number(input.value);
      this.refresh();
    };
    const name = this.points.dims[dim].name;
    const label = element("label", {title: title(axis), htmlFor: input.id}, name, output, input);
    byId("sliders").append(label);
    return {label, input, output};
  }

  // The two longest numeric axes, in the study's order. Scattered points stand at their values.
  chooseAxes() {
    const {axes} = this.points;
    const scattered = axis => this.points.ownAxis(axis.dim).counter;
    const rank = axis => axis.counter ? 1.5 : !axis.own && !scattered(axis) ? 0
      : axis.at.length < 2 ? 1 : (axis.names ? 2 : 1e6) + new Set(axis.at).size;
    const [first, next] = axes.toSorted((a, b) => rank(b) - rank(a));
    const second = next && rank(next) > 2 ? next : undefined;
    const map = second && rank(second) >= 1e6 + 4;
    const [x, y] = [first, second].map(axis => axes.indexOf(axis));
    [byId("x").value, byId("y").value] = map && y < x ? [y, x] : [x, y];
    byId("mode").value = map ? "map" : "curves";
    this.previous = {x: byId("x").value, y: byId("y").value};
  }

  // Logarithmic for times and sizes that span decades, and never for shares.
  chooseScale() {
    const result = this.points.results[byId("result").value];
    const [low, high] = result && !result.categories ? extent(result.values) : [0, 0];
    byId("log").checked = low >= 1 && high >= 100 * low;
  }

  change(id, value) {
    if (value !== undefined) byId(id).value = value;
    if (id === "result") this.chooseScale();
    // To choose the other axis swaps the two.
    if (byId("x").value === byId("y").value) {
      if (id === "x") byId("y").value = this.previous.x;
      else byId("x").value = this.previous.y >= 0 ? this.previous.y : +(byId("y").value === "0");
    }
    this.previous = {x: byId("x").value, y: byId("y").value};
    this.refresh();
  }

  step(event) {
    const [which, by] = ARROWS[event.key] ?? [], axis = which && this.chart[which];
    if (!axis) return;
    event.preventDefault();
    const next = axis.order[axis.order.indexOf(this.place[axis.dim]) + by];
    this.place[axis.dim] = next ?? this.place[axis.dim];
    this.refresh();
  }

  view() {
    const {axes, results} = this.points, [x, y] = ["x", "y"].map(id => axes[byId(id).value]);
    const canBeCurves = Boolean(y) && x.dim !== y.dim;
    const view = {result: results[byId("result").value], x, y, place: [...this.place]};
    view.mode = canBeCurves ? byId("mode").value : "map";
    for (const id of ["log", "fit", "computed"]) view[id] = byId(id).checked;
    view.sliding = range(this.place.length)
      .filter(dim => !this.hasChart || (dim !== x.dim && dim !== y?.dim));
    const numeric = this.hasChart && !view.result.categories;
    const offered = {
      result: this.hasChart, x: this.hasChart, y: this.hasChart && axes.length > 1,
      mode: this.hasChart && canBeCurves, log: numeric, fit: numeric && view.sliding.length > 0,
      computed: this.hasChart && Boolean(this.points.computed),
    };
    for (const id in offered) byId(id).parentElement.hidden = !offered[id];
    this.sliders.forEach(({label, input, output}, dim) => {
      label.hidden = !view.sliding.includes(dim);
      input.value = this.place[dim];
      input.disabled = input.max === "0";
      output.textContent = this.points.axisText(this.points.ownAxis(dim), this.place[dim]);
      input.ariaValueText = output.textContent;
    });
    return view;
  }

  // One drawing at a time, and only the latest, however fast a slider moves.
  refresh() {
    const turn = this.turn = (this.turn ?? 0) + 1;
    document.body.ariaBusy = true;
    this.pending = this.pending.then(() => new Promise(resolve => setTimeout(resolve))).then(async () => {
      if (turn !== this.turn) return;
      const view = this.view();
      if (this.hasChart) await this.draw(view);
      await this.panel.show(this.points.point(view.place), view.result);
      if (turn === this.turn) document.body.ariaBusy = false;
    }).catch(fail);
  }

  async draw(view) {
    const {result, x, y, place, sliding, ...options} = view;
    const key = JSON.stringify([result.name, x.name, y?.name, sliding.map(d => place[d]), options]);
    if (key === this.drawn) return Plotly.relayout("chart", {annotations: this.chart.annotations(place)});
    const chart = new Chart(this.points, view, this.colours), first = !this.chart;
    const where = sliding.map(dim => {
      const axis = this.points.ownAxis(dim);
      return `${this.points.dims[dim].name} = ${this.points.axisText(axis, place[dim])}`;
    });
    byId("heading").textContent = title(result) + (where.length ? ` at ${where.join(", ")}` : "");
    byId("legend").replaceChildren(...chart.legend);
    byId("caption").textContent = this.caption(chart);
    const layout = {...chart.layout, annotations: chart.annotations(place)};
    await Plotly.react("chart", chart.traces, layout, PLOT_OPTIONS);
    [this.chart, this.drawn] = [chart, key];
    if (first) this.listen();
  }

  caption({result, y, mode, log, notes}) {
    const {replicates, computed} = this.points;
    const summary = result.categories ? "The commonest class"
      : y && mode === "map" ? "Mean" : "Mean and standard error";
    return [
      replicates > 1 && `${summary} of ${replicates} replicates.`,
      replicates === 1 && result.spread && `Errors are ${result.name}_error.`,
      result.counts && "Those without a value are left out.",
      computed && !byId("computed").checked && "Points that were not computed are filled in.",
      log && !result.categories && extent(result.values)[0] <= 0 && "Values of 0 or less are not drawn.",
      ...notes,
      "Click a point to select it, or use the arrow keys. Drag to zoom; double-click to go back.",
    ].filter(Boolean).join(" ");
  }

  listen() {
    const tooltip = byId("tooltip");
    byId("chart").on("plotly_click", ({points: [mark]}) => {
      this.place = this.points.place(this.chart.pointAt(mark));
      byId("chart").focus({preventScroll: true, focusVisible: false});
      this.refresh();
    });
    byId("chart").on("plotly_hover", ({points: [mark], event}) => {
      const {result} = this.chart, point = this.chart.pointAt(mark);
      const lines = this.points.settings(point);
      if (this.points.isFilledIn(point)) lines.push("Filled in, not computed");
      const value = element("strong", {}, `${result.name} = ${this.points.valueText(result, point)}`);
      tooltip.replaceChildren(value, ...lines.map(line => element("span", {}, line)));
      tooltip.hidden = false;
      const beside = (at, size, room) => `${Math.max(0, at + size + 20 < room ? at + 14 : at - size - 14)}px`;
      tooltip.style.left = beside(event.clientX, tooltip.offsetWidth, innerWidth);
      tooltip.style.top = beside(event.clientY, tooltip.offsetHeight, innerHeight);
    });
    byId("chart").on("plotly_unhover", () => tooltip.hidden = true);
  }
}

function fail(error) {
  Object.assign(byId("status"), {hidden: false, textContent: `This page failed: ${error}`});
  document.body.ariaBusy = false;
  console.error(error);
}

const PARTS = ["plotly", "colours", "overview", "details"];
Promise.all(PARTS.map(id => unpacked(JSON.parse(byId(`${id}-data`).text))))
  .then(([plotly, ...parts]) => {
    document.head.append(element("script", {text: new TextDecoder().decode(plotly)}));
    byId("status").hidden = true;
    document.querySelector("main").hidden = false;
    new Explorer(...parts).refresh();
  })
  .catch(fail);
