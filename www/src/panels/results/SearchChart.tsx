import { extent, LineChart } from '../../charts';
import type { SearchPoint } from '../../state/workspace';
import { format } from '../../ui';

/** The axis spans this many times the present gap at most. The first, loose figures would flatten the rest. */
const GAPS_SHOWN = 12;

export function SearchChart({ history, height = 150 }: { history: readonly SearchPoint[]; height?: number }) {
  const { objective = 0, bound = 0, seconds = 0 } = history.at(-1) ?? {};
  const reach = Math.max(GAPS_SHOWN * (bound - objective), 0.2 * Math.abs(objective));
  const near = history.flatMap((point) => [
    Math.max(point.objective, objective - reach),
    Math.min(point.bound, bound + reach),
  ]);
  return (
    <LineChart
      label="The best objective and the bound over time"
      height={height}
      x={{ domain: [0, seconds || 1], format: (value) => `${format.plain(value)} s` }}
      y={{ domain: extent(near), format: (value) => format.money(value, format.plain) }}
      series={[
        { name: 'Objective', stepped: true, points: history.map((point) => [point.seconds, point.objective]) },
        { name: 'Bound', stepped: true, dashed: true, points: history.map((point) => [point.seconds, point.bound]) },
      ]}
    />
  );
}
