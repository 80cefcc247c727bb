/** What the 3D view shows of the planner's choices, and of the tool in the hand. */

import { computed, effect } from '@preact/signals';
import type { Vector3 } from 'three';
import type { Label } from '../../scene/annotations';
import { choiceMarks, footprint } from '../../scene/choiceMarks';
import { development } from '../../scene/development';
import type { Space } from '../../scene/space';
import type { Stage } from '../../scene/Stage';
import { entriesOf, isShape } from '../../state/choices';
import { cutKind, tool } from '../../state/view';
import { floorName, marks } from '../marks';
import { palette, space } from '../scenery';
import { draftBox, heldAccess } from './tools';

const NO_MARKS = { solids: [], floors: [] };

export const handLabels = computed((): Label[] => {
  const [where, held] = [space.value, tool.value];
  if (!where) return [];
  const plain = (at: Vector3, text: string): Label => ({ at, text, strong: false });
  return [
    ...entriesOf('boxes').flatMap((box, index) =>
      isShape(box) ? plain(where.place(box.max), `Box ${index + 1}`) : [],
    ),
    ...(['kept', 'barred'] as const).flatMap((kind) =>
      marks.value[kind].floors.map((floor) => plain(footprint(where, floor)[0], floorName(kind, floor))),
    ),
    ...(held ? [{ at: where.place(held.at.toArray()), text: '', strong: true, movable: true }] : []),
  ];
});

function draft(where: Space) {
  const [at, way, box] = [tool.value?.at, heldAccess.value, draftBox.value];
  if (box)
    return choiceMarks(where, { kept: NO_MARKS, barred: { solids: [where.stope(box)], floors: [] } }, palette.value);
  if (!at || !way) return null;
  const route = [at.toArray(), [at.x, at.y, Math.min(at.z, where.origin.z)]];
  return development(where, [{ ...way, chosen: true, top: route[0], route }], [], palette.value);
}

/** Returns the function that stops it. */
export function keepDrawingHand(stage: Stage): () => void {
  const stops = [
    effect(() => stage.put('choices', space.value && choiceMarks(space.value, marks.value, palette.value))),
    effect(() => stage.put('draft', space.value && draft(space.value))),
    effect(() => {
      // The tools work only in 3D.
      if (cutKind.value) tool.value = null;
    }),
  ];
  return () => stops.forEach((stop) => stop());
}
