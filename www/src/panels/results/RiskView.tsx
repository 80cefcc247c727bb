import { Key, RISK_KEY, RiskChart } from '../../charts';
import type { Profile } from '../../core';
import { type Solved, step } from '../../state/workspace';
import { type Column, Facts, format, Notice, Section, Table } from '../../ui';
import { assumeUncertainty } from '../settings/Risk';
import { riskBasis } from './words';

interface Figure {
  name: string;
  profile: Profile;
  print: (value: number, digits?: (value: number) => string) => string;
  /** Listed in the forecast, with no risk profile of its own. */
  tableOnly?: boolean;
}

function figures({ solution: { risk, grade_unit }, scenario }: Solved): Figure[] {
  const unit = scenario.economics.price_unit;
  const inUnit = (grams: number) => format.inMetalUnit(grams, unit);
  const metal = (name: string, { p10, p50, p90, mean, values }: Profile): Figure => ({
    name,
    profile: { p10: inUnit(p10), p50: inUnit(p50), p90: inUnit(p90), mean: inUnit(mean), values: values.map(inUnit) },
    print: (amount, digits) => format.metalAmount(amount, unit, digits),
  });
  return [
    { name: 'Profit', profile: risk.profit, print: format.money },
    { ...metal(`Contained ${format.metalName(unit)}`, risk.metal), tableOnly: true },
    metal(`Recovered ${format.metalName(unit)}`, risk.recovered_metal),
    {
      name: format.gradeTitle(grade_unit),
      profile: risk.grade,
      print: (grade, digits = format.number) => `${digits(grade)} ${grade_unit}`,
    },
    { name: 'Ore', profile: risk.ore, print: format.tonnes },
    { name: 'Rock mined', profile: risk.tonnes, print: format.tonnes },
  ];
}

function NoRisk() {
  const assume = () => {
    assumeUncertainty();
    step.value = 'settings';
    requestAnimationFrame(() => setTimeout(() => document.querySelector<HTMLElement>('[name^=uncertainty]')?.focus()));
  };
  return (
    <Notice>
      <strong>No risk was measured</strong>, because the model has a single estimate. Open a model with simulated
      realisations, or{' '}
      <button type="button" class="link" onClick={assume}>
        assume an uncertainty
      </button>
      .
    </Notice>
  );
}

export function PercentileTable({ run }: { run: Solved }) {
  const { risk } = run.solution;
  const column = (title: string, key: 'p10' | 'p50' | 'p90' | 'mean'): Column<Figure> => ({
    title,
    cell: ({ profile, print }) => print(profile[key]),
  });
  const measured = risk.realisations > 1;
  const values = measured
    ? [column('P10', 'p10'), column('P50', 'p50'), column('P90', 'p90')]
    : [column('Estimate', 'mean')];
  return (
    <>
      {measured && <p class="section-help">{riskBasis(risk)}</p>}
      <Table
        label="Forecast"
        rows={figures(run)}
        columns={[{ title: 'Figure', text: true, cell: ({ name }) => name }, ...values]}
      />
      {!measured && <NoRisk />}
    </>
  );
}

export function RiskView({ run }: { run: Solved }) {
  const { risk } = run.solution;
  if (risk.realisations < 2)
    return (
      <div class="section">
        <NoRisk />
      </div>
    );
  const varies = ({ profile }: Figure) =>
    Math.max(...profile.values) - Math.min(...profile.values) > 1e-9 * Math.abs(profile.mean);
  const all = figures(run).filter(({ tableOnly }) => !tableOnly);
  const losses = risk.profit.values.filter((profit) => profit < 0).length;
  return (
    <>
      <Section
        title="Risk profiles"
        help={`${riskBasis(risk)} One outcome in ten falls below P10, and one in ten above P90.`}
      >
        <Key entries={RISK_KEY} />
        {all.filter(varies).map(({ name, profile, print }) => (
          <div key={name}>
            <h3>{name}</h3>
            <RiskChart
              label={`${name} in each realisation`}
              rows={[{ profile }]}
              format={print}
              tick={(value) => print(value, format.plain)}
            />
          </div>
        ))}
        <Facts
          facts={all
            .filter((figure) => !varies(figure))
            .map(({ name, profile, print }) => [name, `${print(profile.mean)} in every realisation`])}
        />
      </Section>
      <Section title="Downside">
        <Facts
          facts={[
            ['Realisations that lose money', `${losses} of ${risk.realisations}`],
            ['Lowest profit', format.money(Math.min(...risk.profit.values))],
            [
              `Mean of the worst ${format.percent(run.scenario.risk?.tail ?? 0.2)} (CVaR)`,
              format.money(risk.tail_profit),
            ],
            ['Mean profit', format.money(risk.profit.mean)],
          ]}
        />
      </Section>
    </>
  );
}
