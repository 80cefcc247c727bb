/** How the ore lies, as the core measures it, and the walls that it would start that ore with. */

import { computed, effect, signal } from '@preact/signals';
import type { Suggestion } from '../core';
import { client } from './client';
import { type Model, model, modelInFlux, scenario } from './workspace';

const measured = signal<{ of: Model; suggestion: Suggestion } | null>(null);

/** Null until the open model has been measured. */
export const suggestion = computed(() => (measured.value?.of === model.value ? measured.value.suggestion : null));

/** Measures each model once, until the returned function is called. */
export function keepMeasuringOre(): () => void {
  return effect(() => {
    const of = model.value;
    if (!of || modelInFlux.value || measured.peek()?.of === of) return;
    client.suggest(scenario.peek() ?? {}).then(
      (found) => model.value === of && (measured.value = { of, suggestion: found }),
      // The measures are a help and no more, and what stands in their way shows in the forms.
      (error: unknown) => console.warn(error),
    );
  });
}
