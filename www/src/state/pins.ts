/** Runs that the user keeps, to set side by side. */

import type { Scenario, Solution } from '../core';
import { designsDiffer, pinned } from './workspace';

export function isPinned(scenario: Scenario, { objective, stopes }: Solution): boolean {
  return pinned.value.some(
    (run) =>
      run.result.objective === objective &&
      run.result.stopes.length === stopes.length &&
      !designsDiffer(run.scenario, scenario),
  );
}

/** Under `name`, with a number after it if that is taken. */
export function pin(name: string, scenario: Scenario, result: Solution, assumed: string[]): void {
  const taken = new Set(pinned.value.map((run) => run.name));
  let free = name;
  for (let copy = 2; taken.has(free); copy++) free = `${name} (${copy})`;
  pinned.value = [...pinned.value, { name: free, scenario, result, assumed }];
}
