/** What is proven of a result. The objective appears only here, with the steps from it to the profit. */

import { Waterfall } from '../../charts';
import type { Parts, Sampling, Solution } from '../../core';
import type { Solved } from '../../state/workspace';
import { Disclosure, Facts, format, Section } from '../../ui';
import { costInWords } from '../choices/cost';
import { SearchChart } from './SearchChart';
import { realisationsOf } from './words';

type Term = [key: keyof Parts, part: string, name: string];

const CASH: Term[] = [
  ['stope_value', 'I', 'Stope value'],
  ['access', 'II', 'Access'],
  ['drifts', 'II', 'Drifts'],
  ['crosscuts', 'II', 'Crosscuts'],
  ['levels', 'II', 'Opening levels'],
];

const notCash = (metal: string): Term[] => [
  ['hoisting_penalty', 'III', 'Hoisting penalty'],
  ['processing_penalty', 'III', 'Processing penalty'],
  ['development_penalty', 'III', 'Development penalty'],
  ['metal_reward', 'IV', `Reward for ${metal}`],
  ['downside', ' ', 'Weight on the downside'],
];

function bridge({ objective, parts, risk, sampling }: Solution): string {
  const cash = CASH.reduce((sum, [key]) => sum + parts[key], 0);
  const [whole, profit] = [objective, risk.profit.mean].map((value) => format.money(value));
  const isAllCash = notCash('').every(([key]) => parts[key] === 0);
  const origins = [sampling && 'in samples of the rock', risk.set === 'validation' && 'on the design realisations'];
  const bases = [sampling && 'from the exact solids', risk.set === 'validation' && `on the ${realisationsOf(risk)}`];
  const [origin, basis] = [origins, bases].map((words) => words.filter(Boolean).join(' '));
  const steering = `${format.money(Math.abs(objective - cash))} of ${objective > cash ? 'net rewards' : 'net penalties'}`;
  const start = isAllCash
    ? `The objective of ${whole} is all cash`
    : `The objective of ${whole} counts ${steering}, which are not cash. Without them it is ${format.money(cash)}`;
  if (!origin) return `${start}, and that is the profit.`;
  return `${start}: what the design earns ${origin}. Measured ${basis}, that is the profit of ${profit}.`;
}

function SampledAndExact({ objective, sampling }: { objective: number; sampling: Sampling }) {
  const { exact_objective, difference } = sampling;
  const share = format.percent(Math.abs(difference), 2);
  return (
    <>
      <h3>Sampled and exact value</h3>
      <p class="field-help">
        The search samples the rock, so the objective and the bound are about those samples. Every other figure comes
        from the exact solids.
      </p>
      <Facts
        facts={[
          ['Objective, sampled', format.moneyInFull(objective)],
          ['Objective, exact', format.moneyInFull(exact_objective)],
          [`Sampling ${difference < 0 ? 'understates' : 'overstates'} by`, `${share} of revenue`],
        ]}
      />
    </>
  );
}

export function Proof({ run }: { run: Solved }) {
  const { solution, history, scenario } = run;
  const { sampling, objective } = solution;
  const terms = [...CASH, ...notCash(format.metalName(scenario.economics.price_unit))]
    .map(([key, note, name]) => ({ name, note, value: solution.parts[key] }))
    .filter(({ value }) => value !== 0);
  const choices = costInWords(run)?.objectives;
  return (
    <Section title="Proof" help="The gap is the most by which any layout of the stopes searched could score higher.">
      <Facts
        facts={[
          ['Gap', format.gap(solution.gap)],
          [sampling ? 'Candidate panels' : 'Candidate stopes', format.fixed(solution.candidates)],
          ['Time', format.seconds(solution.seconds)],
        ]}
      />
      <Disclosure title="Details of the proof" summary="Objective and bound">
        <p class="field-help">
          The search scores a layout by its objective, on the design realisations. None scores above the bound.
        </p>
        <Facts
          facts={[
            ['Objective', format.moneyInFull(objective)],
            ['Bound', format.moneyInFull(solution.bound)],
          ]}
        />
        {history.length > 1 && <SearchChart history={history} />}
        <h3>Objective by part</h3>
        <Waterfall label="Objective by part" terms={terms} total="Objective" format={format.money} />
        <p id="bridge">{bridge(solution)}</p>
        {choices && <p>{choices}</p>}
        {sampling && <SampledAndExact objective={objective} sampling={sampling} />}
      </Disclosure>
    </Section>
  );
}
