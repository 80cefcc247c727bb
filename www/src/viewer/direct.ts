/** Keeps a stage in step with the signals. */

import { effect, signal } from '@preact/signals';
import { Vector3 } from 'three';
import { blockSurface } from '../scene/blocks';
import { development } from '../scene/development';
import type { MineAxes } from '../scene/mineAxes';
import { forbiddenGround, groundSurface } from '../scene/site';
import type { Stage } from '../scene/Stage';
import { stopeOutlines, stopeSolids } from '../scene/stopes';
import { subCellSurface } from '../scene/subCells';
import { cellLayout } from '../state/blocks';
import { cutKind, selectedStope, type Viewpoint, viewpoint } from '../state/view';
import { dugTunnels, keepDrawingGrowth, minedSolids, sunkAccesses } from './growth/drawing';
import { handLabels, keepDrawingHand } from './hand/drawing';
import {
  blockPicture,
  bounds,
  drawnAccesses,
  mineAxes,
  opacity,
  outlines,
  palette,
  space,
  stopeColours,
} from './scenery';
import { forbiddenTriangles, surfaceTriangles } from './siteScenery';

/** The stage on show, or null if the browser has no WebGL. */
export const activeStage = signal<Stage | null>(null);
/** How many blocks along each axis are drawn as one box, if the cells are too many to draw as they are. */
export const mergedBlocks = signal<number | null>(null);

/** Where the camera stands. From above, north is up. */
function direction(name: Viewpoint, { across, along, askew }: MineAxes): Vector3 {
  const directions = {
    // Askew, the stopes have fitted walls, whose lean shows only from nearer their ends.
    perspective: across
      .clone()
      .addScaledVector(along, askew ? 1.2 : 0.5)
      .setZ(0.4),
    above: new Vector3(0, -1e-4, 1),
    across,
    along: along.clone().negate(),
  };
  return directions[name];
}

/** A scene that grows is fitted again, unless the user has zoomed or panned. Returns the function that stops it. */
function keepFitting(stage: Stage): () => void {
  let fitted: unknown[] = [];
  return effect(() => {
    const [view, axes] = [viewpoint.value, mineAxes.value];
    if (!view || !axes || bounds.value.isEmpty()) return;
    if (view !== fitted[0] || axes !== fitted[1] || stage.isAsFitted) stage.lookFrom(direction(view.name, axes));
    fitted = [view, axes];
  });
}

/** More sub-cells than this take long enough to hold up typing, so they are rebuilt only once it pauses. */
const MANY_SUB_CELLS = 100_000;
const PAUSE_MILLISECONDS = 300;

/** Nothing is rebuilt behind a cut. Returns the function that stops it. */
function keepDrawingCells(stage: Stage): () => void {
  let drawn: unknown[] = [];
  return effect(() => {
    const [where, picture, faint, boxes] = [space.value, blockPicture.value, opacity.value, cellLayout.value?.boxes];
    if (cutKind.value || (drawn[0] === picture && drawn[1] === faint)) return undefined;
    const draw = () => {
      const surface =
        where &&
        picture &&
        (boxes ? subCellSurface(where, boxes, picture, faint) : blockSurface(where, picture, faint));
      stage.put('blocks', surface?.object ?? null);
      mergedBlocks.value = surface?.merged ?? null;
      drawn = [picture, faint];
    };
    if (!drawn[0] || !boxes || boxes.length / 6 <= MANY_SUB_CELLS) return draw();
    const timer = setTimeout(draw, PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  });
}

/** Returns the function that lets the stage go. */
export function direct(stage: Stage): () => void {
  const stops = [
    effect(() => {
      const [where, box] = [space.value, bounds.value];
      if (!where) return;
      stage.palette = palette.value;
      const labels = drawnAccesses.value.map(({ name, top, chosen, index }) => ({
        at: where.place(top),
        text: name,
        strong: chosen,
        movable: index !== undefined,
      }));
      stage.annotate(box, where.origin, [...labels, ...handLabels.value]);
    }),
    effect(() => {
      const where = space.value;
      stage.put('development', where && development(where, sunkAccesses.value, dugTunnels.value, palette.value));
    }),
    keepFitting(stage),
    keepDrawingHand(stage),
    keepDrawingGrowth(stage),
    effect(() => {
      const [where, colours] = [space.value, stopeColours.value];
      stage.put('stopes', where && colours && stopeSolids(where, minedSolids.value, colours.colour));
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
    effect(() =>
      stage.put('surface', surfaceTriangles.value && groundSurface(surfaceTriangles.value, palette.value.surface)),
    ),
    effect(() =>
      stage.put(
        'forbidden',
        forbiddenTriangles.value && forbiddenGround(forbiddenTriangles.value, palette.value.forbidden),
      ),
    ),
    keepDrawingCells(stage),
  ];
  activeStage.value = stage;
  return () => {
    for (const stop of stops) stop();
    activeStage.value = null;
    stage.dispose();
  };
}
