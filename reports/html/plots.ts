// Plots are drawn here, as SVG, so that a page needs no script.
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import type { Point } from '../curves.js';
import { Markup, markup } from './page.js';

interface Axes {
  x: string;
  y: string;
  logX?: boolean;
  logY?: boolean;
  /** Marks each point, for a few whole steps. */
  dots?: boolean;
}

const COLOURS = ['#2563c9', '#d9480f', '#2b8a3e', '#9c36b5', '#a07400'];

function powerOfTen(value: number): string {
  const exponent = Math.log10(value);
  if (Math.abs(exponent - Math.round(exponent)) > 1e-9) return '';
  return exponent >= 0 && exponent < 4 ? `${value}` : `1e${Math.round(exponent)}`;
}

function axis(label: string, values: number[], log?: boolean): Plot.ScaleOptions {
  if (!log) return { label, grid: true, ticks: 6, labelArrow: 'none' };
  const [low, high] = [
    Math.floor(Math.log10(Math.min(...values))),
    Math.ceil(Math.log10(Math.max(...values)) + 1e-9),
  ];
  const stride = Math.ceil((high - low) / 7);
  const ticks = Array.from({ length: Math.floor((high - low) / stride) + 1 }, (_, k) =>
    Number(`1e${low + k * stride}`),
  );
  return {
    label,
    grid: true,
    labelArrow: 'none',
    type: 'log',
    domain: [ticks[0], Number(`1e${high}`)],
    ticks,
    tickFormat: powerOfTen,
  };
}

/** Points that the axes cannot show, such as 0 on a log scale, are left out. */
export function linePlot(caption: string, all: Point[], axes: Axes): Markup {
  const points = all.filter(({ y }) => Number.isFinite(y) && (!axes.logY || y > 0));
  if (points.length === 0)
    return markup`<figure><figcaption>${caption}</figcaption><p>There are no points to draw.</p></figure>`;
  const series = [...new Set(points.map((point) => point.series))];
  const channels = { x: 'x', y: 'y', stroke: 'series' };
  const plot = Plot.plot({
    document: parseHTML('<html></html>').document,
    width: 460,
    height: 290,
    marginLeft: 52,
    marginTop: 28,
    marginBottom: 40,
    style: { fontSize: '12px' },
    x: {
      ...axis(
        axes.x,
        points.map(({ x }) => x),
        axes.logX,
      ),
      labelAnchor: 'center',
      ...(axes.dots && !axes.logX && { interval: 1, type: 'linear', tickFormat: 'd' }),
    },
    y: axis(
      axes.y,
      points.map(({ y }) => y),
      axes.logY,
    ),
    color: { domain: series, range: COLOURS },
    marks: [
      Plot.line(points, { ...channels, strokeWidth: 1.6 }),
      axes.dots || points.length === 1 ? Plot.dot(points, { ...channels, r: 3 }) : undefined,
    ],
  });
  const legend =
    series.length > 1 &&
    series.map((name, k) => markup`<span style="color:${COLOURS[k]}">━</span>&nbsp;${name} &ensp;`);
  return markup`<figure class="plot"><figcaption>${caption}</figcaption><small>${legend}</small><br>${new Markup(plot.outerHTML)}</figure>`;
}
