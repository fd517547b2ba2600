/* global echarts */
import { html } from './dom.js';
import { keepPainted, themeColours } from './theme.js';
import { number } from './words.js';

/** Objective and bound against time. `show(points, seconds)` takes progress points, and carries the last values on to `seconds`. */
export function createProgressChart(objectiveName, unit) {
  const element = html('div', { class: 'chart', role: 'img' });
  let [chart, points, end] = [undefined, [], 0];

  function series(name, field, color, type) {
    const data = points.filter(point => point[field] > 0).map(point => [point.seconds ?? 0, point[field]]);
    const last = data.at(-1);
    if (last?.[0] < end) data.push({ value: [end, last[1]], symbol: 'none' });
    return { name, data, color, type: 'line', step: 'end', symbolSize: 5, lineStyle: { type, width: 2 } };
  }

  function paint() {
    const { working, backup, soft, rule, ink, paper } = themeColours('working', 'backup', 'soft', 'rule', 'ink', 'paper');
    const axis = { type: 'value', axisLabel: { color: soft }, nameTextStyle: { color: soft }, splitLine: { lineStyle: { color: rule } } };
    chart ??= echarts.init(element);
    chart.resize();
    chart.setOption({
      animation: false,
      textStyle: { fontFamily: 'system-ui, sans-serif' },
      grid: { left: 8, right: 20, top: 36, bottom: 40 },
      legend: { top: 0, right: 12, textStyle: { color: ink } },
      tooltip: {
        trigger: 'axis', renderMode: 'richText', backgroundColor: paper, textStyle: { color: ink },
        valueFormatter: value => number(value, 1),
      },
      xAxis: { ...axis, name: 'seconds', nameLocation: 'middle', nameGap: 26, splitLine: { show: false } },
      yAxis: { ...axis, name: unit, scale: true, minInterval: 1 },
      series: [series(objectiveName, 'objective', working, 'solid'), series('Bound', 'bound', backup, 'dashed')]
        .filter(line => line.data.length > 0),
    }, { notMerge: true });
  }

  function show(progress, seconds) {
    [points, end] = [progress, seconds];
    const objectives = points.map(point => point.objective).filter(value => value !== undefined);
    const course = objectives.length > 0 ? `from ${number(objectives[0], 1)} to ${number(objectives.at(-1), 1)} ${unit}` : 'not yet known';
    element.setAttribute('aria-label', `${objectiveName} and bound during the search. ${objectiveName}: ${course}.`);
    if (chart) paint();
  }

  // The chart is made when it first comes near the screen, which keeps it out of the time that the page takes to open.
  new IntersectionObserver((entries, observer) => {
    if (!entries.some(entry => entry.isIntersecting)) return;
    observer.disconnect();
    keepPainted(element, paint);
  }, { rootMargin: '200px' }).observe(element);
  addEventListener('beforeprint', () => element.isConnected && paint());
  return { element, show };
}
