/** What the user has just added is incomplete, not wrong. A problem in it waits until its field is left, or a solve. */

import { batch, computed, effect, signal } from '@preact/signals';
import type { Problem } from '../core';
import { isWithin, renumbered } from './paths';
import { model, review, step } from './workspace';

/** Each new item's path, and the fields in it that the user has been in and left. */
const items = signal<string[]>([]);
const left = signal<string[]>([]);

function isWaiting({ field }: Problem): boolean {
  const isLeft = (name: string) => isWithin(field, name) || isWithin(name, field ?? '');
  return items.value.some((item) => isWithin(field, item)) && !left.value.some(isLeft);
}

/** The problems with the settings that are shown as errors. */
export const shownProblems = computed(() => review.value.problems.filter((problem) => !isWaiting(problem)));
export const waitingProblems = computed(() => review.value.problems.filter(isWaiting));

/** Whether a problem with this setting would wait, for a form that words its own. */
export function isUnfinished(field: string): boolean {
  return isWaiting({ field, line: null, message: '' });
}

export function markAdded(item: string): void {
  batch(() => {
    items.value = [...items.value.filter((other) => other !== item), item];
    left.value = left.value.filter((name) => !isWithin(name, item));
  });
}

export function markLeft(field: string): void {
  if (items.value.some((item) => field !== item && isWithin(field, item))) left.value = [...left.value, field];
}

export function markRemoved(list: string, index: number): void {
  batch(() => {
    for (const paths of [items, left]) paths.value = renumbered(paths.value, list, index);
  });
}

export function showEveryProblem(): void {
  batch(() => ([items.value, left.value] = [[], []]));
}

// To leave the step is to leave its fields.
effect(() => {
  void [step.value, model.value];
  showEveryProblem();
});
