/** The planner's choices as they are drawn. They are the settings', so they show before any solve. */

import { computed } from '@preact/signals';
import type { Marks } from '../scene/choiceMarks';
import { type ChoiceList, entriesOf, isLevel, isShape } from '../state/choices';
import { format } from '../ui';
import { space } from './scenery';

export const marks = computed((): Marks => {
  const where = space.value;
  const of = (shapes: ChoiceList[], levels: ChoiceList) => ({
    solids: shapes.flatMap(entriesOf).flatMap((entry) => (where && isShape(entry) ? [where.stope(entry)] : [])),
    floors: entriesOf(levels).flatMap((entry) => (where && isLevel(entry) ? [entry.floor - where.origin.z] : [])),
  });
  return {
    kept: of(['locked_stopes'], 'forced_levels'),
    barred: of(['banned_stopes', 'boxes'], 'forbidden_levels'),
  };
});

/** `Forced level 120`, from a floor in the scene. */
export function floorName(kind: keyof Marks, floor: number): string {
  return `${kind === 'kept' ? 'Forced' : 'Forbidden'} level ${format.plain(floor + (space.value?.origin.z ?? 0))}`;
}
