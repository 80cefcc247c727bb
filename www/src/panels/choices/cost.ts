/** What the planner's choices cost, in words. */

import type { ChoicesCost } from '../../core';
import { isTree } from '../../state/paths';
import type { Solved } from '../../state/workspace';
import { format } from '../../ui';

/** Bounds that differ by less than this share of the objective differ by rounding alone. */
const ROUNDING = 1e-8;
/** As many as `format.money` prints. */
const DIGITS = 3;

/** A range's ends are rounded outwards, so that it claims no more than is proven. */
function outwards(value: number, round: (value: number) => number): string {
  const step = 10 ** (Math.floor(Math.log10(value)) + 1 - DIGITS);
  return format.money(value > 0 ? step * round(Number((value / step).toFixed(6))) : 0);
}

function amount({ cost, least_cost, most_cost, free_objective }: ChoicesCost): [words: string, isRange: boolean] {
  const noise = ROUNDING * Math.abs(free_objective);
  if (most_cost <= noise) return ['nothing', false];
  if (most_cost - least_cost <= noise) return [format.money(cost), false];
  const [least, most] = [outwards(least_cost, Math.floor), outwards(most_cost, Math.ceil)];
  return [least_cost <= noise ? `at most ${most}` : `between ${least} and ${most}`, true];
}

interface CostInWords {
  verdict: string;
  detail: string;
  /** For the proof's details. */
  objectives?: string;
}

/** Null for a result whose settings had no choices. */
export function costInWords({ scenario, solution }: Solved): CostInWords | null {
  const { choices, objective } = solution;
  if (!choices) {
    const lists = isTree(scenario.choices) ? Object.values(scenario.choices) : [];
    if (!lists.some((list) => Array.isArray(list) && list.length > 0)) return null;
    return {
      verdict: 'What your choices cost is not known.',
      detail: 'The search ended before it had solved the mine without them.',
    };
  }
  const [words, isRange] = amount(choices);
  const [held, free] = [objective, choices.free_objective].map((value) => format.money(value));
  return {
    verdict: `Your choices cost ${words} against the free optimum.`,
    detail: `That is in the objective, which the proof's details explain.${isRange ? ' A smaller gap narrows the range.' : ''}`,
    objectives: `The objective is ${held} with your choices and ${free} without${isRange ? ', in the best layouts found' : ''}.`,
  };
}
