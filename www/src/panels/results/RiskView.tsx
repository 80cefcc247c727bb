import { Key, RISK_KEY, RiskChart } from '../../charts';
import { type Solved, step } from '../../state/workspace';
import { Facts, format, Notice, Section } from '../../ui';
import { assumeUncertainty } from '../settings/Risk';
import { figuresOf, lesserFiguresOf, printMean, profileOf, type RiskFigure, ticksOf } from './figures';
import { realisationsOf, riskBasis } from './words';

export function NoRisk() {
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

export function RiskView({ run }: { run: Solved }) {
  const { solution, scenario } = run;
  const { risk } = solution;
  if (risk.realisations < 2)
    return (
      <div class="section">
        <NoRisk />
      </div>
    );
  const varies = ({ key }: RiskFigure) =>
    Math.max(...risk[key].values) - Math.min(...risk[key].values) > 1e-9 * Math.abs(risk[key].mean);
  const all = [...Object.values(figuresOf(scenario)), lesserFiguresOf(scenario).tonnes];
  const losses = risk.profit.values.filter((profit) => profit < 0).length;
  return (
    <>
      <Section
        title="Risk profiles"
        help={`${riskBasis(risk)} One outcome in ten falls below P10, and one in ten above P90.`}
      >
        <Key entries={RISK_KEY} />
        {all.filter(varies).map((figure) => (
          <div key={figure.key}>
            <h3>
              {figure.name} <span class="muted">· mean {printMean(solution, figure)}</span>
            </h3>
            <RiskChart
              label={`${figure.name} in each realisation`}
              rows={[{ profile: profileOf(solution, figure) }]}
              format={figure.print}
              tick={ticksOf(figure)}
            />
          </div>
        ))}
        <Facts
          facts={all
            .filter((figure) => !varies(figure))
            .map((figure) => [figure.name, `${printMean(solution, figure)} in every realisation`])}
        />
      </Section>
      <Section title="Downside" help={`Of the same ${realisationsOf(risk)}.`}>
        <Facts
          facts={[
            ['Realisations that lose money', `${losses} of ${risk.realisations}`],
            ['Lowest profit', format.money(Math.min(...risk.profit.values))],
            [`Mean of the worst ${format.percent(scenario.risk?.tail ?? 0.2)} (CVaR)`, format.money(risk.tail_profit)],
            ['Profit, the mean of all', format.money(risk.profit.mean)],
          ]}
        />
      </Section>
    </>
  );
}
