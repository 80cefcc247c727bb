/** The block values that the 3D view shows, fetched from the core when the view or the model changes. */

import { computed, effect, signal } from '@preact/signals';
import { type BlockField, CoreError, type DraftScenario } from '../core';
import { client } from './client';
import { tellFailure } from './messages';
import { type BlockMeasure, blockMeasure, blockRealisation } from './view';
import { model, type Model, modelInFlux, scenario } from './workspace';

interface Fetched {
  of: Model;
  measure: BlockMeasure;
  title: string;
  /** For each cell, what it is coloured by. */
  values: Float32Array;
  /** For each cell, what the grade filter applies to. NaN where there is no block. */
  grades: Float32Array;
}

/** Typing and dragging a slider fetch nothing until they pause for this long. */
const PAUSE_MILLISECONDS = 60;

const fetched = signal<Fetched | null>(null);
export const blockValues = computed(() =>
  blockMeasure.value !== 'none' && fetched.value?.of === model.value ? fetched.value : null,
);
/** Design and validation ones together, generated ones included. */
export const realisationCount = signal(1);

export function realisationName(index: number): string {
  return `${index + 1} of ${realisationCount.value}`;
}

const uncertainty = computed(() => scenario.value?.uncertainty);

async function fetchValues(
  of: Model,
  settings: DraftScenario,
  measure: BlockMeasure,
  realisation: number,
): Promise<Fetched> {
  const field: BlockField = measure === 'realisation' ? { realisation } : measure;
  const { values, realisations } = await client.blockValues(settings, field);
  const grades =
    measure === 'spread' || measure === 'zone' ? (await client.blockValues(settings, 'mean')).values : values;
  realisationCount.value = realisations;
  const titles = {
    mean: realisations > 1 ? 'Mean block grade' : 'Block grade',
    realisation: `Realisation ${realisation + 1}`,
    spread: 'Grade spread',
    zone: 'Block zone',
  };
  return { of, measure, title: titles[measure], values, grades };
}

/** Returns the function that stops it. */
export function keepFetchingBlocks(): () => void {
  return effect(() => {
    const [of, measure, realisation] = [model.value, blockMeasure.value, blockRealisation.value];
    const settings = { ...scenario.peek(), uncertainty: uncertainty.value };
    if (!of || measure === 'none' || modelInFlux.value) return undefined;
    let current = true;
    const timer = setTimeout(() => {
      fetchValues(of, settings, measure, realisation).then(
        (values) => current && (fetched.value = values),
        (error: unknown) => {
          if (!current) return;
          // A setting that is refused shows its problem in the form, and a realisation may have gone with it.
          if (error instanceof CoreError && error.kind !== 'internal') blockMeasure.value = 'mean';
          else tellFailure('The blocks could not be drawn.', error);
        },
      );
    }, PAUSE_MILLISECONDS);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  });
}
