/** What the 3D view shows. None of it is saved. */

import { batch, computed, signal } from '@preact/signals';
import type { Design, StopeRow } from '../core';
import type { Triple } from '../scene/blocks';
import type { StopeMeasure } from '../scene/colours';
import { result, search } from './workspace';

export type Viewpoint = 'perspective' | 'plan' | 'long' | 'cross';
export type BlockMeasure = 'mean' | 'realisation' | 'spread' | 'zone';

export interface LabelledDesign {
  design: Design;
  label: string;
}

/** A new object each time, so that choosing the same view again fits it again. Null once the user turns it. */
export const viewpoint = signal<{ name: Viewpoint } | null>({ name: 'perspective' });
export const stopeMeasure = signal<StopeMeasure>('grade');
export const isolatedLevel = signal<number | null>(null);
const picked = signal<StopeRow | null>(null);

export const blockMeasure = signal<BlockMeasure | 'none'>('mean');
/** Counted from zero, over the design realisations and then the validation ones. */
export const blockRealisation = signal(0);
/** Blocks below this grade are hidden. Null follows the break-even grade. */
export const gradeFilter = signal<number | null>(null);
/** Null is solid alone, and faint around a design. */
export const blockOpacity = signal<number | null>(null);
/** The section planes, in cells along the grid's axes. */
export const section = signal<{ low: Triple; high: Triple } | null>(null);

/** A design that is shown in place of the result. */
export const guest = signal<LabelledDesign | null>(null);
export const outlined = signal<LabelledDesign | null>(null);

export const shownDesign = computed(
  () => guest.value?.design ?? search.value?.design ?? result.value?.solution ?? null,
);
export const selectedStope = computed(() => shownDesign.value?.stopes.find((stope) => stope === picked.value));
export const shownLevel = computed(() => shownDesign.value?.levels.find((level) => level.id === isolatedLevel.value));

/** Shows any design in 3D under a label, in place of the result. Null goes back to the result. */
export function showDesign(design: Design | null, label = ''): void {
  guest.value = design && { design, label };
}

/** Draws a second design as outlines over the one on show. Null removes them. */
export function outlineDesign(design: Design | null, label = ''): void {
  outlined.value = design && { design, label };
}

export function selectStope(stope: StopeRow | undefined): void {
  batch(() => {
    picked.value = stope ?? null;
    if (stope && shownLevel.value) isolatedLevel.value = stope.level;
  });
}

/** For a new model, on which the old view's settings mean nothing. */
export function resetView(): void {
  batch(() => {
    for (const setting of [isolatedLevel, picked, gradeFilter, blockOpacity, section, guest, outlined])
      setting.value = null;
    viewpoint.value = { name: 'perspective' };
    blockMeasure.value = 'mean';
    blockRealisation.value = 0;
  });
}
