/** Risk profiles as in the paper's Figure 11: a dot for each realisation, and diamonds at P10, P50 and P90. */

import type { Profile } from '../core';
import { extent, LETTER_WIDTH, type KeyEntry, Plot } from './Plot';

export interface RiskRow {
  /** Left out where there is one row. */
  name?: string;
  profile: Profile;
  /** What the design's own method forecast, drawn as a square. */
  forecast?: number;
}

interface RiskChartProps {
  label: string;
  rows: readonly RiskRow[];
  format: (value: number) => string;
  /** For the ticks, if they differ from `format`. */
  tick?: (value: number) => string;
  limit?: { at: number; label: string };
}

export const RISK_KEY: KeyEntry[] = [
  { name: 'One realisation', colour: 'var(--dot)', shape: 'dot' },
  { name: 'P10, P50, P90', colour: 'var(--series-2)', shape: 'diamond' },
];
export const FORECAST_KEY: KeyEntry = { name: 'Promised', colour: 'var(--text)', shape: 'square' };

const ROW_HEIGHT = 54;
/** Spreads the dots over a row evenly, and the same way each time. */
const GOLDEN_RATIO = 0.618034;
/** The least pixels that a percentile's label needs to stay clear of its neighbour. */
const LABEL_WIDTH = 84;

export function RiskChart({ label, rows, format, tick = format, limit }: RiskChartProps) {
  const domain = extent(rows.flatMap(({ profile, forecast }) => [...profile.values, forecast ?? NaN]));
  const longest = Math.max(...rows.map(({ profile }) => `P90 ${format(profile.p90)}`.length));
  const labelWidth = Math.max(LABEL_WIDTH, (longest + 1) * LETTER_WIDTH);
  const named = rows.some((row) => row.name);
  return (
    <Plot
      label={label}
      height={rows.length * ROW_HEIGHT + 30}
      left={named ? 110 : undefined}
      x={{ domain, format: tick }}
      y={{ domain: [rows.length, 0], hidden: true }}
    >
      {(x, y) => {
        const [left = 0, right = 0] = x.range();
        return (
          <>
            {limit && x(limit.at) >= left && x(limit.at) <= right && (
              <g class="marker" transform={`translate(${x(limit.at)} 0)`}>
                <line y1={y(0) + 16} y2={y(rows.length)} />
                <text x={-4} y={y(rows.length) - 3} text-anchor="end">
                  {limit.label}
                </text>
              </g>
            )}
            {rows.map(({ name, profile, forecast }, row) => {
              const middle = Math.min(Math.max(x(profile.p50), left + 1.4 * labelWidth), right - 1.4 * labelWidth);
              const percentiles = [
                ['P10', profile.p10, Math.max(Math.min(x(profile.p10), middle - labelWidth), left + 0.3 * labelWidth)],
                ['P50', profile.p50, middle],
                ['P90', profile.p90, Math.min(Math.max(x(profile.p90), middle + labelWidth), right - 0.3 * labelWidth)],
              ] as const;
              return (
                <g key={row} transform={`translate(0 ${y(row) + 32})`}>
                  {name && (
                    <text class="strong" dy="0.32em">
                      {name}
                    </text>
                  )}
                  <rect
                    class="band"
                    x={x(profile.p10)}
                    width={x(profile.p90) - x(profile.p10)}
                    y={-13}
                    height={26}
                    rx={3}
                  />
                  {profile.values.map((value, index) => (
                    <circle
                      key={index}
                      class="realisation"
                      cx={x(value)}
                      cy={(((index * GOLDEN_RATIO) % 1) - 0.5) * 18}
                      r={3}
                    >
                      <title>{`Realisation ${index + 1}: ${format(value)}`}</title>
                    </circle>
                  ))}
                  {percentiles.map(([title, value, place]) => (
                    <g key={title}>
                      <path class="percentile" transform={`translate(${x(value)} 0)`} d="M0-7l5.5 7L0 7l-5.5-7z" />
                      <text x={place} y={-19} text-anchor="middle">
                        {title} <tspan class="strong">{format(value)}</tspan>
                      </text>
                    </g>
                  ))}
                  {forecast !== undefined && (
                    <rect class="forecast" x={x(forecast) - 4.5} y={-4.5} width={9} height={9}>
                      <title>{`Promised: ${format(forecast)}`}</title>
                    </rect>
                  )}
                </g>
              );
            })}
          </>
        );
      }}
    </Plot>
  );
}
