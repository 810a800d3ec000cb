// The fonts, colours and axes that every chart shares.
"use strict";

const FONT = {family: "system-ui, sans-serif", size: 13, color: "#222"};
const VIRIDIS = ["#440154", "#46307e", "#38588c", "#2a788e", "#1f988b", "#35b779", "#6ccd5a", "#bddf26"];
const CROSS = {symbol: "x-thin", line: {color: "#888", width: 1}};
const PLOT_OPTIONS = {
  responsive: true,
  displaylogo: false,
  showTips: false,
  modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
  toImageButtonOptions: {filename: "herdlab", scale: 3},
};

function axisLook(text, more = {}) {
  return {
    title: {text: literal(shortened(text, 70)), standoff: 10},
    automargin: true, zeroline: false, showline: true, linecolor: "#888", ticks: "outside",
    gridcolor: "#eee", exponentformat: "power", type: "linear",
    ...(more.type === "log" && {tickformat: "~g"}), ...more,
  };
}

// The name alone where the meaning would not fit.
function axisTitle(item) {
  return title(title(item).length > (innerWidth < 700 ? 34 : 70) ? {...item, meaning: ""} : item);
}

function namedTicks(names) {
  const shown = evenly(names.length, 25);
  return {tickvals: shown, ticktext: shown.map(index => literal(shortened(names[index], 28)))};
}

function parameterLook(axis) {
  const scale = axis.names ? namedTicks(axis.names) : {type: axis.log ? "log" : "linear"};
  if (!axis.names && axis.at.length <= 6 && axis.regular) {
    Object.assign(scale, {tickvals: [...axis.at], tickformat: `.${axis.digits}~g`});
  }
  return axisLook(axis.name === "label" ? "" : axisTitle(axis), {...scale, uirevision: axis.name});
}
