/** Keeps a stage in step with the signals. */

import { effect, signal } from '@preact/signals';
import { Vector3 } from 'three';
import { blockSurface } from '../scene/blocks';
import { development } from '../scene/development';
import type { MineAxes } from '../scene/mineAxes';
import type { Stage } from '../scene/Stage';
import { stopeOutlines, stopeSolids } from '../scene/stopes';
import { subCellSurface } from '../scene/subCells';
import { cellLayout } from '../state/blocks';
import { selectedStope, type Viewpoint, viewpoint } from '../state/view';
import {
  blockPicture,
  bounds,
  drawnAccesses,
  levels,
  mineAxes,
  opacity,
  outlines,
  palette,
  space,
  stopeColours,
  stopes,
} from './scenery';

/** The stage on show, or null if the browser has no WebGL. */
export const activeStage = signal<Stage | null>(null);
/** How many blocks along each axis are drawn as one box, if the cells are too many to draw as they are. */
export const mergedBlocks = signal<number | null>(null);

/** Where the camera stands. From above, north is up. */
function direction(name: Viewpoint, { across, along }: MineAxes): Vector3 {
  const directions = {
    perspective: across.clone().addScaledVector(along, 0.5).setZ(0.4),
    above: new Vector3(0, -1e-4, 1),
    across,
    along: along.clone().negate(),
  };
  return directions[name];
}

/** Returns the function that lets the stage go. */
export function direct(stage: Stage): () => void {
  const stops = [
    effect(() => {
      const [where, box] = [space.value, bounds.value];
      if (!where) return;
      stage.palette = palette.value;
      stage.annotate(
        box,
        where.origin,
        drawnAccesses.value.map(({ name, top, chosen }) => ({ at: where.place(top), text: name, strong: chosen })),
      );
      stage.put('development', development(where, drawnAccesses.value, levels.value, palette.value));
    }),
    effect(() => {
      if (viewpoint.value && mineAxes.value && !bounds.value.isEmpty())
        stage.lookFrom(direction(viewpoint.value.name, mineAxes.value));
    }),
    effect(() => {
      const [where, colours] = [space.value, stopeColours.value];
      stage.put('stopes', where && colours && stopeSolids(where, stopes.value, colours.colour));
    }),
    effect(() => {
      const [where, stope] = [space.value, selectedStope.value];
      stage.put('selection', where && stope ? stopeOutlines(where, [stope], palette.value.outline, 3, true) : null);
    }),
    effect(() => {
      const where = space.value;
      stage.put(
        'outlines',
        where && outlines.value.length > 0 ? stopeOutlines(where, outlines.value, palette.value.outline, 1.5) : null,
      );
    }),
    effect(() => {
      const [where, picture] = [space.value, blockPicture.value];
      const boxes = cellLayout.value?.boxes;
      const surface =
        where &&
        picture &&
        (boxes ? subCellSurface(where, boxes, picture, opacity.value) : blockSurface(where, picture, opacity.value));
      stage.put('blocks', surface?.object ?? null);
      mergedBlocks.value = surface?.merged ?? null;
    }),
  ];
  activeStage.value = stage;
  return () => {
    for (const stop of stops) stop();
    activeStage.value = null;
    stage.dispose();
  };
}
