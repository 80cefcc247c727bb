/** The block values that the view shows, fetched from the core when the view or the model changes. */

import { computed, effect, signal } from '@preact/signals';
import { type BlockField, CoreError, type DraftScenario } from '../core';
import { gradeName, gradeTitle } from '../ui/format';
import { client } from './client';
import { tellFailure } from './messages';
import { type BlockMeasure, blockMeasure, blockRealisation, showsSubCells } from './view';
import { gradeUnit, model, type Model, modelInFlux, scenario } from './workspace';

/** The cells that are drawn: a file's own sub-cells, or else every cell of the grid. */
export interface CellLayout {
  of: Model;
  /** Each sub-cell's lowest and highest corner, in cells along the grid's axes. Null if blocks are drawn. */
  boxes: Float32Array | null;
  /** Each one's mean grade. NaN where there is no block. */
  means: Float32Array;
  /** Whether the file has sub-cells, drawn or not. */
  subCelled: boolean;
}

interface Fetched {
  layout: CellLayout;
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
export const cellLayout = computed(() => (fetched.value?.layout.of === model.value ? fetched.value.layout : null));
export const blockValues = computed(() => (blockMeasure.value !== 'none' && cellLayout.value ? fetched.value : null));
/** Design and validation ones together, generated ones included. */
export const realisationCount = signal(1);

export function realisationName(index: number): string {
  return `${index + 1} of ${realisationCount.value}`;
}

const uncertainty = computed(() => scenario.value?.uncertainty);

async function fetchLayout(of: Model, settings: DraftScenario, subCells: boolean): Promise<CellLayout> {
  const kept = cellLayout.peek();
  if (kept?.of === of && (!kept.subCelled || subCells === (kept.boxes !== null))) return kept;
  const [boxes, { values }] = await Promise.all([
    client.subCellBoxes(settings),
    client.blockValues(settings, 'mean', undefined, subCells),
  ]);
  return { of, boxes: subCells ? boxes : null, means: values, subCelled: boxes !== null };
}

async function fetchValues(
  layout: CellLayout,
  settings: DraftScenario,
  measure: BlockMeasure,
  realisation: number,
): Promise<Fetched> {
  const field: BlockField = measure === 'realisation' ? { realisation } : measure;
  const { values, realisations } = await client.blockValues(settings, field, undefined, layout.boxes !== null);
  const grades = measure === 'realisation' ? values : layout.means;
  realisationCount.value = realisations;
  const grade = gradeName(gradeUnit.peek());
  const titles = {
    mean: realisations > 1 ? `Mean block ${grade}` : `Block ${grade}`,
    realisation: `Realisation ${realisation + 1}`,
    spread: `${gradeTitle(gradeUnit.peek())} spread`,
    zone: 'Block zone',
  };
  return { layout, measure, title: titles[measure], values, grades };
}

/** Returns the function that stops it. */
export function keepFetchingBlocks(): () => void {
  return effect(() => {
    const [of, measure, realisation] = [model.value, blockMeasure.value, blockRealisation.value];
    const settings = { ...scenario.peek(), uncertainty: uncertainty.value };
    const subCells = showsSubCells.value;
    if (!of || measure === 'none' || modelInFlux.value) return undefined;
    let current = true;
    const timer = setTimeout(() => {
      fetchLayout(of, settings, subCells)
        .then((layout) => fetchValues(layout, settings, measure, realisation))
        .then(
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
