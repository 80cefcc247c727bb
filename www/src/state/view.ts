/** What the 3D view shows. None of it is saved. */

import { batch, computed, signal } from '@preact/signals';
import type { Design, Scenario, StopeRow } from '../core';
import type { Triple } from '../scene/blocks';
import type { StopeMeasure } from '../scene/colours';
import { type Basis, gradeUnit, result, search } from './workspace';

export type Viewpoint = 'perspective' | 'plan' | 'long' | 'cross';
export type BlockMeasure = 'mean' | 'realisation' | 'spread' | 'zone';

export interface LabelledDesign {
  design: Design;
  label: string;
  /** The design's own, which a study may have varied from its basis. */
  scenario: Scenario;
  basis: Basis;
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

/** The design on show, with the settings that gave it. Its units and caveats come from those. */
export const onShow = computed((): Omit<LabelledDesign, 'label'> | null => {
  if (guest.value) return guest.value;
  const [design, basis] = search.value?.design
    ? [search.value.design, search.value]
    : [result.value?.solution, result.value];
  return design && basis ? { design, scenario: basis.scenario, basis } : null;
});
export const shownDesign = computed(() => onShow.value?.design ?? null);
export const shownGradeUnit = computed(() => onShow.value?.scenario.grade_unit ?? gradeUnit.value);
export const selectedStope = computed(() => shownDesign.value?.stopes.find((stope) => stope === picked.value));
export const shownLevel = computed(() => shownDesign.value?.levels.find((level) => level.id === isolatedLevel.value));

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
