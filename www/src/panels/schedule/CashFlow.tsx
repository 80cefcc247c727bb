/** The cash of each period, and its sum so far with the band from P10 to P90. */

import { useState } from 'preact/hooks';
import { extent, type KeyEntry, seriesColour } from '../../charts/Plot';
import type { Period, Schedule, Spread } from '../../core';
import { format, Section, Segmented } from '../../ui';
import { BAND, PeriodBars, TimePlot, Whiskers, withRange } from './TimePlot';
import { basisOf } from './words';

const [SUM, LOSS, GAIN] = [0, 1, 2].map(seriesColour);
const VIEWS = [
  ['cumulative_cash', 'Cumulative'],
  ['cumulative_present_value', 'Discounted'],
  ['cash', 'By period'],
] as const;
type View = (typeof VIEWS)[number][0];

const HELP: Record<View, string> = {
  cumulative_cash: 'The line starts at the initial capital.',
  cumulative_present_value: 'Each period is discounted from its end, so the line ends at the NPV.',
  cash: 'Revenue less all costs, without the initial capital.',
};

function keysOf(view: View, measured: boolean): KeyEntry[] {
  const bars: KeyEntry[] = [
    { name: 'Cash in', colour: GAIN, shape: 'square' },
    { name: 'Cash out', colour: LOSS, shape: 'square' },
  ];
  if (view === 'cash') return measured ? [...bars, { name: 'P10 to P90', colour: 'var(--text)' }] : bars;
  const band: KeyEntry[] = measured ? [{ name: 'P10 to P90', colour: BAND, shape: 'square' }] : [];
  return [...bars, { name: measured ? 'Sum, mean' : 'Sum', colour: SUM }, ...band];
}

export function CashFlow({ schedule }: { schedule: Schedule }) {
  const [view, choose] = useState<View>('cumulative_cash');
  const { periods, settings, realisations } = schedule;
  const outlay = -settings.initial_capital;
  const points: (Spread & { at: number })[] = periods.map((period) => ({ at: period.end, ...period[view] }));
  if (view !== 'cash') points.unshift({ at: 0, p10: outlay, p50: outlay, p90: outlay, mean: outlay });
  const cash = (period: Period) =>
    period.cash.mean * (view === 'cumulative_present_value' ? period.discount_factor : 1);
  const heights = [0, ...periods.map(cash), ...points.flatMap(({ p10, mean, p90 }) => [p10, mean, p90])];
  const describe = (period: Period) =>
    `Cash ${withRange(period.cash, format.money)}` +
    (view === 'cash'
      ? ''
      : `\n${view === 'cumulative_cash' ? 'Sum' : 'Present value'} so far ${withRange(period[view], format.money)}`);
  return (
    <Section
      title="Cash flow"
      help={`Before tax. ${HELP[view]}${basisOf(schedule)}`}
      aside={<Segmented label="Cash flow figure" value={view} choices={VIEWS} onChange={choose} />}
    >
      <TimePlot
        schedule={schedule}
        label={`Cash flow before tax. ${HELP[view]}`}
        height={220}
        y={{ domain: extent(heights), format: (value) => format.money(value, format.plain) }}
        keys={keysOf(view, realisations > 1)}
        describe={describe}
      >
        {(x, y) => {
          const trace = (key: keyof Spread) => points.map((point) => `${x(point.at)},${y(point[key])}`);
          const marks = { periods, x, y };
          return (
            <>
              {view !== 'cash' && (
                <polygon
                  class="risk-band"
                  style={{ fill: BAND }}
                  points={[...trace('p10'), ...trace('p90').reverse()].join(' ')}
                />
              )}
              <PeriodBars {...marks} of={(period) => [0, Math.max(cash(period), 0)]} colour={GAIN} />
              <PeriodBars {...marks} of={(period) => [0, Math.min(cash(period), 0)]} colour={LOSS} />
              <line class="axis" x1={x.range()[0]} x2={x.range()[1]} y1={y(0)} y2={y(0)} />
              {view === 'cash' ? (
                <Whiskers {...marks} of={(period) => period.cash} />
              ) : (
                <polyline class="line" style={{ color: SUM }} points={trace('mean').join(' ')} />
              )}
            </>
          );
        }}
      </TimePlot>
    </Section>
  );
}
