import { useMemo } from 'preact/hooks';
import type { ComparedDesign, DesignMethod, Gain, StudyResult, Uplift } from '../core';
import { figuresOf } from '../panels/results/figures';
import { meansOf } from '../panels/results/words';
import { Checkbox, type Column, format, Section, Table } from '../ui';
import { signedShare } from './changes';
import { leadColumn, productionColumns } from './columns';
import { Designs, type Entry } from './Designs';
import { AssumedUncertainty, Launcher, Marked, Notes } from './Frame';
import { Profiles } from './Profiles';
import { type Finding, findingOf, open, opened, runStudy } from './state';

type Comparison = Extract<StudyResult, { kind: 'compare' }>;
type Row = Entry & Pick<ComparedDesign, 'method' | 'forecast' | 'proof' | 'capacity_penalty'>;

const METHODS: Record<DesignMethod, { name: string; meaning: string }> = {
  stochastic: { name: 'Stochastic', meaning: 'the optimiser on every design realisation' },
  average: { name: 'Average model', meaning: 'the same optimiser on the mean grade of each block' },
  'slice-fixed': {
    name: 'Slice, fixed',
    meaning: 'the conventional slice method, on mean grades and a fixed grid of levels and sections',
  },
  'slice-best': { name: 'Slice, best', meaning: 'the same with its grid at the best origin' },
};

function verdict({ profit: { total } }: Uplift): string {
  if (!total.significant) return 'The stochastic design and the best slice design earn about the same';
  const amount = total.share == null ? format.money(Math.abs(total.amount)) : format.percent(Math.abs(total.share), 1);
  return `The stochastic design earns ${amount} ${total.amount > 0 ? 'more' : 'less'} than the best slice design`;
}

/** What the realisations added over the same optimiser on the average model, and why. */
function Uncertainty({ result: { about_uncertainty: why, uplifts } }: { result: Comparison }) {
  const gain = uplifts.at(0)?.profit.from_uncertainty;
  if (!why || !gain) return null;
  const amount = format.money(Math.abs(gain.amount));
  const effect = gain.amount > 0 ? `adds ${amount} to the profit` : `takes ${amount} off the profit`;
  return (
    <Section title={`Allowing for uncertainty ${gain.significant ? effect : 'makes no significant difference'}`}>
      <p id="about-uncertainty">{why}</p>
    </Section>
  );
}

function Uplifts({ uplifts, metal }: { uplifts: readonly Uplift[]; metal: string }) {
  const rows = (['profit', 'recovered_metal'] as const).flatMap((figure) =>
    uplifts.map((uplift) => ({
      name: `${figure === 'profit' ? 'Profit' : metal} over the ${uplift.over.replace('slice-', '')} slice`,
      gain: uplift[figure],
    })),
  );
  const part = (title: string, unit: string, key: keyof Gain): Column<(typeof rows)[number]> => ({
    title,
    unit,
    cell: ({ gain }) => <Marked change={gain[key]}>{signedShare(gain[key])}</Marked>,
  });
  const columns = [
    part('Total', 'gain', 'total'),
    part('From free', 'levels and pillars', 'from_geometry'),
    part('From', 'uncertainty', 'from_uncertainty'),
  ];
  return (
    <Section title="Where the gain comes from">
      <Table
        label="Uplift"
        rows={rows}
        columns={[{ title: 'Stochastic design', text: true, cell: ({ name }) => name }, ...columns]}
      />
    </Section>
  );
}

function Promises({ rows }: { rows: readonly Row[] }) {
  const columns: Column<Row>[] = [
    { title: 'Method', text: true, cell: ({ label }) => label },
    { title: 'Promised', unit: 'on its own grades', cell: ({ forecast }) => format.money(forecast.profit) },
    leadColumn(rows, 'profit'),
  ];
  if (rows.some((row) => row.capacity_penalty > 0))
    columns.push({ title: 'Capacity penalty', unit: 'not cash', cell: (row) => format.money(row.capacity_penalty) });
  return (
    <Section
      title="What each method promised"
      help="A method expects the profit of the grades that it designed on: the design realisations, or their average."
    >
      <Table label="Promises" rows={rows} columns={columns} />
    </Section>
  );
}

function Findings({ finding, result }: { finding: Finding; result: Comparison }) {
  const { scenario, designs, uplifts } = result;
  const rows = useMemo(
    () => designs.map((design): Row => ({ ...design, label: METHODS[design.method].name, design, scenario })),
    [designs, scenario],
  );
  const [figures, best] = [figuresOf(scenario), uplifts.at(-1)];
  const columns: Column<Row>[] = [
    {
      title: 'Method',
      text: true,
      cell: ({ label, method }) => <span title={format.sentence(METHODS[method].meaning)}>{label}</span>,
    },
    leadColumn(rows, 'profit'),
    ...productionColumns(rows),
    { title: 'Gap', cell: ({ proof }) => (proof ? format.gap(proof.gap) : '–') },
  ];
  const title =
    (best && designs[0].stopes.length > 0 ? verdict(best) : 'Designs') +
    (result.preset ? ", in the paper's set-up" : '');
  return (
    <>
      <Section title={title} help={meansOf(designs[0].risk)} aside={<AssumedUncertainty risk={designs[0].risk} />}>
        <Designs
          label="Methods"
          entries={rows}
          columns={columns}
          first={rows[0]}
          outline={rows.find((row) => row.method === 'slice-best')}
        />
      </Section>
      <Uncertainty result={result} />
      {best && <Uplifts uplifts={uplifts} metal={figures.recovered_metal.name} />}
      <Promises rows={rows} />
      <Profiles entries={rows} />
      <Notes reply={finding} risk={designs[0].risk} said={result.about_uncertainty} />
    </>
  );
}

export function Compare() {
  const [finding, preset] = [findingOf('compare'), opened.value.subject === 'paper' ? ('paper' as const) : null];
  return (
    <>
      <Launcher
        kind="compare"
        title="Compare with conventional design"
        help="Four methods design the mine, and all are scored by the same rules."
        action="Compare"
        run={() => runStudy({ kind: 'compare', preset })}
      >
        <Checkbox
          label="Use the paper's simplified set-up"
          help={
            preset ? 'One zone, stopes 40 m long and 60 m high, and no development costs or capacities.' : undefined
          }
          checked={preset !== null}
          onChange={(checked) => open('compare', checked ? 'paper' : null)}
        />
      </Launcher>
      {finding?.result.kind === 'compare' && <Findings finding={finding} result={finding.result} />}
      <Section title="The four methods">
        <ul class="sentences">
          {Object.values(METHODS).map(({ name, meaning }) => (
            <li key={name}>
              <strong>{name}:</strong> {meaning}.
            </li>
          ))}
        </ul>
      </Section>
    </>
  );
}
