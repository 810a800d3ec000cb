// The ways to show a group of one point's results. Each gives its elements, and a way to show a row.
"use strict";

const SMALL = {font: {...FONT, size: 11}, margin: {t: 8, r: 8, b: 8, l: 8}, showlegend: false};

// The values of one field for one replicate of one row.
function stretch(values, group, row, replicate, length) {
  const start = (row * group.shape[0] + replicate) * length;
  return values.subarray(start, start + length);
}

function timesOf(group, row, replicate) {
  return group.along.common ?? stretch(group.along.values, group, row, replicate, group.shape[1]);
}

// Whether steps grow as on a log scale. The first may be 0.
function spansDecades(times) {
  const positive = times.filter(time => time > 0);
  const [low, high] = extent(positive), middle = positive[positive.length >> 1];
  return high > 50 * low && middle < high / 5 && times.every(time => !(time < 0));
}

function seriesView(group, colours) {
  const plot = element("div", {className: "series"}), [replicates, length] = group.shape;
  const colour = index => colours[index % colours.length];
  const keys = group.fields.map((field, index) => {
    const key = element("button", {title: title(field), ariaPressed: true}, swatch(colour(index), field.name));
    key.onclick = () => {
      key.ariaPressed = key.ariaPressed === "false";
      show();
    };
    return key;
  });
  let current = 0;
  const heading = group.dim === "time" ? "Time series" : `Along ${group.dim}`;
  const more = replicates > 1 ? element("span", {className: "quiet"}, "faint: other replicates") : "";
  const show = (row = current) => {
    current = row;
    const traces = range(replicates).reverse().flatMap(replicate => group.fields.map((field, i) => ({
      x: Array.from(timesOf(group, row, replicate)),
      y: Array.from(stretch(field.values, group, row, replicate, length)),
      mode: length > 1 ? "lines" : "markers", name: literal(field.name), opacity: replicate ? 0.3 : 1,
      line: {color: colour(i), width: replicate ? 1 : 1.8}, visible: keys[i].ariaPressed === "true",
      ...(replicate ? {hoverinfo: "skip"} : {yhoverformat: ".5~g"}),
    })));
    const scale = spansDecades(traces.at(-1).x) ? {type: "log", dtick: 1} : {};
    const layout = {
      ...SMALL,
      xaxis: axisLook(title(group.along), scale),
      yaxis: axisLook(group.fields[0].units), hovermode: "x unified",
    };
    return Plotly.react(plot, traces, layout, {...PLOT_OPTIONS, displayModeBar: false});
  };
  return [[element("h3", {}, heading), element("div", {className: "legend"}, ...keys, more), plot], show];
}

function latticeView(group) {
  const [, frames, height, width] = group.shape;
  const slider = element("input", {type: "range", max: frames - 1, value: frames - 1, hidden: frames < 2});
  const time = element("output");
  // One picture, or one for each species.
  const pictures = group.layers.map(([species, colours, key]) => ({
    canvas: element("canvas", {role: "img", ariaLabel: `Lattice ${species}`}),
    legend: element("div", {className: "legend"}, species && `${species}:`,
      ...key.map(([name, colour]) => swatch(colour, name.replaceAll("_", " ")))),
    pixels: colours.map(hex => [...[1, 3, 5].map(at => parseInt(hex.slice(at, at + 2), 16)), 255]),
  }));
  let current = 0;
  const show = (row = current) => {
    current = row;
    const all = stretch(group.fields[0].values, group, row, 0, frames * height * width);
    // Shorter runs and smaller lattices are padded with -1.
    let frame = Number(slider.value);
    while (frame > 0 && all[frame * height * width] < 0) frame--;
    const site = (i, j) => all[(frame * height + i) * width + j];
    const columns = range(width).findLastIndex(j => site(0, j) >= 0) + 1 || 1;
    const rows = range(Math.min(height, columns)).findLastIndex(i => site(i, 0) >= 0) + 1 || 1;
    for (const {canvas, pixels} of pictures) {
      const image = new ImageData(columns, rows);
      for (let i = 0; i < rows * columns; i++) {
        image.data.set(pixels[site(Math.floor(i / columns), i % columns)] ?? [], 4 * i);
      }
      Object.assign(canvas, {width: columns, height: rows});
      canvas.style.aspectRatio = rows === 1 ? 8 : columns / rows;
      canvas.getContext("2d").putImageData(image, 0, 0);
    }
    time.textContent = `${numberText(timesOf(group, row, 0)[frame])} ${group.along.units}`;
  };
  slider.oninput = () => show();
  const parts = pictures.flatMap(({legend, canvas}) => [legend, canvas]);
  return [[element("h3", {}, "Snapshot"), ...parts, element("label", {}, "Time", time, slider)], show];
}

function listView(group) {
  const body = element("tbody"), length = group.shape[1];
  const headings = group.fields.map(field =>
    element("th", {title: title(field)}, field.name.replace(`${group.dim}_`, "")));
  const show = row => {
    const rows = range(length).map(index => group.fields.map(field => {
      const value = stretch(field.values, group, row, 0, length)[index];
      return field.categories ? field.categories[value]?.[0] ?? "none" : numberText(value, 5);
    }));
    // Points with fewer entries are padded.
    const real = rows.filter(cells => cells.some(text => text !== "none" && text !== "false"));
    body.replaceChildren(...(real.length ? real : [["none"]])
      .map(cells => element("tr", {}, ...cells.map(text => element("td", {}, text)))));
  };
  const table = element("table", {}, element("thead", {}, element("tr", {}, ...headings)), body);
  const heading = element("h3", {}, `Each ${group.dim.replaceAll("_", " ")}`);
  return [[heading, element("div", {className: "scrolling"}, table)], show];
}

// Such as branches of equilibria. Their categories tell the curves apart.
function curvesView(group, colours) {
  const [, count, length] = group.shape, plot = element("div", {className: "series"});
  const numbers = group.fields.filter(field => !field.categories);
  const tags = group.fields.filter(field => field.categories);
  const name = field => field.name === `${group.dim}_value` && group.parameter[0]
    || field.name.replace(`${group.dim}_`, "");
  const first = numbers[0].name === `${group.dim}_value` ? 0 : Math.max(numbers.length - 2, 0);
  const [across, up] = ["Horizontal", "Vertical"].map((ariaLabel, axis) => element(
    "select", {ariaLabel, onchange: () => show()},
    ...numbers.map((field, value) => element("option", {value, selected: value === first + axis}, name(field))),
  ));
  const legend = element("div", {className: "legend"}), known = [];
  let current = 0;
  const show = (row = current) => {
    current = row;
    const [x, y] = [across, up].map(menu => numbers[menu.value]), keys = new Map();
    const traces = range(count).flatMap(curve => {
      const along = field => Array.from(
        stretch(field.values, group, row, 0, count * length).subarray(curve * length, (curve + 1) * length));
      if (along(x).every(Number.isNaN)) return [];
      const words = tags.map(tag => tag.categories[along(tag)[0]]?.[0]).filter(Boolean);
      const firm = !words.some(word => /unstable|saddle|subcritical/.test(word));
      const label = words.join(", ");
      // A kind keeps its colour from point to point.
      if (!known.includes(label)) known.push(label);
      const color = colours[known.indexOf(label) % colours.length];
      keys.set(label, color);
      const line = {color, width: 1.8, dash: firm ? "solid" : "dot"};
      return [{x: along(x), y: along(y), mode: "lines", line, name: literal(label)}];
    });
    legend.replaceChildren(...[...keys].map(([label, colour]) => swatch(colour, label)));
    const layout = {...SMALL, xaxis: axisLook(name(x)), yaxis: axisLook(name(y))};
    return Plotly.react(plot, traces, layout, {...PLOT_OPTIONS, displayModeBar: false});
  };
  const heading = element("h3", {className: "menus"}, `Each ${group.dim}:`, up, "against", across);
  return [[heading, legend, plot], show];
}
