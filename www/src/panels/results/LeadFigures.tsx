/** A result's lead figures with their ranges, and the ways on from them. */

import { batch } from '@preact/signals';
import { type Solved, step, study, studyRunRequested, studyState } from '../../state/workspace';
import { type Column, format, Section, Table } from '../../ui';
import { byProductsOf, figuresOf, lesserFiguresOf, profileOf, type RiskFigure } from './figures';
import { NoRisk } from './RiskView';
import { riskBasis } from './words';

interface Row {
  name: string;
  mean: string;
  p10?: string;
  p90?: string;
}

function rowsOf({ solution, scenario, schedule }: Solved): Row[] {
  const spread = (name: string, of: Record<'mean' | 'p10' | 'p90', number>, print: RiskFigure['print']): Row => ({
    name,
    mean: print(of.mean),
    p10: print(of.p10),
    p90: print(of.p90),
  });
  const row = (figure: RiskFigure) => spread(figure.name, profileOf(solution, figure), figure.print);
  return [
    ...Object.values(figuresOf(scenario)).map(row),
    ...byProductsOf(solution, scenario).map(({ name, amount }) => ({ name, mean: amount })),
    ...(schedule ? [spread('NPV', schedule.npv, format.money)] : []),
    ...Object.values(lesserFiguresOf(scenario)).map(row),
  ];
}

/** A comparison that has been run is shown as it stands, and says so if it is stale. */
function compare(): void {
  batch(() => {
    [study.value, step.value] = ['compare', 'studies'];
    studyRunRequested.value = !studyState.value.compare;
  });
}

export function CompareOffer() {
  return (
    <div class="offer">
      <span>What does allowing for uncertainty gain over a design on average grades?</span>
      <button type="button" class="button small primary" onClick={compare}>
        Compare designs
      </button>
    </div>
  );
}

export function LeadFigures({ run }: { run: Solved }) {
  const { risk } = run.solution;
  const measured = risk.realisations > 1;
  const columns: Column<Row>[] = [
    { title: 'Figure', text: true, cell: ({ name }) => name },
    { title: measured ? 'Mean' : 'Estimate', cell: ({ mean }) => <strong>{mean}</strong> },
  ];
  if (measured) columns.push({ title: 'P10', cell: ({ p10 }) => p10 }, { title: 'P90', cell: ({ p90 }) => p90 });
  return (
    <Section title="Forecast" help={measured && riskBasis(risk)}>
      <Table label="Forecast" rows={rowsOf(run)} columns={columns} />
      {!measured && <NoRisk />}
      <p class="field-help">
        Profit is undiscounted, and before the plant and fixed costs.{' '}
        <button type="button" class="link" onClick={() => (step.value = 'schedule')}>
          See its schedule and NPV
        </button>
      </p>
    </Section>
  );
}
