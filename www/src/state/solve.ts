import { batch, computed, effect, signal } from '@preact/signals';
import { CoreError, type Problem, type Progress, type Scenario } from '../core';
import { client } from './client';
import { busy, messages, problemsOf, tell, tellFailure } from './messages';
import { siteFiles } from './siteFiles';
import { showEveryProblem } from './unfinished';
import { guest, outlined } from './view';
import {
  assumed,
  isOfSchedule,
  model,
  modelInFlux,
  options,
  result,
  review,
  scenario,
  search,
  step,
} from './workspace';

const FAILURE = 'The design could not be solved.';
/** A long search's chart is thinned to this many points. */
const MOST_POINTS = 400;

/** The problems that ended the last solve, if any did. */
export const failedSolve = signal<readonly Problem[] | null>(null);

export const optionProblems = computed(() => {
  const { gap, time_limit } = options.value;
  const problems: Problem[] = [];
  if (!(typeof gap === 'number' && gap >= 0 && gap <= 1))
    problems.push({ field: 'gap', line: null, message: 'give a gap from 0% to 100%' });
  if (time_limit != null && !(time_limit > 0))
    problems.push({ field: 'time_limit', line: null, message: 'give a number of seconds above 0, or none' });
  return problems;
});

export const canSolve = computed(() => model.value !== null && !modelInFlux.value && !search.value && !busy.value);

let running: { control: AbortController; ended: Promise<void> } | null = null;

/** Ends the search, if there is one. Resolves once its best layout is the result. */
export async function stop(): Promise<void> {
  running?.control.abort();
  await running?.ended;
}

function onProgress({ design, stalled_seconds: stalledSeconds, ...point }: Progress): void {
  if (!search.value) return;
  const { history, design: best } = search.value;
  const kept = history.length < MOST_POINTS ? history : history.filter((_, index) => index % 2 === 0);
  search.value = { ...search.value, history: [...kept, point], design: design ?? best, stage: undefined, stalledSeconds };
}

function onStage(words: string, seconds: number): void {
  if (search.value) search.value = { ...search.value, stage: { words, seconds }, stalledSeconds: null };
}

function fail(error: unknown): void {
  const problems = (failedSolve.value = problemsOf(error));
  if (!(error instanceof CoreError) || error.kind === 'internal') tellFailure(FAILURE, error);
  else if (error.kind === 'stopped') tell({ tone: 'info', text: 'Stopped before a layout was found.' });
  else {
    showEveryProblem();
    review.value = {
      ...review.value,
      problems: problems.filter(({ field }) => !optionProblems.value.some((problem) => problem.field === field)),
    };
    step.value = problems.every(({ field }) => isOfSchedule(field)) ? 'schedule' : 'settings';
  }
}

async function run(settings: Scenario, guessed: string[], signal: AbortSignal): Promise<void> {
  const problems = [...optionProblems.value, ...(await client.check(settings)).problems];
  if (problems.length > 0) throw new CoreError('input', problems);
  batch(() => {
    guest.value = outlined.value = null;
    messages.value = messages.value.filter(({ text }) => text !== FAILURE);
    search.value = { scenario: settings, assumed: guessed, history: [], design: null };
    if (step.value === 'model' || (step.value === 'settings' && !result.value)) step.value = 'results';
  });
  const solution = await client.solve(settings, options.value, { signal, onProgress, onStage });
  const { seconds, objective, bound, gap } = solution;
  const history = [...(search.value?.history ?? []), { seconds, objective, bound, gap }];
  batch(() => {
    result.value = { scenario: settings, solution, history, assumed: guessed };
    search.value = null;
    if (solution.stopes.length === 0) step.value = 'results';
  });
}

/** Solves the settings as they stand. If they have problems, it shows them instead, and the last result stays. */
export async function solve(): Promise<void> {
  while (running) await stop();
  if (!scenario.value || modelInFlux.value) {
    failedSolve.value = problemsOf('no model is ready');
    return;
  }
  const control = new AbortController();
  const ended = run(scenario.value, assumed.value, control.signal)
    .catch((error: unknown) => batch(() => fail(error)))
    .finally(() => (running = search.value = null));
  running = { control, ended };
  await ended;
}

/** From now on, asks the core about each change to the settings. */
export function keepReviewing(): void {
  effect(() => {
    const [settings] = [scenario.value, siteFiles.value];
    if (!model.value || !settings || modelInFlux.value) return undefined;
    let current = true;
    client.check(settings).then(
      ({ problems, warnings, break_even_grade }) => {
        // The blocks on show follow the break-even grade, and should not jump while a number is half typed.
        if (current)
          review.value = {
            problems,
            warnings,
            breakEven: problems.length > 0 ? review.value.breakEven : break_even_grade,
          };
      },
      (error: unknown) =>
        current &&
        (review.value = {
          ...review.value,
          problems: error instanceof CoreError && error.kind === 'input' ? error.problems : [],
        }),
    );
    return () => (current = false);
  });
}
