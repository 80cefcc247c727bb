/** The moment of a schedule at which the mine is drawn. It is not saved. */

import { computed, effect, signal } from '@preact/signals';
import { cutKind, guest } from './view';
import { result, search, step } from './workspace';

/** A whole life plays in about this long, with a period on show for no less and no more than these. */
const PLAY_MILLISECONDS = 12_000;
const [SHORTEST_MILLISECONDS, LONGEST_MILLISECONDS] = [40, 500];

/** The schedule that the slider goes through: that of a study's design on show, or the result's at its own step. */
export const timedSchedule = computed(() => {
  const own = step.value === 'schedule' && !search.value ? result.value?.schedule : undefined;
  const schedule = guest.value ? guest.value.schedule : own;
  return schedule?.periods.length && !cutKind.value ? schedule : null;
});

/** How many periods have passed. Null is the finished mine. */
export const periodsDone = signal<number | null>(null);
export const playing = signal(false);

/** Stops playing. */
export function goToPeriod(done: number | null): void {
  playing.value = false;
  periodsDone.value = done;
}

/** From the start, unless it was paused on the way. */
export function play(): void {
  const life = timedSchedule.value?.periods.length ?? 0;
  if ((periodsDone.value ?? life) >= life) periodsDone.value = 0;
  playing.value = true;
}

timedSchedule.subscribe(() => goToPeriod(null));

effect(() => {
  const life = timedSchedule.value?.periods.length ?? 0;
  if (!playing.value) return undefined;
  const advance = () => {
    const next = (periodsDone.value ?? life) + 1;
    if (next > life) goToPeriod(null);
    else periodsDone.value = next;
  };
  const pause = Math.min(Math.max(PLAY_MILLISECONDS / life, SHORTEST_MILLISECONDS), LONGEST_MILLISECONDS);
  const timer = setInterval(advance, pause);
  return () => clearInterval(timer);
});
