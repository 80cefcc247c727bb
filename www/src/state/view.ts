/** What the 3D view and the cuts show. None of it is saved. */

import { batch, computed, signal } from '@preact/signals';
import type { Box2, Vector3 } from 'three';
import type { Design, Scenario, Schedule, StopeRow } from '../core';
import type { Triple } from '../scene/blocks';
import type { StopeMeasure } from '../scene/colours';
import type { CutKind } from '../scene/sight';
import { type Basis, gradeUnit, result, search } from './workspace';

export type Viewpoint = 'perspective' | 'above' | 'across' | 'along';
export type BlockMeasure = 'mean' | 'realisation' | 'spread' | 'zone';

export interface LabelledDesign {
  design: Design;
  label: string;
  /** The design's own, which a study may have varied from its basis. */
  scenario: Scenario;
  basis: Basis;
  schedule?: Schedule | null;
}

/** A new object each time, so that choosing the same view again fits it again. Null once the user turns it. */
export const viewpoint = signal<{ name: Viewpoint } | null>({ name: 'perspective' });
export const CUT_NAMES: Record<CutKind, string> = { plan: 'Plan', cross: 'Cross section', long: 'Long section' };
/** The plan or section that is shown in place of the 3D view. */
export const cutKind = signal<CutKind | null>(null);
/** Where the user has taken each: its depth, and what is in view. */
export const cutPlaces = signal<Partial<Record<CutKind, { depth?: number; wanted?: Box2 }>>>({});
/** A stope that the open cut is to go to. A new object each time. */
export const sought = signal<{ stope: StopeRow } | null>(null);

/** What is being placed in the 3D view, in the user's coordinates. A box runs through the model on `axis`. */
export type Tool = { at: Vector3 } & (
  { kind: 'access'; index: number } | { kind: 'box'; axis: number; from?: Vector3 }
);
export const tool = signal<Tool | null>(null);

export const stopeMeasure = signal<StopeMeasure>('grade');
export const isolatedLevel = signal<number | null>(null);
const picked = signal<StopeRow | null>(null);

export const blockMeasure = signal<BlockMeasure | 'none'>('mean');
/** Whether a model that has sub-cells is drawn by those, and not by the blocks that were made of them. */
export const showsSubCells = signal(true);
/** Counted from zero, over the design realisations and then the validation ones. */
export const blockRealisation = signal(0);
/** Blocks below this grade are hidden. Null follows the break-even grade. */
export const gradeFilter = signal<number | null>(null);
/** Null is solid alone, and faint around a design. */
export const blockOpacity = signal<number | null>(null);
/** The section planes, in the steps of `MineAxes.toSlices`. */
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
  const schedule = search.value?.design ? null : result.value?.schedule;
  return design && basis ? { design, scenario: basis.scenario, basis, schedule } : null;
});
export const shownDesign = computed(() => onShow.value?.design ?? null);
/** Only a design with a schedule has years to be coloured by. */
export const shownMeasure = computed(() =>
  stopeMeasure.value === 'year' && !onShow.value?.schedule ? 'grade' : stopeMeasure.value,
);
export const shownGradeUnit = computed(() => onShow.value?.scenario.grade_unit ?? gradeUnit.value);
export const selectedStope = computed(() => shownDesign.value?.stopes.find((stope) => stope === picked.value));
export const shownLevel = computed(() => shownDesign.value?.levels.find((level) => level.id === isolatedLevel.value));

export function selectStope(stope: StopeRow | undefined): void {
  batch(() => {
    picked.value = stope ?? null;
    if (stope && shownLevel.value) isolatedLevel.value = stope.level;
  });
}

/** Selects a stope from outside the view, which then shows where it is. */
export function seekStope(stope: StopeRow | undefined): void {
  selectStope(stope);
  sought.value = stope ? { stope } : null;
}

/** For a new model, on which the old view's settings mean nothing. */
export function resetView(): void {
  batch(() => {
    for (const setting of [isolatedLevel, picked, gradeFilter, blockOpacity, section, guest, outlined, sought, cutKind])
      setting.value = null;
    tool.value = null;
    viewpoint.value = { name: 'perspective' };
    cutPlaces.value = {};
    showsSubCells.value = true;
    blockMeasure.value = 'mean';
    blockRealisation.value = 0;
  });
}
