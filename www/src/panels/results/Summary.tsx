import { Waterfall } from '../../charts';
import type { CapacityUse, Parts, Sampling } from '../../core';
import { type Solved, step } from '../../state/workspace';
import { Facts, format, Section } from '../../ui';
import { Development } from './Development';
import { PercentileTable } from './RiskView';
import { SearchChart } from './SearchChart';

const partsOf = (metal: string): [keyof Parts, part: string, name: string][] => [
  ['stope_value', 'I', 'Stope value'],
  ['access', 'II', 'Access'],
  ['drifts', 'II', 'Drifts'],
  ['crosscuts', 'II', 'Crosscuts'],
  ['levels', 'II', 'Opening levels'],
  ['hoisting_penalty', 'III', 'Hoisting penalty'],
  ['processing_penalty', 'III', 'Processing penalty'],
  ['development_penalty', 'III', 'Development penalty'],
  ['metal_reward', 'IV', `Reward for ${metal}`],
  ['downside', ' ', 'Weight on the downside'],
];

function Capacity({
  use: { name, unit, limit, used, exceed_probability },
  measured,
}: {
  use: CapacityUse;
  measured: boolean;
}) {
  const amount = (value: number) => (unit === 't' ? format.tonnes(value) : `${format.fixed(value)} ${unit}`);
  const share = (value: number) => `${(100 * value) / Math.max(used, limit ?? 0, 1)}%`;
  const over = exceed_probability > 0 ? 'exceeded' : 'not exceeded';
  return (
    <div class="meter">
      <div class="section-head">
        <span>
          {format.capitalised(name)} <strong>{amount(used)}</strong>
          {limit != null && ` of ${amount(limit)}`}
        </span>
        <span class="muted">
          {limit == null ? 'no limit' : measured ? `${format.percent(exceed_probability)} chance of exceeding` : over}
        </span>
      </div>
      {limit != null && (
        <div class="meter-bar">
          <i class={used > limit ? 'over' : ''} style={{ width: share(used) }} />
          <b style={{ left: share(limit) }} />
        </div>
      )}
    </div>
  );
}

function SampledAndExact({ objective, sampling }: { objective: number; sampling: Sampling }) {
  const { exact_objective, difference } = sampling;
  const share = format.percent(Math.abs(difference), 2);
  return (
    <Section
      title="Sampled and exact value"
      help="The search samples the rock, so the objective and the bound are about those samples. Every other figure comes from the exact solids."
    >
      <Facts
        facts={[
          ['Objective, sampled', `$${format.fixed(objective)}`],
          ['Objective, exact', `$${format.fixed(exact_objective)}`],
          [`Sampling ${difference < 0 ? 'understates' : 'overstates'} by`, `${share} of revenue`],
        ]}
      />
    </Section>
  );
}

export function Summary({ run }: { run: Solved }) {
  const { solution, history } = run;
  const { sampling } = solution;
  const terms = partsOf(format.metalName(run.scenario.economics.price_unit))
    .map(([key, note, name]) => ({ name, note, value: solution.parts[key] }))
    .filter(({ value }) => value !== 0);
  return (
    <>
      <Section title="Forecast">
        <PercentileTable run={run} />
        <p class="field-help">
          Profit is undiscounted, and before the plant and fixed costs.{' '}
          <button type="button" class="link" onClick={() => (step.value = 'schedule')}>
            See its schedule and NPV
          </button>
        </p>
      </Section>
      <Section
        title="Objective by part"
        help="What was optimised, on the design realisations. Penalties and rewards steer it and are not cash."
      >
        <Waterfall label="Objective by part" terms={terms} total="Objective" format={format.money} />
      </Section>
      <Development solution={solution} />
      <Section title="Capacity use">
        {solution.capacities.map((use) => (
          <Capacity key={use.name} use={use} measured={solution.risk.realisations > 1} />
        ))}
      </Section>
      <Section title="Proof" help="No layout of the stopes that were searched has an objective above the bound.">
        {history.length > 1 && <SearchChart history={history} />}
        <Facts
          facts={[
            ['Objective', `$${format.fixed(solution.objective)}`],
            ['Bound', `$${format.fixed(solution.bound)}`],
            ['Gap', format.gap(solution.gap)],
            [sampling ? 'Candidate panels' : 'Candidate stopes', format.fixed(solution.candidates)],
            ['Time', format.seconds(solution.seconds)],
          ]}
        />
      </Section>
      {sampling && <SampledAndExact objective={solution.objective} sampling={sampling} />}
    </>
  );
}
