/** What is mined in each period: tonnes with their grade, or a metal, or metres. */

import { useState } from 'preact/hooks';
import { extent, type KeyEntry, seriesColour } from '../../charts/Plot';
import type { MetalName, Period, Schedule, Spread } from '../../core';
import { type Choice, format, Section, Segmented } from '../../ui';
import { PeriodBars, TimePlot, Whiskers, withRange } from './TimePlot';
import { basisOf, metalLabel, years } from './words';

const [ORE, GRADE, WASTE] = [seriesColour(0), seriesColour(1), 'var(--border-strong)'];
const RANGE_KEY: KeyEntry = { name: 'P10 to P90', colour: 'var(--text)' };

function Tonnes({ schedule }: { schedule: Schedule }) {
  const { periods, totals, realisations, metals } = schedule;
  const [unit, title] = [metals[0].grade_unit, format.gradeTitle(metals[0].grade_unit)];
  const milled = periods.filter(({ ore }) => ore.mean > 0);
  const hasWaste = totals.tonnes.mean > totals.ore.mean * (1 + 1e-9);
  const keys: KeyEntry[] = [{ name: 'Ore', colour: ORE, shape: 'square' }];
  if (hasWaste) keys.push({ name: 'Waste in stopes', colour: WASTE, shape: 'square' });
  keys.push({ name: realisations > 1 ? `${title}, with P10 to P90` : title, colour: GRADE, shape: 'dot' });
  const grade = (value: number) => format.grade(value, unit);
  return (
    <TimePlot
      schedule={schedule}
      label={`Tonnes and ${format.gradeName(unit)} in each period`}
      height={210}
      y={{
        domain: extent([0, ...periods.map(({ tonnes }) => tonnes.mean)]),
        title: 'Tonnes',
        format: (value) => format.tonnes(value, format.plain),
      }}
      y2={{ domain: extent([0, ...milled.flatMap(({ grade }) => [grade.mean, grade.p90])]), title: format.unit(unit) }}
      keys={keys}
      describe={(period) => `Ore ${withRange(period.ore, format.tonnes)}\n${title} ${withRange(period.grade, grade)}`}
    >
      {(x, y, right) => (
        <>
          <g opacity={0.55}>
            <PeriodBars periods={periods} x={x} y={y} of={({ ore }) => [0, ore.mean]} colour={ORE} />
            <PeriodBars
              periods={periods}
              x={x}
              y={y}
              of={({ ore, tonnes }) => [ore.mean, tonnes.mean]}
              colour={WASTE}
            />
          </g>
          <g style={{ color: GRADE }}>
            <Whiskers periods={milled} x={x} y={right} of={({ grade }) => grade} />
            {milled.map(({ period, start, end, grade }) => (
              <circle key={period} class="point" cx={x((start + end) / 2)} cy={right(grade.mean)} r={2.5} />
            ))}
          </g>
        </>
      )}
    </TimePlot>
  );
}

function inUnits({ p10, p50, p90, mean }: Spread, { unit_grams }: MetalName): Spread {
  return { p10: p10 / unit_grams, p50: p50 / unit_grams, p90: p90 / unit_grams, mean: mean / unit_grams };
}

function Metal({ schedule, index }: { schedule: Schedule; index: number }) {
  const { periods, realisations } = schedule;
  const metal = schedule.metals[index];
  const recovered = (period: Period) => inUnits(period.metals[index].recovered, metal);
  const print = (amount: number, digits = format.number) => format.metalAmount(amount, metal.price_unit, digits);
  return (
    <TimePlot
      schedule={schedule}
      label={`${metalLabel(metal)} recovered in each period`}
      height={210}
      y={{
        domain: extent([0, ...periods.map(recovered).flatMap(({ mean, p90 }) => [mean, p90])]),
        title: 'Recovered',
        format: (amount) => print(amount, format.plain),
      }}
      keys={[{ name: metalLabel(metal), colour: ORE, shape: 'square' }, ...(realisations > 1 ? [RANGE_KEY] : [])]}
      describe={(period) => withRange(recovered(period), print)}
    >
      {(x, y) => (
        <>
          <PeriodBars periods={periods} x={x} y={y} of={(period) => [0, recovered(period).mean]} colour={ORE} />
          <Whiskers periods={periods} x={x} y={y} of={recovered} />
        </>
      )}
    </TimePlot>
  );
}

function Metres({ schedule }: { schedule: Schedule }) {
  const { periods } = schedule;
  const [access, levels] = ['var(--scene-access)', 'var(--scene-drift)'];
  const both = ({ access_m, development_m }: Period) => access_m + development_m;
  return (
    <TimePlot
      schedule={schedule}
      label="Metres of development in each period"
      height={210}
      y={{ domain: extent([0, ...periods.map(both)]), title: 'Metres' }}
      keys={[
        { name: 'Access', colour: access, shape: 'square' },
        { name: 'Drives and crosscuts', colour: levels, shape: 'square' },
      ]}
      describe={({ access_m, development_m }) =>
        `Access ${format.fixed(access_m)} m\nDrives and crosscuts ${format.fixed(development_m)} m`
      }
    >
      {(x, y) => (
        <>
          <PeriodBars periods={periods} x={x} y={y} of={({ access_m }) => [0, access_m]} colour={access} />
          <PeriodBars periods={periods} x={x} y={y} of={(period) => [period.access_m, both(period)]} colour={levels} />
        </>
      )}
    </TimePlot>
  );
}

export function Production({ schedule }: { schedule: Schedule }) {
  const [chosen, choose] = useState<'tonnes' | 'metres' | number>('tonnes');
  const choices: Choice<typeof chosen>[] = [
    ['tonnes', 'Tonnes'],
    ...schedule.metals.map((metal, index) => [index, metalLabel(metal)] as const),
    ['metres', 'Metres'],
  ];
  const shown = choices.some(([choice]) => choice === chosen) ? chosen : 'tonnes';
  return (
    <Section
      title="Production"
      help={`In each period of ${years(schedule.settings.period)}.${basisOf(schedule)} Click one to see the mine then.`}
      aside={<Segmented label="Production figure" value={shown} choices={choices} onChange={choose} />}
    >
      {shown === 'tonnes' && <Tonnes schedule={schedule} />}
      {shown === 'metres' && <Metres schedule={schedule} />}
      {typeof shown === 'number' && <Metal schedule={schedule} index={shown} />}
    </Section>
  );
}
