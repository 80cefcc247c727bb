/** What the charts of a schedule share: an axis of years, the time slider's line, and bars by period. */

import { Plot, type PlotProps, type Scale } from '../../charts/Plot';
import type { Period, Schedule, Spread } from '../../core';
import { goToPeriod, periodsDone, timedSchedule } from '../../state/time';
import { format } from '../../ui';

export const BAND = 'color-mix(in srgb, var(--series-1) 22%, transparent)';
/** The share of its period that a bar covers. */
const BAR_SHARE = 0.84;

/** On its own, so that playing draws no chart again. */
function Cursor({ schedule, x, y }: { schedule: Schedule; x: Scale; y: Scale }) {
  if (timedSchedule.value !== schedule || periodsDone.value === null) return null;
  const [place, [bottom, top]] = [x(periodsDone.value * schedule.settings.period), y.range()];
  return <line class="cursor" x1={place} x2={place} y1={top} y2={bottom} />;
}

interface TimePlotProps extends Omit<PlotProps, 'x'> {
  schedule: Schedule;
  /** What the pointer reads in a period. */
  describe: (period: Period) => string;
}

/** A click shows the mine at that time, as the slider and the table of periods do for the keyboard. */
export function TimePlot({ schedule, describe, children, ...plot }: TimePlotProps) {
  return (
    <Plot {...plot} x={{ domain: [0, schedule.life], title: 'Years' }}>
      {(x, y, y2) => {
        const [bottom, top] = y.range();
        return (
          <>
            {children(x, y, y2)}
            <Cursor schedule={schedule} x={x} y={y} />
            {schedule.periods.map((period) => (
              <rect
                key={period.period}
                class="period"
                x={x(period.start)}
                width={x(period.end) - x(period.start)}
                y={top}
                height={bottom - top}
                onClick={() => goToPeriod(period.period)}
              >
                <title>{`Years ${format.plain(period.start)} to ${format.plain(period.end)}\n${describe(period)}`}</title>
              </rect>
            ))}
          </>
        );
      }}
    </Plot>
  );
}

interface MarksProps<Value> {
  periods: readonly Period[];
  x: Scale;
  y: Scale;
  of: (period: Period) => Value;
}

/** Each from one height to another. */
export function PeriodBars({ periods, x, y, of, colour }: MarksProps<[number, number]> & { colour: string }) {
  const bar = (period: Period) => {
    const [[from, to], width] = [of(period), x(period.end) - x(period.start)];
    const left = x(period.start) + (width * (1 - BAR_SHARE)) / 2;
    return from === to ? '' : `M${left} ${y(from)}V${y(to)}h${width * BAR_SHARE}V${y(from)}z`;
  };
  return <path style={{ fill: colour }} d={periods.map(bar).join('')} />;
}

/** From P10 to P90. */
export function Whiskers({ periods, x, y, of }: MarksProps<Spread>) {
  const whisker = (period: Period) =>
    `M${x((period.start + period.end) / 2)} ${y(of(period).p10)}V${y(of(period).p90)}`;
  return <path class="whisker" d={periods.map(whisker).join('')} />;
}

export function withRange({ mean, p10, p90 }: Spread, print: (value: number) => string): string {
  return p10 === p90 ? print(mean) : `${print(mean)} (P10 ${print(p10)}, P90 ${print(p90)})`;
}
