/** Schedules the result. The schedule is part of it, so it is stored, undone and replaced with it. */

import { batch, computed, effect, signal, untracked } from '@preact/signals';
import { CoreError, type Problem, type Progress, type Scenario, type Schedule, type Solution } from '../core';
import { client } from './client';
import { problemsOf, tell } from './messages';
import { valueAt } from './paths';
import { canSolve } from './solve';
import {
  assumed,
  isOfSchedule,
  modelInFlux,
  result,
  review,
  scenario,
  schedulesDiffer,
  search,
  setSetting,
  type Solved,
  step,
  withCurrentReport,
} from './workspace';

const MINING_RATE = 'schedule.mining_rate';
/** The core counts none of these beside a mining rate that is given. */
const COSTS = ['schedule.initial_capital', 'schedule.fixed_cost'];
export const HELD = 'Assumed earlier, and kept at this value whatever the other settings are.';

export const scheduleTab = signal<'value' | 'charts' | 'periods' | 'settings'>('value');
/** The search under way. */
export const scheduling = signal<{ solution: Solution; progress: Progress | null; stop: AbortController } | null>(null);
/** The last attempt, if it gave no schedule. One that was stopped has no problems. */
const failure = signal<{ solution: Solution; scenario: Scenario; problems: readonly Problem[] } | null>(null);

const ownFailure = computed(() => (failure.value?.solution === result.value?.solution ? failure.value : null));

/** What is wrong with the schedule's settings as they stand, or why they were refused for this design. */
export const scheduleProblems = computed((): readonly Problem[] => {
  const typed = review.value.problems.filter(({ field }) => isOfSchedule(field));
  const refused = ownFailure.value && !schedulesDiffer(ownFailure.value.scenario, scenario.value);
  return typed.length > 0 || !refused ? typed : (ownFailure.value?.problems ?? []);
});

export const canSchedule = computed(
  () => canSolve.value && !scheduling.value && !!result.value?.solution.stopes.length,
);
/** Whether the result has yet to be tried. */
export const awaitsSchedule = computed(() => canSchedule.value && !result.value?.schedule && !ownFailure.value);

/** Whether an empty field for this setting counts as nothing, instead of being suggested. */
export function countsAsNone(path: string): boolean {
  return COSTS.includes(path) && valueAt(scenario.value, MINING_RATE) != null;
}

/** To the core, a value that the page wrote into the scenario is the user's own. */
function withHeld(schedule: Schedule, settings: Scenario, marked: readonly string[]): Schedule {
  const held = marked.filter(isOfSchedule).flatMap((field) => {
    const value = valueAt(settings, field);
    return typeof value === 'number' ? [{ field, value, reason: HELD }] : [];
  });
  return { ...schedule, assumed: [...schedule.assumed, ...held] };
}

/** Takes the schedule's settings as they stand, and all others from the result. If it fails, the last schedule stays. */
export async function runSchedule(): Promise<void> {
  const [run, marked, stop] = [result.value, assumed.value, new AbortController()];
  if (!run || !canSchedule.value) return;
  const { solution } = run;
  const settings = { ...run.scenario, schedule: scenario.value?.schedule };
  const onProgress = (progress: Progress) => (scheduling.value = { solution, progress, stop });
  scheduling.value = { solution, progress: null, stop };
  try {
    const found = await client.schedule(settings, solution, {}, { signal: stop.signal, onProgress });
    if (result.value?.solution !== solution) return;
    result.value = { ...result.value, scenario: settings, schedule: withHeld(found, settings, marked) };
    failure.value = null;
  } catch (error) {
    const stopped = error instanceof CoreError && error.kind === 'stopped';
    failure.value = { solution, scenario: settings, problems: stopped ? [] : problemsOf(error) };
    if (stopped && !search.value) tell({ tone: 'info', text: 'Stopped before a schedule was found.' });
  } finally {
    scheduling.value = null;
  }
}

export function showScheduleSettings(): void {
  [step.value, scheduleTab.value] = ['schedule', 'settings'];
}

export function stopSchedule(): void {
  scheduling.value?.stop.abort();
}

/** Keeps the assumed costs when the user gives a mining rate, or the NPV would leap for want of a plant. */
export function setScheduleSetting(path: string, value: unknown): void {
  const suggested = result.value?.schedule?.assumed ?? [];
  const isFirstRate = path === MINING_RATE && value !== undefined && valueAt(scenario.value, path) == null;
  batch(() => {
    setSetting(path, value);
    for (const { field, value: cost } of isFirstRate ? suggested : []) {
      if (!COSTS.includes(field) || cost === 0 || valueAt(scenario.value, field) != null) continue;
      setSetting(field, cost);
      assumed.value = [...assumed.value, field];
    }
    if (path === MINING_RATE && value === undefined)
      for (const field of COSTS.filter((cost) => assumed.value.includes(cost))) setSetting(field, undefined);
    if (Object.keys(scenario.value?.schedule ?? {}).length === 0) setSetting('schedule', undefined);
  });
}

/** Makes a study's design the result, and the settings that gave it the user's. */
export function adopt(run: Solved): void {
  const marked = run.schedule?.assumed.map(({ field }) => field) ?? [];
  batch(() => {
    scenario.value = withCurrentReport(run.scenario);
    assumed.value = [
      ...run.assumed.filter((field) => !isOfSchedule(field)),
      ...marked.filter((field) => valueAt(run.scenario, field) != null),
    ];
    result.value = run;
  });
}

// A schedule gives way to a solve, and ends with its design.
effect(() => {
  const under = scheduling.value;
  if (under && (search.value || modelInFlux.value || result.value?.solution !== under.solution))
    untracked(stopSchedule);
});
