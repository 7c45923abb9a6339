import * as Plot from '@observablehq/plot';
import type { Calibration } from '../../calibration/calibrate.js';
import type { WindStatistics } from '../../calibration/statistics.js';
import { COLOURS, type Chart } from './chart.js';

export function calibrationCharts({ statistics, coverage, farms }: Calibration): Chart[] {
  const sources = Object.entries(statistics);
  const legend = sources.map(([name], index) => [name, COLOURS[index]] as const);
  const pointsOf = (
    values: (of: WindStatistics) => readonly number[],
    factor: number,
  ): { source: string; x: number; y: number }[] =>
    sources.flatMap(([source, of]) => values(of).map((value, x) => ({ source, x, y: factor * value })));
  const lines = (title: string, x: string, y: string, points: ReturnType<typeof pointsOf>): Chart => ({
    title,
    legend,
    options: () => ({
      x: { label: x },
      y: { label: y, grid: true },
      marks: [Plot.line(points, { x: 'x', y: 'y', stroke: 'source' })],
    }),
  });
  const percentiles = (title: string, values: (of: WindStatistics) => readonly number[]): Chart =>
    lines(
      title,
      'Hours below, %',
      '% of capacity',
      pointsOf(values, 100).filter(({ x }) => x > 0 && x < 100),
    );
  const pairs = sources.slice(1).flatMap(([source, { outputCorrelations, errorCorrelations }]) => {
    const seen = [...statistics.history.outputCorrelations, ...statistics.history.errorCorrelations];
    return [...outputCorrelations, ...errorCorrelations].map((y, pair) => ({ source, x: seen[pair], y }));
  });
  const covered = coverage.flatMap(({ band, inTotal, byFarm }) => [
    ...byFarm.map((share) => ({ source: 'each farm', x: 100 * band, y: 100 * share })),
    { source: 'all farms', x: 100 * band, y: 100 * inTotal },
  ]);
  const againstDiagonal =
    (points: typeof pairs, x: string, y: string, domain: number[]): Chart['options'] =>
    () => ({
      x: { label: x, domain },
      y: { label: y, domain, grid: true },
      marks: [
        Plot.line(domain, { x: Plot.identity, y: Plot.identity, strokeOpacity: 0.3 }),
        Plot.dot(points, { x: 'x', y: 'y', stroke: 'source' }),
      ],
    });
  const lowest = Math.min(0, ...pairs.flatMap(({ x, y }) => [x, y]).filter(Number.isFinite));
  const kinds = [
    ['all farms', COLOURS[5]],
    ['each farm', COLOURS[7]],
  ] as const;
  return [
    percentiles('Output of all farms', (of) => of.outputPercentiles),
    percentiles('Forecast error, actual minus forecast', (of) => of.errorPercentiles),
    percentiles('Change from hour to hour', (of) => of.rampPercentiles),
    lines(
      'Persistence of output',
      'Lag, hours',
      'Autocorrelation',
      pointsOf((of) => of.outputAutocorrelations, 1),
    ),
    lines(
      'Persistence of error',
      'Lag, hours',
      'Autocorrelation',
      pointsOf((of) => of.errorAutocorrelations, 1),
    ),
    ...(farms.length > 1
      ? [
          {
            title: 'Correlation between farms, of output and of error',
            legend: legend.slice(1),
            options: againstDiagonal(pairs, 'History', 'Model', [lowest, 1]),
          },
        ]
      : []),
    ...(coverage.length > 0
      ? [
          {
            title: 'Band coverage, out of sample',
            legend: kinds,
            options: againstDiagonal(covered, 'Band, %', 'Hours covered, %', [30, 100]),
          },
        ]
      : []),
  ];
}
