import { signal } from '@preact/signals';
import { seriesColour } from '../charts';
import { meansOf } from '../panels/results/words';
import { format, Section, Segmented } from '../ui';
import { Bars } from './Bars';
import { AssumedUncertainty, Launcher } from './Frame';
import { RankingChoice, rankingOf } from './Ranking';
import { Runs, type Series, seriesOf } from './Runs';
import { runStudy } from './state';

const change = signal(0.2);
const CHANGES = [0.05, 0.1, 0.2, 0.3].map((share) => [share, `±${format.percent(share)}`] as const);

function Chart({ result: { runs, base } }: { result: Series }) {
  const [lowered, raised] = [seriesColour(1), seriesColour(0)];
  const rows = [...new Set(runs.map((run) => run.setting?.name ?? ''))].map((name) => ({
    name,
    bars: runs
      .filter((run) => run.setting?.name === name)
      .map((run) => ({
        run,
        change: run.difference.npv ?? run.difference.profit,
        colour: (run.value ?? 1) < 1 ? lowered : raised,
      })),
  }));
  const [figure, { mean }] = base.schedule ? ['NPV', base.schedule.npv] : ['profit', base.solution.risk.profit];
  const share = format.percent(Math.abs((runs[0].value ?? 1) - 1));
  return (
    <Section
      title={`${rows[0].name} matters most`}
      help={meansOf(base.solution.risk)}
      aside={<AssumedUncertainty risk={base.solution.risk} />}
    >
      <Bars
        label={`The change in ${figure} when each setting is lowered and raised`}
        title={`Change in mean ${figure} from ${format.money(mean)}`}
        rows={rows}
        keys={[
          { name: `${share} lower`, colour: lowered, shape: 'square' },
          { name: `${share} higher`, colour: raised, shape: 'square' },
        ]}
      />
    </Section>
  );
}

export function Tornado() {
  const [found, ranking] = [seriesOf('tornado'), rankingOf('tornado')];
  return (
    <>
      <Launcher
        kind="tornado"
        title="Which settings matter most"
        help="Each main setting is lowered and raised in turn, and the mine is designed again."
        action="Rank them"
        run={() => runStudy({ kind: 'tornado', change: change.value, rank_by: ranking })}
      >
        <div class="row wrap">
          <Segmented
            label="Change"
            value={change.value}
            choices={CHANGES}
            onChange={(share) => (change.value = share)}
          />
          <RankingChoice value={ranking} />
        </div>
      </Launcher>
      {found && found.result.runs.length > 0 && <Chart result={found.result} />}
      {found && (
        <Runs
          found={found}
          heading="Run"
          columns={[{ title: 'Access', cell: ({ design }) => design.access ?? 'None' }]}
        />
      )}
    </>
  );
}
