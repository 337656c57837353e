// A run's two charts: coverage along the chosen target, and throughput over time.
import { getJson } from '../page/api.js';
import { areaChart } from '../page/chart.js';
import { h, update } from '../page/dom.js';
import { bases, compact, count, perSecond, plural, range, rounded } from '../page/format.js';
import { card } from '../page/parts.js';

export function coverageChart({ path, signal }) {
  const note = h('span.wraps');
  let shown = { binSize: 1, length: 0 };
  const chart = areaChart(signal, {
    xLabels: bases,
    yLabels: (depth) => `${compact(depth)}×`,
    describe: (position, depth) => {
      const start =
        Math.floor(Math.min(position, shown.length - 1) / shown.binSize) * shown.binSize;
      return `Positions ${range(start, Math.min(start + shown.binSize, shown.length))}: depth ${rounded(depth)}×`;
    },
  });

  async function load({ target, sample }) {
    if (!target) {
      update(note);
      chart.draw([], [], 'Depth along the chosen target appears here.');
      return;
    }
    shown = await getJson(`${path}/coverage`, { target, sample }, signal);
    const { depth, binSize, length } = shown;
    update(note, h('strong', target), sample && ` in ${sample}`);
    // The last bin is drawn at both its ends, so that the line spans the target.
    chart.draw(
      [...depth.map((_, bin) => bin * binSize), length],
      [...depth, depth.at(-1)],
      `Depth along all ${count(length)} letters of the target.`,
    );
  }
  return { element: card('Coverage', note, chart.element), load };
}

export function throughputChart({ path, signal }) {
  const chart = areaChart(signal, {
    time: true,
    emptyTop: 1000,
    yLabels: perSecond,
    describe: (time, rate) => `${new Date(time * 1000).toLocaleString()}: ${perSecond(rate)}`,
  });

  async function load(run) {
    const { stepSeconds, points } = await getJson(`${path}/throughput`, {}, signal);
    // A live run's last step is not over, and would look like a fall.
    const whole = run.state === 'open' && points.length > 2 ? points.slice(0, -1) : points;
    const times = whole.map(({ time }) => Date.parse(time) / 1000);
    const rates = whole.map((point) => point.bases / stepSeconds);
    if (whole.length === 0) chart.draw([], [], 'No reads have been searched yet.');
    else
      chart.draw(
        [...times, times.at(-1) + stepSeconds],
        [...rates, rates.at(-1)],
        `Bases searched each second, in steps of ${plural(stepSeconds, 'second')}.`,
      );
  }
  return { element: card('Throughput', '', chart.element), load };
}
