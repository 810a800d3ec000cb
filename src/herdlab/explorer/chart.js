// The main chart: curves, a map, or marks where the points are scattered.
"use strict";

const MOST_CURVES = 8, MOST_MARKS = 20000, MOST_MARKED = 60;

function cellEdges(axis) {
  const [there, back] = axis.log ? [Math.log, Math.exp] : [Number, Number];
  const at = axis.order.map(index => there(axis.at[index]));
  if (at.length === 1) return [at[0] - 0.5, at[0] + 0.5].map(back);
  const middles = at.slice(1).map((value, i) => (value + at[i]) / 2);
  return [2 * at[0] - middles[0], ...middles, 2 * at.at(-1) - middles.at(-1)].map(back);
}

class Chart {
  // `view` holds what the controls say: result, x, y, mode, place, log, fit and computed.
  constructor(points, view, colours) {
    Object.assign(this, view, {points, colours, legend: [], notes: [], seen: new Set()});
    this.layout = {
      font: FONT, margin: {t: 34, r: 12, b: 10, l: 10}, showlegend: false, hovermode: "closest",
      xaxis: parameterLook(this.x), uirevision: "kept",
    };
    const map = this.y && this.mode === "map";
    this.isGrid = map && this.x.regular && this.y.regular && this.x.dim !== this.y.dim;
    this.traces = this.isGrid ? this.map() : map ? this.marks() : this.curves();
    if (this.result.categories && (map || !this.y)) {
      this.legend = this.result.categories.filter((_, code) => this.seen.has(code))
        .map(([name, colour]) => swatch(colour, name));
    }
  }

  // The value to draw, or NaN.
  value(point) {
    const value = this.result.values[point];
    if (!Number.isFinite(value) || (this.computed && this.points.isFilledIn(point))) return NaN;
    if (this.result.categories ? value < 0 : this.log && value <= 0) return NaN;
    if (this.result.categories || !this.seen.size) this.seen.add(value);
    return value;
  }

  // The points along `axis`, through `place`.
  line(axis, place) {
    const first = this.points.point(place.with(axis.dim, 0));
    return axis.order.map(index => first + index * this.points.strides[axis.dim]);
  }

  limits(shown) {
    this.result.limits ??= [extent(this.result.values), extent(this.result.values, true)];
    return this.fit ? extent(shown.flat().map(p => this.value(p))) : this.result.limits[+this.log];
  }

  // Colours for `shown`, as the keys that follow `prefix`; `z` for a map and `c` for marks.
  colouring(shown, prefix) {
    const {categories} = this.result, scaled = this.log && !categories ? Math.log10 : Number;
    const [low, high] = categories ? [-0.5, categories.length - 0.5] : this.limits(shown).map(scaled);
    const colorbar = {thickness: 14, outlinewidth: 0, exponentformat: "power", xpad: 8, ypad: 0};
    if (scaled === Math.log10 && high > low) {
      const step = Math.ceil((high - low) / 8), first = Math.ceil(low / step) * step;
      colorbar.tickvals = high - low >= 2
        ? range(9).map(i => first + i * step) : range(5).map(i => low + i * (high - low) / 4);
      colorbar.ticktext = colorbar.tickvals.map(value => numberText(10 ** value, 3));
    }
    const steps = categories?.flatMap(([, colour], i, {length}) =>
      [[i / length, colour], [(i + 1) / length, colour]]);
    const look = {colorscale: steps ?? "Viridis", showscale: !categories && high >= low, colorbar};
    if (high > low) Object.assign(look, {[`${prefix}min`]: low, [`${prefix}max`]: high});
    return [look, point => scaled(this.value(point))];
  }

  map() {
    const rows = this.y.order.map(index => this.line(this.x, this.place.with(this.y.dim, index)));
    const [look, colour] = this.colouring(rows, "z");
    this.layout.yaxis = {...parameterLook(this.y), showgrid: false};
    this.layout.xaxis.showgrid = false;
    this.pointAt = ({pointIndex: [row, column]}) => rows[row][column];
    const z = rows.map(row => row.map(colour));
    this.layout.plot_bgcolor = "#ececec";
    if (z.some(row => row.some(Number.isNaN))) this.notes.push("Light grey has no value to draw.");
    return [{type: "heatmap", x: cellEdges(this.x), y: cellEdges(this.y), z, hoverinfo: "none", ...look}];
  }

  marks() {
    const {x, y, points} = this;
    let shown = x.dim === y.dim ? this.line(x, this.place)
      : y.order.flatMap(index => this.line(x, this.place.with(y.dim, index)));
    if (shown.length > MOST_MARKS) {
      this.notes.push(`${MOST_MARKS.toLocaleString("en")} of this slice's points are drawn.`);
      shown = evenly(shown.length, MOST_MARKS).map(index => shown[index]);
    }
    const [look, colour] = this.colouring(shown, "c");
    const size = Math.min(14, Math.max(4, 330 / Math.sqrt(shown.length)));
    const sets = [true, false].map(none => shown.filter(p => Number.isNaN(colour(p)) === none));
    if (sets[0].length) this.notes.push("Crosses are points without a value.");
    const markers = [
      {...CROSS, size: 0.7 * size},
      {color: sets[1].map(colour), size, ...look},
    ];
    this.layout.yaxis = parameterLook(y);
    this.pointAt = ({curveNumber, pointIndex}) => sets[curveNumber][pointIndex];
    return sets.map((set, index) => ({
      mode: "markers", hoverinfo: "none", marker: markers[index],
      x: set.map(point => points.position(x, point)), y: set.map(point => points.position(y, point)),
    }));
  }

  curves() {
    const {x, y, points, result} = this;
    const chosen = y ? evenly(y.order.length, MOST_CURVES).map(index => y.order[index]) : [0];
    const lines = chosen.map(index => this.line(x, y ? this.place.with(y.dim, index) : this.place));
    const ordered = y && !y.names && chosen.length > 3;
    const palette = ordered ? evenly(VIRIDIS.length, chosen.length).map(i => VIRIDIS[i]) : this.colours;
    if (y) {
      const named = y.name === "label" ? "" : `${y.name} = `;
      this.legend = chosen.map((index, i) => swatch(palette[i], named + points.axisText(y, index)));
      if (chosen.length < y.order.length) {
        this.notes.push(`${chosen.length} of ${y.order.length} values of ${y.name} are drawn.`);
      }
    }
    this.layout.yaxis = this.resultLook(lines);
    const gaps = lines.flat().filter(point => Number.isNaN(this.value(point)));
    this.pointAt = ({curveNumber, pointIndex}) => (lines[curveNumber] ?? gaps)[pointIndex];
    // So that a point without a value can be selected too.
    this.layout.yaxis2 = {overlaying: "y", visible: false, fixedrange: true, range: [-0.015, 1]};
    const crosses = {
      x: gaps.map(point => points.position(x, point)), y: gaps.map(() => 0), yaxis: "y2",
      mode: "markers", hoverinfo: "none", marker: {...CROSS, size: 6},
    };
    if (gaps.length) this.notes.push("Crosses on the axis are points without a value to draw.");
    const joined = x.regular && !x.names && !x.counter && !result.categories;
    const curves = lines.map((line, index) => {
      const values = line.map(point => this.value(point)), few = line.length <= MOST_MARKED;
      const color = palette[index], own = result.categories && !y;
      const colours = own ? values.map(code => result.categories[code]?.[1] ?? color) : color;
      // A value between two gaps has no line to stand on.
      const alone = i => Number.isNaN(values[i - 1] ?? NaN) && Number.isNaN(values[i + 1] ?? NaN);
      const size = few ? 7 : joined ? values.map((_, i) => alone(i) ? 4 : 0) : 4;
      const errors = result.spread && !result.categories && line.map(point => result.spread[point]);
      return {
        x: line.map(point => points.position(x, point)), y: values, hoverinfo: "none",
        mode: joined ? "lines+markers" : "markers", line: {color, width: 2},
        marker: {color: colours, size, opacity: 1, line: {width: 0}},
        ...(errors && {error_y: {array: errors, color, thickness: few ? 1.2 : 0.6, width: few ? 3 : 0}}),
      };
    });
    return gaps.length ? [...curves, crosses] : curves;
  }

  resultLook(lines) {
    const {categories} = this.result;
    if (categories) {
      const ticks = namedTicks(categories.map(([name]) => name));
      return axisLook(axisTitle(this.result), {...ticks, range: [-0.5, categories.length - 0.5]});
    }
    const [low, high] = this.limits(lines);
    // Included, not imposed, so that error bars still widen the axis.
    const held = this.fit || !(high >= low) ? {} : {autorangeoptions: {include: [low, high]}};
    const uirevision = [this.result.name, this.log, this.fit].join();
    return axisLook(axisTitle(this.result), {type: this.log ? "log" : "linear", uirevision, ...held});
  }

  // A frame round the selected point, and a word if there is nothing to see.
  annotations(place) {
    const {points} = this, point = points.point(place), map = this.y && this.mode === "map";
    const scaled = (value, axis) => axis.type === "log" ? Math.log10(value) : value;
    const x = scaled(points.position(this.x, point), this.layout.xaxis);
    const y = scaled(map ? points.position(this.y, point) : this.value(point), this.layout.yaxis);
    const at = Number.isNaN(y) ? {x, y: 0, yref: "y2"} : {x, y};
    const frames = [["white", 4, 10], ["#111", 2, 12]].map(([bordercolor, borderwidth, side]) => ({
      ...at, bordercolor, borderwidth, width: side, height: side, text: " ", showarrow: false,
    }));
    const middle = {xref: "paper", yref: "paper", x: 0.5, y: 0.5, showarrow: false};
    return this.seen.size ? frames : [...frames, {text: "No value at any point here", ...middle}];
  }
}
