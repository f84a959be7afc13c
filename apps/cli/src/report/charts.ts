import { type EChartsOption, init } from 'echarts';
import { escapeHtml } from './html';

interface Series {
  name: string;
  values: number[];
}

/** Okabe and Ito's colours, which people with colour blindness can tell apart. */
const COLOURS = [
  '#0072b2',
  '#e69f00',
  '#009e73',
  '#d55e00',
  '#cc79a7',
  '#56b4e9',
  '#000000',
  '#8c8c8c',
];
const DASHES = ['solid', 'dashed', 'dotted'] as const;

export function barChart(title: string, categories: string[], parts: Series[]): string {
  return figure(title, {
    xAxis: { type: 'value' },
    yAxis: { type: 'category', data: categories, inverse: true },
    series: parts.map(({ name, values }) => ({
      type: 'bar',
      name,
      data: values,
      stack: 'total',
      barMaxWidth: 26,
    })),
  });
}

export function lineChart(title: string, lines: Series[]): string {
  return figure(title, {
    xAxis: { type: 'value', max: 'dataMax' },
    yAxis: { type: 'value' },
    series: lines.map(({ name, values }, index) => ({
      type: 'line',
      name,
      data: values.map((value, step) => [step, Number(value.toFixed(2))]),
      symbol: 'none',
      lineStyle: { type: DASHES[index % DASHES.length] },
    })),
  });
}

/** Curves through given points, with one point marked. */
export function curveChart(
  title: string,
  xName: string,
  curves: { name: string; points: number[][] }[],
  mark?: { name: string; point: number[] },
): string {
  const axis = { type: 'value', scale: true, nameLocation: 'middle', nameGap: 28 } as const;
  return figure(title, {
    legend: { bottom: 0, itemGap: 32 },
    xAxis: { ...axis, name: xName },
    yAxis: { type: 'value', scale: true },
    series: [
      ...curves.map(({ name, points }, index) => ({
        type: 'line' as const,
        name,
        data: points,
        symbolSize: points.length > 1 ? 3 : 9,
        lineStyle: { type: DASHES[index % DASHES.length] },
      })),
      ...(mark
        ? [
            {
              type: 'scatter' as const,
              name: mark.name,
              data: [mark.point],
              symbol: 'diamond',
              symbolSize: 14,
              color: '#000000',
              z: 3,
            },
          ]
        : []),
    ],
  });
}

function figure(title: string, option: EChartsOption): string {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: 560, height: 300 });
  chart.setOption({
    animation: false,
    color: COLOURS,
    legend: { bottom: 0 },
    grid: { left: 8, right: 24, top: 16, bottom: 80 },
    ...option,
  });
  const svg = chart.renderToSVGString();
  chart.dispose();
  return `<figure><figcaption>${escapeHtml(title)}</figcaption>${svg}</figure>`;
}
