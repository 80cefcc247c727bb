/** A schedule's periods as a table. The panel has no room for all their figures at once. */

import { useState } from 'preact/hooks';
import type { Flows, Period, Schedule, Spread } from '../../core';
import { goToPeriod, periodsDone, timedSchedule } from '../../state/time';
import { type Column, format, Section, Segmented, Table } from '../../ui';
import { basisOf, metalLabel } from './words';

const GROUPS = [
  ['production', 'Production'],
  ['cash', 'Cash'],
] as const;
const MEASURES = [
  ['mean', 'Mean'],
  ['p10', 'P10'],
  ['p50', 'P50'],
  ['p90', 'P90'],
] as const;

function columnsOf(schedule: Schedule, group: 'production' | 'cash', measure: keyof Spread): Column<Period>[] {
  const { totals, metals, periods } = schedule;
  const flow = (title: string, unit: string, of: (flows: Flows) => Spread | number, print = format.compact) => {
    const cell = (flows: Flows) => {
      const figure = of(flows);
      const value = typeof figure === 'number' ? figure : figure[measure];
      return value === 0 ? '–' : print(value);
    };
    return { title, unit, cell, total: cell(totals) };
  };
  const sum = (title: string, unit: string, key: 'cumulative_cash' | 'cumulative_present_value') => ({
    title,
    unit,
    cell: (period: Period) => format.compact(period[key][measure]),
    total: format.compact(periods[periods.length - 1][key][measure]),
  });
  if (group === 'cash')
    return [
      flow('Revenue', '$', ({ revenue }) => revenue),
      flow('Costs', '$', ({ costs }) => costs),
      flow('Cash', '$', ({ cash }) => cash),
      sum('Sum', 'less capital, $', 'cumulative_cash'),
      sum('NPV', 'so far, $', 'cumulative_present_value'),
    ];
  return [
    flow('Rock', 't', ({ tonnes }) => tonnes),
    flow('Ore', 't', ({ ore }) => ore),
    flow(format.gradeTitle(metals[0].grade_unit), metals[0].grade_unit, ({ grade }) => grade, format.number),
    ...metals.map((metal, index) =>
      flow(metalLabel(metal), metal.price_unit, (flows) => flows.metals[index].recovered[measure] / metal.unit_grams),
    ),
    {
      title: 'Access',
      unit: 'm',
      cell: ({ access_m }) => (access_m > 0 ? format.fixed(access_m) : '–'),
      total: format.fixed(periods.reduce((metres, { access_m }) => metres + access_m, 0)),
    },
    flow(
      'Levels',
      'm',
      ({ development_m }) => development_m,
      (metres) => format.fixed(metres),
    ),
  ];
}

export function Periods({ schedule }: { schedule: Schedule }) {
  const [group, setGroup] = useState<'production' | 'cash'>('production');
  const [measure, setMeasure] = useState<keyof Spread>('mean');
  const measured = schedule.realisations > 1;
  const selected = timedSchedule.value === schedule ? schedule.periods[(periodsDone.value ?? 0) - 1] : undefined;
  const columns: Column<Period>[] = [
    { title: 'To', unit: 'year', text: true, cell: ({ end }) => format.fixed(end, 2), total: 'Life' },
    ...columnsOf(schedule, group, measured ? measure : 'mean'),
  ];
  return (
    <Section
      title="Periods"
      help={`Choose one to see the mine then. Metal is recovered, and money is before tax.${basisOf(schedule)}${measured ? ' Only means add up.' : ''}`}
    >
      <div class="row wrap">
        <Segmented label="Figures" value={group} choices={GROUPS} onChange={setGroup} />
        {measured && <Segmented label="Measure" value={measure} choices={MEASURES} onChange={setMeasure} />}
      </div>
      <div class="tall-table">
        <Table
          label="Periods"
          columns={columns}
          rows={schedule.periods}
          selected={selected}
          follow={false}
          onSelect={(period) => goToPeriod(period === selected ? null : period.period)}
        />
      </div>
    </Section>
  );
}
