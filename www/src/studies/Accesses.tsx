import { seriesColour } from '../charts';
import { type Column, format, Section } from '../ui';
import { Bars } from './Bars';
import { AssumedUncertainty, Launcher } from './Frame';
import { type RunEntry, Runs, type Series, seriesOf } from './Runs';
import { runStudy } from './state';

const COLUMNS: Column<RunEntry>[] = [
  { title: 'Access', unit: 'cost', cell: ({ design }) => format.money(-design.parts.access) },
  { title: 'Drifts', cell: ({ design }) => `${format.fixed(design.capacities[2].used)} m` },
  { title: 'Ore', cell: ({ design }) => format.tonnes(design.risk.ore.mean) },
];

function verdict({ runs, base, complete }: Series): string {
  const { access } = base.solution;
  if (!access) return 'No access pays';
  const rivals = runs
    .filter((run) => run.label !== access && !run.difference.objective.significant)
    .map((run) => run.label);
  if (rivals.length > 0) return `${new Intl.ListFormat('en-GB').format([access, ...rivals])} are too close to call`;
  return complete && runs.length === 1
    ? `${access} is the only access; add others in Settings`
    : `${access} gives the best design`;
}

export function Accesses() {
  const found = seriesOf('accesses');
  const rows =
    found?.result.runs.map((run) => ({
      name: run.label,
      bars: [{ run, change: run.difference.objective, colour: seriesColour(0) }],
    })) ?? [];
  return (
    <>
      <Launcher
        kind="accesses"
        title="The best design for each access"
        help="The mine is designed again around each shaft or ramp alone."
        action="Try each"
        run={() => runStudy({ kind: 'accesses' })}
      />
      {found && rows.length > 0 && (
        <Section
          title={verdict(found.result)}
          help="Accesses are ranked by the objective, on the design realisations, because that is what the proof covers."
          aside={<AssumedUncertainty risk={found.result.base.solution.risk} />}
        >
          <Bars
            label="Each access's objective against a free choice"
            title="Change in the objective from a free choice"
            rows={rows}
          />
        </Section>
      )}
      {found && <Runs found={found} heading="Access" by="objective" columns={COLUMNS} />}
    </>
  );
}
