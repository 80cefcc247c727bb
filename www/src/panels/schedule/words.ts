/** How a schedule is put into words, the same wherever it is shown. */

import type { MetalName, PriceUnit, Schedule } from '../../core';
import { labelOf } from '../../state/labels';
import { format } from '../../ui';
import { realisationsOf } from '../results/words';

/** The schedule's settings that are numbers, in the order in which they are named. */
export const NUMERIC = [
  'mining_rate',
  'development_rate',
  'sinking_rate',
  'processing_rate',
  'initial_capital',
  'fixed_cost',
  'discount_rate',
  'period',
  'horizon',
] as const;

export function years(amount: number): string {
  return `${format.plain(amount)} ${amount === 1 ? 'year' : 'years'}`;
}

export function yearlyRate(tonnes: number): string {
  return `${format.tonnes(tonnes, format.plain)} a year`;
}

/** The end of the last of `done` periods. */
export function momentInWords({ periods }: Schedule, done: number): string {
  return done === 0 ? 'At the start' : `After ${years(periods[done - 1].end)}`;
}

/** Which realisations its means and percentiles are of, as a sentence to follow another. */
export function basisOf({ realisations, risk_set }: Schedule): string {
  return realisations > 1 ? ` Means and percentiles are over the ${realisationsOf({ realisations, set: risk_set })}.` : '';
}

export function isProven({ status }: Schedule): boolean {
  return status === 'optimal' || status === 'within_gap';
}

/** Only a closed gap is called optimal. */
export function verdict({ status, gap }: Schedule): string {
  switch (status) {
    case 'optimal':
      return 'Proven the best schedule of this design';
    case 'within_gap':
    case 'stalled':
      return `Proven within ${format.gap(gap)} of the best schedule of this design`;
    case 'time_limit':
      return `Time ran out with a gap of ${format.gap(gap)}`;
    case 'stopped':
      return `Stopped with a gap of ${format.gap(gap)}`;
    case 'empty':
      return 'No schedule';
  }
}

/** The settings that were assumed, such as `mining rate and fixed cost`. Every study takes some length of period. */
export function assumedSettings({ assumed }: Schedule): string {
  const paths = NUMERIC.filter((key) => key !== 'period').map((key) => `schedule.${key}`);
  const taken = paths.filter((path) => assumed.some(({ field }) => field === path));
  return new Intl.ListFormat('en-GB').format(taken.map((path) => labelOf(path).toLowerCase()));
}

export function metalLabel({ column, price_unit }: MetalName): string {
  return column ?? format.metalTitle(price_unit);
}

/** In full, since `$1.25k` an ounce is how nobody quotes it. */
export function perUnit(cost: number, unit: PriceUnit): string {
  return `${format.moneyInFull(cost, format.number)}/${format.unit(unit)}`;
}
