/** What the design mines: each metal, each resource class, and how that follows from the model. */

import type { InventoryRow, MetalRow, Solution } from '../../core';
import type { Solved } from '../../state/workspace';
import { type Column, Facts, format, Notice, Section, Table } from '../../ui';
import { type Metal, METAL_FIGURES, metalsOf, perTonne, printMetal, VALUE_PER_TONNE } from './metals';
import { ReconciliationView } from './ReconciliationView';
import { meansOf } from './words';

interface InventoryProps {
  solution: Solution;
  metals: Metal[];
}

function Metals({ solution, metals }: InventoryProps) {
  const rows = solution.metals ?? [];
  const metalOf = (row: MetalRow): Metal => metals[rows.indexOf(row)];
  const revenue = format.money(rows.reduce((sum, row) => sum + row.revenue, 0));
  const columns: Column<MetalRow>[] = [
    { title: 'Metal', text: true, cell: (row) => metalOf(row).name, total: rows.length > 1 && 'Total' },
    ...METAL_FIGURES.map(([figure, title]) => ({
      title,
      cell: (row: MetalRow) => printMetal(metalOf(row), figure, row[figure]),
      total: rows.length > 1 && figure === 'revenue' && revenue,
    })),
  ];
  return (
    <Section
      title="Inventory"
      help={`What the stopes send to the plant, after dilution and mining loss. It is not a reserve. ${meansOf(solution.risk)}`}
    >
      <Table label="Metals" columns={columns} rows={rows} />
      <Facts
        facts={[
          ['Ore', format.tonnes(solution.risk.ore.mean)],
          ['Value per tonne', perTonne(solution.value_per_tonne ?? NaN)],
        ]}
      />
      <p class="field-help">{VALUE_PER_TONNE}</p>
    </Section>
  );
}

function Classes({ solution, metals }: InventoryProps) {
  const { inventory = [], valued_as_waste: waste, risk } = solution;
  const metalColumns = ({ name, gradeUnit, priceUnit }: Metal, place: number): Column<InventoryRow>[] => {
    const of = (row: InventoryRow) => (place === 0 ? row : row.by_products[place - 1]);
    return [
      { title: name, unit: gradeUnit, cell: (row) => (of(row).metal ? format.number(of(row).grade) : '–') },
      {
        title: name,
        unit: 'contained',
        cell: (row) => (of(row).metal ? format.metal(of(row).metal, priceUnit) : '–'),
        total: format.metal(solution.metals?.[place].contained ?? NaN, priceUnit),
      },
    ];
  };
  const columns: Column<InventoryRow>[] = [
    {
      title: 'Class',
      text: true,
      cell: ({ category }) => (waste?.categories.includes(category) ? `${category}, as waste` : category),
      total: 'Mined',
    },
    { title: 'Tonnes', cell: (row) => format.tonnes(row.tonnes), total: format.tonnes(risk.tonnes.mean) },
    ...metals.flatMap(metalColumns),
  ];
  return (
    <Section title="By resource class" help="Each class at its own grade, after mining loss.">
      <div class="ledger">
        <Table label="Resource classes" columns={columns} rows={inventory} />
      </div>
      {waste && (
        <p id="mined-as-waste">
          Valued as waste: {waste.categories.join(', ')}. The stopes take {format.tonnes(waste.tonnes)} of such rock,
          which is {format.percent(waste.tonnes / risk.tonnes.mean, 1)} of all that is mined and earns nothing.
        </p>
      )}
    </Section>
  );
}

/** The core's name for the one row of a model with no classes. */
const NO_CLASSES = 'All';

export function Inventory({ run: { solution, scenario } }: { run: Solved }) {
  if (!solution.metals) {
    return (
      <div class="section">
        <Notice>This design was stored without its inventory. Solve again to get it.</Notice>
      </div>
    );
  }
  const metals = metalsOf(scenario);
  return (
    <>
      <Metals solution={solution} metals={metals} />
      {solution.inventory?.some(({ category }) => category !== NO_CLASSES) && (
        <Classes solution={solution} metals={metals} />
      )}
      <ReconciliationView solution={solution} metal={metals[0]} />
    </>
  );
}
