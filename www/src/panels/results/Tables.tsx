import { signal } from '@preact/signals';
import type { LevelRow, Solution, StopeRow } from '../../core';
import { isolatedLevel, seekStope, selectedStope, shownLevel } from '../../state/view';
import type { Solved } from '../../state/workspace';
import { type Column, format, Section, Segmented, Table } from '../../ui';
import { METAL_FIGURES, type MetalFigure, metalsOf, VALUE_PER_TONNE } from './metals';
import { meansOf } from './words';

/** The panel has no room for a stope's figures all at once. */
const FIGURES = [
  ['value', 'Value'],
  ['metals', 'Metals'],
  ['walls', 'Dips and dilution'],
  ['reach', 'Radius and crosscut'],
] as const;
const figures = signal<(typeof FIGURES)[number][0]>('value');
const LEVEL_FIGURES = [
  ['value', 'Value'],
  ['metals', 'Metals'],
  ['development', 'Development'],
] as const;
const levelFigures = signal<(typeof LEVEL_FIGURES)[number][0]>('value');
const metalFigure = signal<MetalFigure>('grade');

function numeric<Row>(
  title: string,
  unit: string | undefined,
  sort: (row: Row) => number,
  print: (value: number) => string,
): Column<Row> {
  return { title, unit, sort, cell: (row) => print(sort(row)) };
}

function sharedColumns<Row extends StopeRow | LevelRow>({ grade_unit, risk, stopes }: Solution): Column<Row>[] {
  const value = stopes.reduce((sum, stope) => sum + stope.value, 0);
  return [
    { ...numeric<Row>('Tonnes', 't', (row) => row.tonnes, format.fixed), total: format.fixed(risk.tonnes.mean) },
    numeric<Row>(format.gradeTitle(grade_unit), grade_unit, (row) => row.grade, format.number),
    { ...numeric<Row>('Value', '$', (row) => row.value, format.compact), total: format.compact(value) },
    ...(risk.realisations > 1 ? [numeric<Row>('Loss', 'chance', (row) => row.loss_probability, format.percent)] : []),
  ];
}

/** The chosen figure of each metal, and what they earn together. */
function metalColumns<Row extends StopeRow | LevelRow>({ solution, scenario }: Solved): Column<Row>[] {
  const figure = metalFigure.value;
  const columns = metalsOf(scenario).map(({ name, gradeUnit, priceUnit }, place): Column<Row> => {
    const isAmount = figure === 'contained' || figure === 'recovered';
    const of = ({ metals }: Row | Solution): number => metals?.[place][figure] ?? NaN;
    const print = (value: number): string =>
      figure === 'grade'
        ? format.number(value)
        : format.compact(isAmount ? format.inMetalUnit(value, priceUnit) : value);
    const unit = isAmount ? priceUnit : figure === 'grade' ? gradeUnit : '$';
    return { ...numeric<Row>(name, unit, of, print), total: print(of(solution)) };
  });
  const perTonne = numeric<Row>('Value', '$/t of ore', (row) => row.value_per_tonne ?? NaN, format.number);
  return [...columns, { ...perTonne, total: format.number(solution.value_per_tonne ?? NaN) }];
}

function MetalFigures() {
  return (
    <Segmented
      label="Figure of each metal"
      value={metalFigure.value}
      choices={METAL_FIGURES}
      onChange={(next) => (metalFigure.value = next)}
    />
  );
}

function zoneColumn<Row extends StopeRow | LevelRow>({ levels }: Solution): Column<Row>[] {
  return new Set(levels.map((level) => level.zone)).size > 1
    ? [{ title: 'Zone', text: true, cell: (row) => row.zone, sort: (row) => row.zone }]
    : [];
}

/** A cuboid among fitted stopes has none of these. */
function wallColumns({ grade_unit }: Solution): Column<StopeRow>[] {
  return [
    {
      title: 'Dips',
      unit: 'fw / hw, °',
      cell: ({ dips }) => dips?.map((dip) => format.fixed(dip)).join(' / ') ?? '–',
      sort: ({ dips }) => dips?.[0] ?? 90,
    },
    {
      title: 'True width',
      unit: 'm',
      cell: (stope) => format.fixed(stope.true_width ?? stope.size[0], 1),
      sort: (stope) => stope.true_width ?? stope.size[0],
    },
    {
      title: 'Dilution',
      unit: 'planned',
      cell: ({ planned_dilution }) => (planned_dilution == null ? '–' : format.percent(planned_dilution)),
      sort: ({ planned_dilution }) => planned_dilution ?? -1,
    },
    numeric(format.gradeTitle(grade_unit), grade_unit, (stope) => stope.grade, format.number),
  ];
}

function reachColumns({ stopes }: Solution): Column<StopeRow>[] {
  const metres = (value: number) => format.fixed(value, 1);
  const crosscut = ({ crosscut_metres = 0 }: StopeRow) => crosscut_metres;
  return [
    numeric('Walls', 'hydr. radius, m', (stope) => stope.hydraulic_radius?.walls ?? NaN, metres),
    numeric('Roof', 'hydr. radius, m', (stope) => stope.hydraulic_radius?.roof ?? NaN, metres),
    {
      ...numeric('Crosscut', 'its own, m', crosscut, metres),
      total: metres(stopes.reduce((sum, stope) => sum + crosscut(stope), 0)),
    },
  ];
}

export function Levels({ run }: { run: Solved }) {
  const { solution } = run;
  const offered = LEVEL_FIGURES.filter(([name]) => name !== 'metals' || solution.metals);
  const shown = offered.some(([name]) => name === levelFigures.value) ? levelFigures.value : 'value';
  const summed = (title: string, unit: string, of: (level: LevelRow) => number, print: (value: number) => string) => ({
    ...numeric(title, unit, of, print),
    total: print(solution.levels.reduce((sum, level) => sum + of(level), 0)),
  });
  const development = [
    summed('Drift', 'm', (level) => level.drift_metres, format.fixed),
    summed('Crosscut', 'm', (level) => level.crosscut_metres, format.fixed),
    summed('Cost', '$', (level) => level.development_cost, format.compact),
  ];
  const columns: Column<LevelRow>[] = [
    { ...numeric<LevelRow>('Level', undefined, (level) => level.id, String), text: true, total: 'Total' },
    ...zoneColumn<LevelRow>(solution),
    numeric('Floor', 'elev.', (level) => level.floor, format.plain),
    {
      ...numeric<LevelRow>('Stopes', undefined, (level) => level.stopes, format.fixed),
      total: format.fixed(solution.stopes.length),
    },
  ];
  if (shown === 'metals') columns.push(...metalColumns<LevelRow>(run));
  else columns.push(...(shown === 'development' ? development : sharedColumns<LevelRow>(solution)));
  const isolate = (level: LevelRow) => (isolatedLevel.value = level === shownLevel.value ? null : level.id);
  return (
    <Section
      title="Levels"
      help={`Choose a level to isolate it in 3D, or to cut it in plan. ${meansOf(solution.risk)} ${shown === 'metals' ? VALUE_PER_TONNE : 'Value is before development; loss is after.'}`}
    >
      <Segmented label="Figures" value={shown} choices={offered} onChange={(next) => (levelFigures.value = next)} />
      {shown === 'metals' && <MetalFigures />}
      <div class="tall-table">
        <Table label="Levels" columns={columns} rows={solution.levels} selected={shownLevel.value} onSelect={isolate} />
      </div>
    </Section>
  );
}

export function Stopes({ run }: { run: Solved }) {
  const { solution } = run;
  const has = {
    value: true,
    metals: solution.metals !== undefined,
    walls: solution.stopes.some((stope) => stope.dips),
    reach: solution.stopes.some((stope) => stope.hydraulic_radius),
  };
  const [offered, shown] = [FIGURES.filter(([name]) => has[name]), has[figures.value] ? figures.value : 'value'];
  const size: Column<StopeRow> = {
    title: 'Size',
    unit: 'w × l × h, m',
    cell: ({ size, dips }) =>
      [dips ? format.fixed(size[0], 1) : format.plain(size[0]), ...size.slice(1).map(format.plain)].join('×'),
    sort: ({ size }) => size[0] * size[1] * size[2],
  };
  const columns: Column<StopeRow>[] = [
    { ...numeric<StopeRow>('Stope', undefined, (stope) => stope.id, String), text: true },
    numeric('Level', undefined, (stope) => stope.level, String),
  ];
  if (shown === 'walls') columns.push(...wallColumns(solution));
  else if (shown === 'metals') columns.push(...metalColumns<StopeRow>(run));
  else if (shown === 'reach') columns.push(...reachColumns(solution));
  else columns.push(size, ...sharedColumns<StopeRow>(solution));
  if (columns.some(({ total }) => total)) columns[0].total = 'Total';
  const select = (stope: StopeRow) => seekStope(stope === selectedStope.value ? undefined : stope);
  return (
    <Section
      title="Stopes"
      help={`Choose a stope here or in the view to find it in the other. ${meansOf(solution.risk)} ${shown === 'metals' ? VALUE_PER_TONNE : ''}`}
    >
      {offered.length > 1 && (
        <Segmented label="Figures" value={shown} choices={offered} onChange={(next) => (figures.value = next)} />
      )}
      {shown === 'metals' && <MetalFigures />}
      <div class="tall-table">
        <Table
          label="Stopes"
          columns={columns}
          rows={solution.stopes}
          selected={selectedStope.value}
          onSelect={select}
        />
      </div>
    </Section>
  );
}
