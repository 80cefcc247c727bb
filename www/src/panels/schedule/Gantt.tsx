/** When the access is sunk, and when each level is driven and mined. */

import { type KeyEntry, seriesColour } from '../../charts/Plot';
import type { Design, Period, Schedule } from '../../core';
import { format, Section } from '../../ui';
import { TimePlot } from './TimePlot';

/** Pixels: a row, and what the axis takes. */
const [ROW_HEIGHT, AXIS_HEIGHT] = [22, 46];

/** Each kind of work's colour, and the band that it takes of its row, as shares from the top. */
const WORK = {
  sinking: { name: 'Sinking', colour: 'var(--scene-access)', band: [0.25, 0.75] },
  development: { name: 'Development', colour: 'var(--scene-drift)', band: [0.12, 0.38] },
  stoping: { name: 'Stoping', colour: seriesColour(2), band: [0.42, 0.88] },
};
const KEYS = Object.values(WORK).map(({ name, colour }): KeyEntry => ({ name, colour, shape: 'square' }));

type Span = [start: number, end: number];

interface GanttRow {
  name: string;
  bars: { work: keyof typeof WORK; spans: Span[] }[];
}

/** The unbroken runs of periods that have some work. */
function spansOf(periods: readonly Period[], has: (period: Period) => boolean): Span[] {
  const spans: Span[] = [];
  periods.forEach((period, index) => {
    if (!has(period)) return;
    if (index > 0 && has(periods[index - 1])) spans[spans.length - 1][1] = period.end;
    else spans.push([period.start, period.end]);
  });
  return spans;
}

function inWords({ name, bars }: GanttRow): string {
  const each = bars.flatMap(({ work, spans }) =>
    spans.length > 0
      ? [`${work} from year ${format.plain(spans[0][0])} to ${format.plain(spans[spans.length - 1][1])}`]
      : [],
  );
  return `${name}: ${each.join(', ') || 'no work'}.`;
}

export function Gantt({ schedule, design }: { schedule: Schedule; design: Design }) {
  const { periods } = schedule;
  const levelOf = new Map(design.stopes.map(({ id, level }) => [id, level]));
  const driven = ({ drifts }: Period) => drifts.map(({ level }) => level);
  const mined = ({ stopes }: Period) => stopes.map(({ stope }) => levelOf.get(stope));
  const rows: GanttRow[] = [
    { name: 'Access', bars: [{ work: 'sinking', spans: spansOf(periods, ({ access_m }) => access_m > 0) }] },
    ...design.levels.map(({ id }): GanttRow => ({
      name: `Level ${id}`,
      bars: [
        { work: 'development', spans: spansOf(periods, (period) => driven(period).includes(id)) },
        { work: 'stoping', spans: spansOf(periods, (period) => mined(period).includes(id)) },
      ],
    })),
  ];
  const describe = (period: Period) =>
    `Levels driven: ${driven(period).join(', ') || 'none'}\nStopes mined: ${period.stopes.map(({ stope }) => stope).join(', ') || 'none'}`;
  return (
    <Section title="Work by level">
      <TimePlot
        schedule={schedule}
        label={`Gantt chart. ${rows.map(inWords).join(' ')}`}
        height={rows.length * ROW_HEIGHT + AXIS_HEIGHT}
        left={56}
        y={{ domain: [rows.length, 0], hidden: true }}
        keys={KEYS}
        describe={describe}
      >
        {(x, y) =>
          rows.map(({ name, bars }, row) => (
            <g key={name}>
              <line class="grid" x1={0} x2={x.range()[1]} y1={y(row)} y2={y(row)} />
              <text y={y(row + 0.5)} dy="0.32em">
                {name}
              </text>
              {bars.flatMap(({ work, spans }) =>
                spans.map(([start, end]) => {
                  const [top, bottom] = WORK[work].band.map((share) => y(row + share));
                  const box = { x: x(start), width: x(end) - x(start), y: top, height: bottom - top };
                  return <rect key={`${work} ${start}`} {...box} rx={1.5} style={{ fill: WORK[work].colour }} />;
                }),
              )}
            </g>
          ))
        }
      </TimePlot>
    </Section>
  );
}
