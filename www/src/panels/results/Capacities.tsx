/** How much of each capacity a design uses, and by how much it goes over. */

import type { CapacityUse, Risk, Solution } from '../../core';
import { format, Section } from '../../ui';
import { meansOf, realisationsOf } from './words';

/** The use in each realisation. Development is the same in all. */
function usesOf({ name, used }: CapacityUse, risk: Risk): number[] {
  return { hoisting: risk.tonnes.values, processing: risk.ore.values }[name] ?? [used];
}

/** An excess has its own digits, because it may be lost in the rounding of the use and the limit. */
function excessInWords(use: CapacityUse, limit: number, risk: Risk): string {
  const amount = (value: number) => (use.unit === 't' ? format.tonnes(value) : `${format.number(value)} ${use.unit}`);
  if (use.exceed_probability === 0)
    return risk.realisations > 1 ? `Not exceeded in any of the ${realisationsOf(risk)}.` : 'Not exceeded.';
  const uses = usesOf(use, risk).toSorted((a, b) => b - a);
  const excesses = uses.slice(0, Math.round(use.exceed_probability * uses.length)).map((used) => used - limit);
  const [most, least] = [excesses[0], excesses[excesses.length - 1]].map(amount);
  const share = limit > 0 ? ` (${format.plain(Number(((100 * excesses[0]) / limit).toPrecision(2)))}%)` : '';
  const size = `${least === most ? most : `${least} to ${most}`}${least === most ? share : ''}`;
  if (risk.realisations === 1) return `Exceeded by ${size}.`;
  const often = use.exceed_probability === 1 ? 'all' : `${excesses.length} of the`;
  return `Exceeded by ${size} in ${often} ${realisationsOf(risk)}.`;
}

function Capacity({ use, risk }: { use: CapacityUse; risk: Risk }) {
  const { name, unit, limit, used, exceed_probability } = use;
  const amount = (value: number) => (unit === 't' ? format.tonnes(value) : `${format.fixed(value)} ${unit}`);
  const share = (value: number) => `${(100 * value) / Math.max(used, limit ?? 0, 1)}%`;
  return (
    <div class="meter" role="group" aria-label={`Use of ${name}`}>
      <div class="section-head">
        <span>
          {format.capitalised(name)} <strong>{amount(used)}</strong>
          {limit != null && ` of ${amount(limit)}`}
        </span>
        {limit == null && <span class="muted">no limit</span>}
      </div>
      {limit != null && (
        <>
          <div class="meter-bar">
            <i class={used > limit && exceed_probability > 0 ? 'over' : ''} style={{ width: share(used) }} />
            <b style={{ left: share(limit) }} />
          </div>
          <span class={exceed_probability > 0 ? '' : 'muted'}>{excessInWords(use, limit, risk)}</span>
        </>
      )}
    </div>
  );
}

export function Capacities({ solution: { capacities, risk } }: { solution: Solution }) {
  return (
    <Section title="Capacity use" help={meansOf(risk)}>
      {capacities.map((use) => (
        <Capacity key={use.name} use={use} risk={risk} />
      ))}
      {capacities.some((use) => use.exceed_probability > 0) && (
        <p class="field-help">
          A capacity may be exceeded at a penalty. The profit counts the excess as mined and treated, and leaves the
          penalty out.
        </p>
      )}
    </Section>
  );
}
