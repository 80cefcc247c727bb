/** Takes the user to a setting's field, wherever it is. */

import { effect, untracked } from '@preact/signals';
import { isWithin } from '../state/paths';
import { showScheduleSettings } from '../state/schedule';
import { failedSolve } from '../state/solve';
import { importing, isOfSchedule, READING, step } from '../state/workspace';
import { revealAgain } from '../ui';

/** A step is drawn, and then each fold around the field opens, in a few frames each. */
const MOST_FRAMES = 30;

function fieldOf(path: string): HTMLElement | undefined {
  const inputs = [...document.querySelectorAll<HTMLInputElement>('.panel [name]')];
  const related = inputs.filter(({ name }) => isWithin(path, name) || isWithin(name, path));
  return related.find(({ name }) => name === path) ?? related.at(0);
}

export function seekSetting(path: string): void {
  if (isOfSchedule(path)) showScheduleSettings();
  else if (!fieldOf(path) && !importing.value)
    step.value = READING.some((part) => isWithin(path, part)) ? 'model' : 'settings';
  revealAgain();
  const look = (frames: number) => {
    const field = fieldOf(path);
    field?.focus({ preventScroll: true });
    if (field && field === document.activeElement) field.scrollIntoView({ block: 'center' });
    else if (frames > 0) requestAnimationFrame(() => look(frames - 1));
  };
  look(MOST_FRAMES);
}

/** From now on, a solve that is refused goes to its first problem. Returns the function that stops it. */
export function keepSeekingProblems(): () => void {
  const earlier = failedSolve.peek();
  return effect(() => {
    const field = failedSolve.value === earlier ? null : failedSolve.value?.find((problem) => problem.field)?.field;
    // A course page's own request must not take the focus from it.
    if (field && document.hasFocus()) untracked(() => seekSetting(field));
  });
}
