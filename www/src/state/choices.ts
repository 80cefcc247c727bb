/** The planner's choices, which are settings like any other, and what changes them. */

import { computed } from '@preact/signals';
import type { BoxedArea, ChosenLevel, ChosenStope } from '../core';
import { type Shape, stopeCorners } from '../scene/hexahedron';
import { isTree, isWithin, valueAt, withValue } from './paths';
import { markRemoved, shownProblems } from './unfinished';
import { scenario, setSetting } from './workspace';

interface Entries {
  locked_stopes: ChosenStope;
  banned_stopes: ChosenStope;
  forced_levels: ChosenLevel;
  forbidden_levels: ChosenLevel;
  boxes: BoxedArea;
}
export type ChoiceList = keyof Entries;
export type StopeList = 'locked_stopes' | 'banned_stopes';
export type LevelList = 'forced_levels' | 'forbidden_levels';

/** Places that are nearer than this, in the file's unit, are one: a file may have rounded them. */
const SAME_PLACE = 1e-3;
const OPPOSITE = {
  locked_stopes: 'banned_stopes',
  banned_stopes: 'locked_stopes',
  forced_levels: 'forbidden_levels',
  forbidden_levels: 'forced_levels',
} as const;
export const CHOICE_LISTS = [...Object.keys(OPPOSITE), 'boxes'] as ChoiceList[];

const stated = computed(() => valueAt(scenario.value, 'choices'));

/** As they were typed or read, so any of them may be no choice at all. */
export function entriesOf(list: ChoiceList): unknown[] {
  const entries = valueAt(stated.value, list);
  return Array.isArray(entries) ? entries : [];
}

const isPoint = (value: unknown) => Array.isArray(value) && value.length === 3 && value.every(Number.isFinite);

export function isShape(entry: unknown): entry is Shape {
  if (!isTree(entry) || !isPoint(entry.min) || !isPoint(entry.max)) return false;
  const { corners } = entry;
  return corners == null || (Array.isArray(corners) && corners.length === 8 && corners.every(isPoint));
}

export const isLevel = (entry: unknown): entry is ChosenLevel => isTree(entry) && Number.isFinite(entry.floor);

export const choiceCount = computed(() => CHOICE_LISTS.reduce((sum, list) => sum + entriesOf(list).length, 0));
export const choiceProblems = computed(() => shownProblems.value.filter(({ field }) => isWithin(field, 'choices')));

export function isSameStope(entry: unknown, stope: Shape): boolean {
  if (!isShape(entry) || Math.abs(entry.min[2] - stope.min[2]) > SAME_PLACE) return false;
  const corners = stopeCorners(stope);
  return stopeCorners(entry).every((corner, index) => corner.distanceTo(corners[index]) < SAME_PLACE);
}

export function isSameLevel(entry: unknown, { zone, floor }: ChosenLevel): boolean {
  return isLevel(entry) && entry.zone === zone && Math.abs(entry.floor - floor) < SAME_PLACE;
}

/** What is empty is left out, so that settings whose choices have all been removed are as they were before. */
function replace(lists: Partial<Record<ChoiceList, unknown[]>>): void {
  const all = Object.entries(lists).reduce(
    (choices, [list, entries]) => withValue(choices, list, entries.length > 0 ? entries : undefined),
    isTree(stated.value) ? stated.value : {},
  );
  setSetting('choices', Object.keys(all).length > 0 ? all : undefined);
}

export function addChoice<List extends ChoiceList>(list: List, entry: Partial<Entries[List]>): void {
  replace({ [list]: [...entriesOf(list), entry] });
}

export function removeChoice(list: ChoiceList, index: number): void {
  markRemoved(`choices.${list}`, index);
  replace({ [list]: entriesOf(list).toSpliced(index, 1) });
}

/** Makes the choice in place of its opposite, or takes it back if it has been made. */
function toggle(list: StopeList | LevelList, entry: unknown, isSame: (other: unknown) => boolean): void {
  const without = (name: ChoiceList) => entriesOf(name).filter((other) => !isSame(other));
  if (entriesOf(list).some(isSame)) replace({ [list]: without(list) });
  else replace({ [list]: [...entriesOf(list), entry], [OPPOSITE[list]]: without(OPPOSITE[list]) });
}

export function toggleStope(list: StopeList, stope: ChosenStope): void {
  const { zone, min, max, corners } = stope;
  toggle(list, { zone, min, max, ...(corners && { corners }) }, (other) => isSameStope(other, stope));
}

export function toggleLevel(list: LevelList, { zone, floor }: ChosenLevel): void {
  toggle(list, { zone, floor }, (other) => isSameLevel(other, { zone, floor }));
}
