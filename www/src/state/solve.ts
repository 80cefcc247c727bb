import { batch, computed, effect, signal } from '@preact/signals';
import { CoreError, type Problem, type Progress } from '../core';
import { client } from './client';
import { busy, messages, problemsOf, tell, tellFailure } from './messages';
import { outlineDesign, showDesign } from './view';
import { assumed, importing, model, options, result, review, scenario, search, step } from './workspace';

const FAILURE = 'The design could not be solved.';

/** The problems that ended the last solve, if any did. */
export const failedSolve = signal<readonly Problem[] | null>(null);

export const optionProblems = computed(() => {
  const { gap, time_limit } = options.value;
  const problems: Problem[] = [];
  if (!(typeof gap === 'number' && gap >= 0 && gap <= 1)) problems.push({ field: 'gap', line: null, message: 'give a gap from 0% to 100%' });
  if (time_limit != null && !(time_limit > 0)) problems.push({ field: 'time_limit', line: null, message: 'give a number of seconds above 0, or none' });
  return problems;
});

export const canSolve = computed(() => model.value !== null && !importing.value && !search.value && !busy.value);

let running: { stop: AbortController; abandoned: boolean } | null = null;

/** Ends the search, and keeps its best layout. */
export function stop(): void {
  running?.stop.abort();
}

/** Ends the search, whose model is about to go. */
export function abandonSearch(): void {
  if (running) running.abandoned = true;
  stop();
  search.value = null;
}

function onProgress({ design, ...point }: Progress): void {
  const { history = [], design: best = null } = search.value ?? {};
  search.value = { history: [...history, point], design: design ?? best };
}

function fail(error: unknown): void {
  const problems = (failedSolve.value = problemsOf(error));
  if (!(error instanceof CoreError) || error.kind === 'internal') tellFailure(FAILURE, error);
  else if (error.kind === 'stopped') tell({ tone: 'info', text: 'Stopped before a layout was found.' });
  else {
    review.value = { ...review.value, problems: problems.filter(({ field }) => !optionProblems.value.some((problem) => problem.field === field)) };
    step.value = 'settings';
  }
}

/** Solves the settings as they stand. If they have problems, it shows them instead, and the last result stays. */
export async function solve(): Promise<void> {
  const [settings, guessed] = [scenario.value, assumed.value];
  if (!settings || importing.value) return;
  abandonSearch();
  const mine = (running = { stop: new AbortController(), abandoned: false as boolean });
  try {
    const problems = [...optionProblems.value, ...(await client.check(settings)).problems];
    if (problems.length > 0) throw new CoreError('input', problems);
    if (mine.abandoned) return;
    batch(() => {
      showDesign(null);
      outlineDesign(null);
      failedSolve.value = null;
      messages.value = messages.value.filter(({ text }) => text !== FAILURE);
      search.value = { history: [], design: null };
      if (step.value === 'model' || (step.value === 'settings' && !result.value)) step.value = 'results';
    });
    const solution = await client.solve(settings, options.value, { signal: mine.stop.signal, onProgress: (progress) => mine.abandoned || onProgress(progress) });
    if (mine.abandoned) return;
    const { seconds, objective, bound, gap } = solution;
    const history = [...(search.value?.history ?? []), { seconds, objective, bound, gap }];
    batch(() => {
      result.value = { scenario: settings, solution, history, assumed: guessed };
      search.value = null;
      if (solution.stopes.length === 0) step.value = 'results';
    });
  } catch (error) {
    if (mine.abandoned) return;
    search.value = null;
    fail(error);
  }
}

/** From now on, asks the core about each change to the settings. */
export function keepReviewing(): void {
  effect(() => {
    const settings = scenario.value;
    if (!model.value || !settings) return undefined;
    let current = true;
    client.check(settings).then(
      ({ problems, warnings, break_even_grade }) => current && (review.value = { problems, warnings, breakEven: break_even_grade ?? null }),
      (error: unknown) => current && (review.value = { ...review.value, problems: error instanceof CoreError && error.kind === 'input' ? error.problems : [] }),
    );
    return () => (current = false);
  });
}
