/** How a result is put into words, the same wherever it is shown. */

import type { Risk, Solution } from '../../core';
import { isWithin } from '../../state/paths';
import { isOfSchedule } from '../../state/workspace';
import { format } from '../../ui';

export function isProven({ status }: Solution): boolean {
  return status === 'optimal' || status === 'within_gap';
}

/** Only a closed gap is called optimal. */
export function verdict({ status, gap }: Solution): string {
  switch (status) {
    case 'optimal':
      return 'Proven optimal';
    case 'within_gap':
      return `Proven within ${format.gap(gap)} of the best possible`;
    case 'time_limit':
      return `Time ran out with a gap of ${format.gap(gap)}`;
    case 'stopped':
      return `Stopped with a gap of ${format.gap(gap)}`;
  }
}

/** What a design rests on, if any of these settings was assumed. */
export function assumedInWords(paths: readonly string[]): string | undefined {
  if (paths.every(isOfSchedule)) return undefined;
  return paths.some((path) => isWithin(path, 'economics')) ? 'assumed economics' : 'assumed settings';
}

type Measured = Pick<Risk, 'realisations' | 'set'>;

/** `25 validation realisations`. */
export function realisationsOf({ realisations, set }: Measured): string {
  return format.count(realisations, `${set} realisation`);
}

/** The basis of the lead figures. Nothing for a single estimate. */
export function meansOf(risk: Measured): string {
  return risk.realisations > 1 ? `Means over the ${realisationsOf(risk)}.` : '';
}

export function riskBasis({ realisations, set, assumed_uncertainty }: Risk): string {
  const origin = assumed_uncertainty ? ' They rest on assumed uncertainty, not on drillholes.' : '';
  return set === 'validation'
    ? `Measured on ${realisationsOf({ realisations, set })} that took no part in choosing the design.${origin}`
    : `Measured on the ${realisationsOf({ realisations, set })}. They chose the design, which flatters it.${origin}`;
}
