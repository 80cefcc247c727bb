import { extent, Plot, seriesColour } from '../charts';
import type { StudyRun } from '../core';
import { scenario } from '../state/workspace';
import { type Column, format, Section } from '../ui';
import { signedMoney } from './changes';
import { AssumedUncertainty, Launcher, Marked } from './Frame';
import { RunPoint } from './RunPoint';
import { type RunEntry, Runs, type Series, seriesOf } from './Runs';
import { runStudy } from './state';

const COLUMNS: Column<RunEntry>[] = [
  { title: 'Downside', cell: ({ design }) => format.money(design.risk.tail_profit) },
  {
    title: 'Change',
    unit: 'in downside',
    cell: ({ run: { difference } }) => (
      <Marked change={difference.tail_profit}>{signedMoney(difference.tail_profit.amount)}</Marked>
    ),
  },
];

/** Pixels within which two points' labels would collide. */
const [NEAR_ACROSS, NEAR_UP] = [26, 13];

type Place = (run: StudyRun) => [downside: number, profit: number];

function Chart({
  title,
  runs,
  place,
  joined,
}: {
  title: string;
  runs: readonly StudyRun[];
  place: Place;
  joined?: boolean;
}) {
  const padded = (axis: 0 | 1): [number, number] => {
    const [low, high] = extent(runs.map((run) => place(run)[axis]));
    return [low - 0.08 * (high - low), high + 0.08 * (high - low)];
  };
  const money = (value: number) => format.money(value, format.plain);
  return (
    <Plot
      label={`Mean profit against downside, on the ${title}`}
      height={200}
      left={62}
      x={{ domain: padded(0), format: money, title: 'Downside' }}
      y={{ domain: padded(1), format: money, title: `Profit on the ${title}` }}
    >
      {(x, y) => {
        const points = runs.map((run) => ({ run, left: x(place(run)[0]), top: y(place(run)[1]) }));
        const labels: { left: number; top: number; weights: string[] }[] = [];
        for (const { run, left, top } of points) {
          const near = labels.find(
            (other) => Math.abs(other.left - left) < NEAR_ACROSS && Math.abs(other.top - top) < NEAR_UP,
          );
          const weight = format.plain(run.value ?? 0);
          if (near) Object.assign(near, { left: Math.max(near.left, left), weights: [...near.weights, weight] });
          else labels.push({ left, top, weights: [weight] });
        }
        return (
          <g style={{ color: seriesColour(0) }}>
            {joined && <polyline class="line" points={points.map(({ left, top }) => `${left},${top}`).join(' ')} />}
            {points.map(({ run, left, top }, index) => (
              <RunPoint
                key={index}
                run={run}
                x={left}
                y={top}
                text={`profit ${format.money(place(run)[1])}, downside ${format.money(place(run)[0])}`}
              />
            ))}
            {labels.map(({ left, top, weights }, index) => (
              <text key={index} class="strong point-label" x={left + 8} y={top - 3}>
                {weights.length > 2 ? `${weights[0]} to ${weights[weights.length - 1]}` : weights.join(', ')}
              </text>
            ))}
          </g>
        );
      }}
    </Plot>
  );
}

function Charts({ result: { runs, base } }: { result: Series }) {
  const { risk } = base.solution;
  const validated = risk.set === 'validation';
  const help = `Each point is a design, labelled with its weight.${validated ? ' The second chart shows how much of the gain holds on realisations that the designs never saw.' : ''}`;
  return (
    <Section title="Profit against downside" help={help} aside={<AssumedUncertainty risk={risk} />}>
      <div class="study-pair">
        <Chart
          joined
          title="design realisations"
          runs={runs}
          place={({ forecast }) => [forecast?.tail_profit ?? 0, forecast?.profit ?? 0]}
        />
        {validated && (
          <Chart
            title="validation realisations"
            runs={runs}
            place={({ solution }) => [solution.risk.tail_profit, solution.risk.profit.mean]}
          />
        )}
      </div>
    </Section>
  );
}

export function Frontier() {
  const [found, tail] = [seriesOf('frontier'), scenario.value?.risk?.tail];
  return (
    <>
      <Launcher
        kind="frontier"
        title="What caution costs"
        help={`The mine is designed again with more and more weight on its downside: the mean profit of the worst ${typeof tail === 'number' ? `${format.percent(tail)} of the ` : ''}realisations (CVaR).`}
        action="Trace the frontier"
        run={() => runStudy({ kind: 'frontier' })}
      />
      {found && found.result.runs.length > 0 && <Charts result={found.result} />}
      {found && (
        <Runs found={found} heading="Risk weight" name={({ value }) => format.plain(value ?? 0)} columns={COLUMNS} />
      )}
    </>
  );
}
