import { Waterfall } from '../../charts';
import type { Reconciliation, ReconciliationLine, Solution } from '../../core';
import { type Column, format, Section, Table } from '../../ui';
import type { Metal } from './metals';

function basisInWords({ basis, grade }: Reconciliation, { name, gradeUnit }: Metal): string {
  const least = format.grade(grade, gradeUnit);
  if (basis === 'cutoff') return `From all the rock at or above the cut-off of ${least} to what is mined.`;
  const start = `There is no block cut-off, so it starts from all the rock at or above the break-even grade of ${least}`;
  return basis === 'break_even'
    ? `${start}.`
    : `${start}, with by-products counted at their worth. It follows ${name} alone.`;
}

export function ReconciliationView({ solution: { reconciliation }, metal }: { solution: Solution; metal: Metal }) {
  if (!reconciliation) {
    return (
      <Section
        title="Reconciliation"
        help="This result has none. A solve gives one, if there is a cut-off or a grade that pays."
      />
    );
  }
  const amount = (grams: number): string => format.metal(grams, metal.priceUnit);
  const lines = reconciliation.lines.filter((line) => line.total || line.tonnes !== 0 || line.metal !== 0);
  const column = (title: string, print: (line: ReconciliationLine) => string): Column<ReconciliationLine> => ({
    title,
    cell: (line) => (line.total ? <strong>{print(line)}</strong> : print(line)),
  });
  const columns: Column<ReconciliationLine>[] = [
    { ...column('Step', (line) => line.label), text: true },
    column('Tonnes', (line) => format.tonnes(line.tonnes)),
    {
      ...column(format.gradeTitle(metal.gradeUnit), (line) => (line.grade ? format.number(line.grade) : '–')),
      unit: metal.gradeUnit,
    },
    column(format.containedTitle(metal.priceUnit), (line) => (line.metal ? amount(line.metal) : '–')),
  ];
  const terms = lines.filter((line) => line.step === 'model' || (!line.total && line.metal !== 0));
  return (
    <Section title="Reconciliation" help={basisInWords(reconciliation, metal)}>
      <div class="ledger">
        <Table label="Reconciliation" columns={columns} rows={lines} />
      </div>
      <Waterfall
        label={`From the ${format.metalName(metal.priceUnit)} in the model to that mined`}
        terms={terms.map((line) => ({ name: line.total ? 'In the model' : line.label, value: line.metal }))}
        total="Mined"
        format={amount}
      />
    </Section>
  );
}
