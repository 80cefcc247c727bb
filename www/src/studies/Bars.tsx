import { extent, type KeyEntry, Plot } from '../charts/Plot';
import type { Change, StudyRun } from '../core';
import { format } from '../ui';
import { isShown, show } from './Designs';
import { clipped, isInsignificant, signedMoney } from './changes';
import { entryOf } from './Runs';

export interface BarRow {
  name: string;
  bars: { run: StudyRun; change: Change; colour: string }[];
}

const [ROW_HEIGHT, BAR_HEIGHT] = [30, 18];
/** The share of the axis that is kept for a figure at a bar's end. */
const LABEL_ROOM = 0.2;

/** Changes from a base run, as bars to either side of zero. */
export function Bars({
  label,
  title,
  rows,
  keys,
}: {
  label: string;
  title: string;
  rows: readonly BarRow[];
  keys?: KeyEntry[];
}) {
  const [low, high] = extent([0, ...rows.flatMap(({ bars }) => bars.map(({ change }) => change.amount))]);
  const room = LABEL_ROOM * (high - low);
  return (
    <Plot
      label={label}
      height={rows.length * ROW_HEIGHT + 48}
      left={124}
      x={{
        domain: [low < 0 ? low - room : 0, high + room],
        title,
        format: (value) => signedMoney(value, format.plain),
      }}
      y={{ domain: [rows.length, 0], hidden: true }}
      keys={keys}
    >
      {(x, y) => (
        <>
          {rows.map(({ name, bars }, row) => {
            // Two bars on one side would hide each other, so they share the row.
            const shared = bars.length > 1 && bars[0].change.amount < 0 === bars[1].change.amount < 0;
            const height = shared ? BAR_HEIGHT * 0.6 : BAR_HEIGHT;
            return (
              <g key={row} transform={`translate(0 ${y(row + 0.5)})`}>
                <text class="strong" dy="0.32em">
                  {clipped(name, 20)}
                </text>
                {bars.map(({ run, change, colour }, index) => {
                  const [{ amount }, significant] = [change, !isInsignificant(change)];
                  const [entry, middle, text] = [
                    entryOf(run),
                    shared ? (index - 0.5) * (height + 1) : 0,
                    `${signedMoney(amount)}${significant ? '' : ' n.s.'}`,
                  ];
                  return (
                    <g
                      key={index}
                      class={`run-bar ${significant ? '' : 'hollow'} ${isShown(entry) ? 'shown' : ''}`}
                      style={{ color: colour }}
                      onClick={() => show(entry)}
                    >
                      <title>{`${run.label}: ${text}`}</title>
                      <rect
                        x={x(Math.min(amount, 0))}
                        width={Math.abs(x(amount) - x(0))}
                        y={middle - height / 2}
                        height={height}
                        rx={2}
                      />
                      <text
                        x={x(amount) + (amount < 0 ? -5 : 5)}
                        y={middle}
                        dy="0.32em"
                        text-anchor={amount < 0 ? 'end' : 'start'}
                      >
                        {text}
                      </text>
                    </g>
                  );
                })}
              </g>
            );
          })}
          <line class="axis" x1={x(0)} x2={x(0)} y1={y(0)} y2={y(rows.length)} />
        </>
      )}
    </Plot>
  );
}
