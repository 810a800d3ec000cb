// Reads what packing.py wrote, and holds the few helpers that every part of the page uses.
"use strict";

const TYPES = {f4: Float32Array, f8: Float64Array, i1: Int8Array, i4: Int32Array};

async function unpackedArray({packed, type}) {
  const text = atob(packed), compressed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) compressed[i] = text.charCodeAt(i);
  const stream = new Blob([compressed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const planes = new Uint8Array(await new Response(stream).arrayBuffer());
  const width = TYPES[type].BYTES_PER_ELEMENT, count = planes.length / width;
  const bytes = new Uint8Array(planes.length);
  for (let plane = 0; plane < width; plane++) {
    for (let i = 0; i < count; i++) bytes[i * width + plane] = planes[plane * count + i];
  }
  return new TYPES[type](bytes.buffer);
}

async function unpacked(value) {
  if (value === null || typeof value !== "object") return value;
  if ("packed" in value) return unpackedArray(value);
  await Promise.all(Object.keys(value).map(async key => value[key] = await unpacked(value[key])));
  return value;
}

const byId = id => document.getElementById(id);

// Text from the data reaches the page only through this, or through `literal`.
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Plotly reads tags and entities in its labels.
const literal = text => text.replace(/[&<>]/g, character => `&#${character.charCodeAt(0)};`);

const shortened = (text, most) => text.length > most ? `${text.slice(0, most - 1)}…` : text;

const range = count => Array.from({length: count}, (_, index) => index);

function evenly(size, most) {
  return size <= most ? range(size) : range(most).map(i => Math.round(i * (size - 1) / (most - 1)));
}

function swatch(colour, text) {
  const square = element("span", {className: "swatch"});
  square.style.background = colour;
  return element("span", {}, square, text);
}

function numberText(value, digits = 6) {
  if (Number.isNaN(value)) return "none";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "−∞";
  const rounded = Number(value.toPrecision(digits)), size = Math.abs(rounded);
  const plain = size === 0 || (size >= 1e-4 && size < 10 ** Math.max(digits, 6));
  return (plain ? String(rounded) : rounded.toExponential()).replaceAll("-", "−");
}

// Such as "Absorption time, absorption_time (MCS)".
function title({name, meaning, units}) {
  const repeats = !meaning || meaning.toLowerCase() === name.toLowerCase().replaceAll("_", " ");
  return (repeats ? meaning || name : `${meaning}, ${name}`) + (units ? ` (${units})` : "");
}
