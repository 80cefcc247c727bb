/** What a schedule is worth, how that follows from the design's profit, and what is proven. */

import { RiskChart, Waterfall } from '../../charts';
import type { Schedule, Spread } from '../../core';
import { Disclosure, Facts, format, Section, Stat } from '../../ui';
import { meansOf } from '../results/words';
import { perUnit, years } from './words';

const range = ({ p10, p90 }: Spread) => `P10–P90 ${format.money(p10)} to ${format.money(p90)}`;

export function KeyFigures({ schedule }: { schedule: Schedule }) {
  const { npv, irr, why_no_irr, payback, peak_funding, unit_cost, realisations, settings } = schedule;
  const measured = realisations > 1;
  const losses = Math.round(schedule.loss_probability * realisations);
  return (
    <>
      <dl class="stats schedule-stats">
        <Stat
          label={`NPV at ${format.plain(100 * settings.discount_rate)}%`}
          value={format.money(npv.mean)}
          note={measured ? 'mean, before tax' : 'before tax'}
        />
        <Stat
          label="IRR"
          value={irr == null ? 'None' : format.percent(irr, irr < 1 ? 1 : 0)}
          note={irr == null ? 'see below' : measured ? 'of the mean cash flow' : 'before tax'}
        />
        <Stat
          label="Chance of NPV < 0"
          value={measured ? format.percent(schedule.loss_probability) : '–'}
          note={measured ? `${losses} of ${realisations} ${schedule.risk_set} realisations` : 'no risk measured'}
        />
        <Stat label="Payback" value={payback == null ? 'Never' : years(payback)} note="undiscounted" />
        <Stat
          label="Peak funding"
          value={format.money(peak_funding.mean)}
          note={
            peak_funding.p90 > peak_funding.mean ? `mean; P90 ${format.money(peak_funding.p90)}` : 'with the capital'
          }
        />
        <Stat label="Life" value={years(schedule.life)} note="with development" />
        {unit_cost && (
          <>
            <Stat
              label="Operating cost"
              value={perUnit(unit_cost.operating, unit_cost.unit)}
              note={schedule.metals.length > 1 ? 'less by-products' : 'of metal recovered'}
            />
            <Stat label="All-in cost" value={perUnit(unit_cost.all_in, unit_cost.unit)} note="with all capital" />
          </>
        )}
      </dl>
      {why_no_irr && <p class="field-help">There is no IRR. {why_no_irr}</p>}
      {measured && (
        <div>
          <h3>NPV in each realisation</h3>
          <RiskChart
            label={`NPV in each realisation: P50 ${format.money(npv.p50)}, ${range(npv)}`}
            rows={[{ profile: npv }]}
            format={format.money}
            tick={(value) => format.money(value, format.plain)}
            limit={{ at: 0, label: 'Loss' }}
          />
        </div>
      )}
    </>
  );
}

export function Reconciliation({ schedule }: { schedule: Schedule }) {
  const { reconciliation, realisations, risk_set: set } = schedule;
  const terms = [
    { name: 'Profit', value: reconciliation.design_profit },
    { name: 'Fixed cost', value: reconciliation.fixed_cost },
    { name: 'Initial capital', value: reconciliation.initial_capital },
    { name: 'Discounting', value: reconciliation.discounting },
  ];
  const help = `Before discounting, the net cash is ${format.money(reconciliation.net_cash)}.`;
  return (
    <Section title="From profit to NPV" help={`${meansOf({ realisations, set })} ${help}`}>
      <Waterfall label="From profit to NPV" terms={terms} total="NPV" format={format.money} />
    </Section>
  );
}

export function Proof({ schedule }: { schedule: Schedule }) {
  const charge = schedule.discounted_processing_charge.mean;
  return (
    <Section title="Proof" help={schedule.scope}>
      <Facts
        facts={[
          ['Gap', format.gap(schedule.gap)],
          ['Time', format.seconds(schedule.schedule_seconds)],
        ]}
      />
      <Disclosure title="Details of the proof" summary="Objective and bound">
        <p class="field-help">
          The objective is the present value on the design realisations, before the initial capital and after any
          processing charge. The NPV takes off the capital and not the charge
          {schedule.risk_set === 'validation' && ', and is measured on the validation realisations'}.
        </p>
        <Facts
          facts={[
            ['Objective', format.moneyInFull(schedule.objective)],
            ['Bound', format.moneyInFull(schedule.bound)],
            ...(charge > 0 ? [['Processing charge, not cash', format.moneyInFull(charge)] as const] : []),
          ]}
        />
      </Disclosure>
    </Section>
  );
}
