// All that the page holds of the selected point.
"use strict";

// `slice` counts the combinations of the dimensions other than the sample.
function showIndices({name, indices: {factors, rows, failed}}, slice, colours) {
  const [heading, , note] = byId("sensitivity").children;
  heading.textContent = `Which parameters decide ${name}`;
  note.textContent = "Over all samples, with 95% intervals."
    + (failed[slice] ? ` ${failed[slice].toLocaleString("en")} without a value are left out.` : "");
  const row = index => range(factors.length).map(i => rows[(6 * slice + index) * factors.length + i]);
  const bars = ["First order", "Total order"].map((name, order) => {
    const [y, low, high] = [0, 1, 2].map(index => row(3 * order + index));
    const error_y = {
      array: y.map((value, i) => high[i] - value), arrayminus: y.map((value, i) => value - low[i]),
      symmetric: false, thickness: 1.2, color: "#222",
    };
    const marker = {color: colours[order]};
    return {type: "bar", name, x: range(y.length), y, error_y, marker, hovertemplate: "%{y:.3f}<extra></extra>"};
  });
  const layout = {
    font: {...FONT, size: 11}, margin: {t: 10, r: 12, b: 10, l: 10}, legend: {orientation: "h", y: 1, yanchor: "bottom"},
    xaxis: axisLook("", namedTicks(factors)), yaxis: axisLook("Share of the variance"),
  };
  return Plotly.react("indices", bars, layout, {...PLOT_OPTIONS, displayModeBar: false});
}

class Panel {
  constructor(points, details, colours, choose) {
    Object.assign(this, {points, details, colours, choose});
    const views = {series: seriesView, lattice: latticeView, list: listView, curves: curvesView};
    this.shows = details.groups.map(group => {
      const [children, show] = views[group.kind](group, colours);
      byId("groups").append(element("div", {className: `${group.kind}-view`}, ...children));
      return show;
    });
  }

  async show(point, chosen) {
    const {points, details} = this;
    const filled = points.isFilledIn(point) ? ["filled in, not computed"] : [];
    const settings = [...points.settings(point), ...filled];
    byId("place").replaceChildren(...settings.map(text => element("span", {}, text)));
    byId("values").tBodies[0].replaceChildren(...points.results.map((result, index) => element(
      "tr",
      {className: result === chosen ? "chosen" : "", title: title(result), onclick: () => this.choose(index)},
      element("th", {}, result.name + (result.units ? ` (${result.units})` : "")),
      element("td", {}, points.valueText(result, point)),
    )));
    byId("sensitivity").hidden = !chosen?.indices;
    if (chosen?.indices) {
      const slice = points.place(point).reduce((sum, index, d) =>
        points.dims[d].name === "sample" ? sum : sum * points.dims[d].size + index, 0);
      await showIndices(chosen, slice, this.colours);
    }
    const row = this.shows.length ? points.nearest(point, details.points) : -1;
    byId("groups").hidden = row < 0;
    byId("nearest").hidden = row < 0 || details.points[row] === point;
    if (row < 0) return;
    byId("nearest").textContent = "The page holds only the results of this point. The rest is "
      + `from the nearest that has more: ${points.settings(details.points[row]).join(", ")}.`;
    await Promise.all(this.shows.map(show => show(row)));
  }
}
