// The points of the study. A place has an index for each dimension; a point is its flat index.
"use strict";

class Points {
  constructor(overview) {
    Object.assign(this, overview);
    this.strides = this.dims.map((_, d) => this.dims.slice(d + 1).reduce((n, e) => n * e.size, 1));
    // One run may know its own error, as `x_error` is that of `x`.
    for (const result of this.results.filter(each => !each.spread && !each.categories)) {
      result.spread = this.results.find(each => each.name === `${result.name}_error`)?.values;
    }
    for (const axis of this.axes) {
      axis.order = range(axis.at.length).sort((a, b) => axis.at[a] - axis.at[b]);
      // Whether it can be a side of a map, or carry a line.
      axis.regular = this.dims[axis.dim].name !== "sample"
        && new Set(axis.at).size === axis.at.length;
      // As few digits as tell the values of a grid apart.
      const apart = digits => new Set(axis.at.map(at => at.toPrecision(digits))).size === axis.at.length;
      axis.digits = axis.regular && !axis.names ? 1 + (range(16).find(n => n > 2 && apart(n)) ?? 16) : 5;
    }
  }

  point(place) {
    return place.reduce((sum, index, d) => sum + index * this.strides[d], 0);
  }

  place(point) {
    return this.dims.map(({size}, d) => Math.floor(point / this.strides[d]) % size);
  }

  ownAxis(dim) {
    return this.axes.find(axis => axis.dim === dim && axis.own);
  }

  position(axis, point) {
    return axis.at[Math.floor(point / this.strides[axis.dim]) % this.dims[axis.dim].size];
  }

  axisText(axis, index) {
    const at = axis.at[index];
    return axis.names ? axis.names[at] : numberText(at, Number.isInteger(at) ? 15 : axis.digits);
  }

  // Such as ["alpha = 0.5", "L = 100"].
  settings(point) {
    const place = this.place(point);
    return this.axes.map(axis => {
      const text = this.axisText(axis, place[axis.dim]);
      return axis.name === "label" ? text : `${axis.name} = ${text}`;
    });
  }

  isFilledIn(point) {
    return Boolean(this.computed) && !this.computed[point];
  }

  valueText(result, point) {
    const value = result.values[point], spread = result.spread?.[point];
    const among = count => ` (${count} of ${this.replicates})`, filled = this.isFilledIn(point);
    if (result.categories) {
      return value < 0 ? "none" : result.categories[value][0] + (spread && !filled ? among(spread) : "");
    }
    if (filled && Number.isFinite(value)) return `about ${numberText(value, 3)}`;
    const count = result.counts?.[point], gaps = count > 0 && count < this.replicates;
    let text = numberText(value);
    if (spread > 0 && Number.isFinite(spread)) {
      const decades = Math.floor(Math.log10(Math.abs(value) || spread)) - Math.floor(Math.log10(spread));
      text = `${numberText(value, Math.min(Math.max(decades + 2, 1), 6))} ± ${numberText(spread, 2)}`;
    }
    return text + (gaps ? among(count) : "");
  }

  // The row of `candidates` that lies nearest to `point`, each dimension counting as one unit.
  nearest(point, candidates) {
    const wanted = this.place(point);
    const scattered = this.axes.filter(a => !a.own && this.ownAxis(a.dim).counter && !a.names);
    const measures = [
      ...scattered.map(axis => {
        const rank = new Int32Array(axis.at.length);
        axis.order.forEach((index, position) => rank[index] = position);
        return [axis.dim, index => rank[index]];
      }),
      ...range(this.dims.length).filter(d => !scattered.some(axis => axis.dim === d))
        .map(d => [d, index => index]),
    ];
    let best = candidates.indexOf(point), least = best < 0 ? Infinity : 0;
    for (let row = 0; row < candidates.length && least > 0; row++) {
      let distance = 0;
      for (const [d, rank] of measures) {
        const {size} = this.dims[d], index = Math.floor(candidates[row] / this.strides[d]) % size;
        distance += ((rank(index) - rank(wanted[d])) / size) ** 2;
      }
      if (distance < least) [best, least] = [row, distance];
    }
    return best;
  }
}

// The least and the greatest of the finite numbers, or of the positive ones.
function extent(values, positive = false) {
  let low = Infinity, high = -Infinity;
  for (const value of values) {
    if (Number.isFinite(value) && (value > 0 || !positive)) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return [low, high];
}
