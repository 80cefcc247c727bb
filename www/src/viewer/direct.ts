/** Keeps a stage in step with the signals. */

import { computed, effect, signal } from '@preact/signals';
import { Vector3 } from 'three';
import { blockSurface } from '../scene/blocks';
import { readPalette } from '../scene/colours';
import { development } from '../scene/development';
import type { Stage } from '../scene/Stage';
import { stopeOutlines, stopeSolids } from '../scene/stopes';
import { keepFetchingBlocks } from '../state/blocks';
import { dark } from '../state/theme';
import { guest, selectedStope, type Viewpoint, viewpoint } from '../state/view';
import { model, scenario } from '../state/workspace';
import {
  blockPicture,
  bounds,
  caveats,
  drawnAccesses,
  legends,
  levels,
  opacity,
  outlines,
  space,
  stopeColours,
  stopes,
} from './scenery';

/** The stage on show, or null if the browser has no WebGL. */
export const activeStage = signal<Stage | null>(null);
/** How many blocks along each axis are drawn as one. */
export const blockStride = signal(1);

const strike = computed(() => scenario.value?.strike);

/** Where the camera stands, along the grid's axes, if the strike is along x. */
const DIRECTIONS: Record<Viewpoint, [number, number, number]> = {
  perspective: [0.5, -1, 0.4],
  plan: [0, -1e-4, 1],
  long: [0, -1, 0],
  cross: [1, 0, 0],
};

function direction(name: Viewpoint, rotation: number): Vector3 {
  const [x, y, z] = DIRECTIONS[name];
  if (name === 'plan') return new Vector3(x, y, z);
  return (strike.value === 'y' ? new Vector3(-y, x, z) : new Vector3(x, y, z)).applyAxisAngle(
    new Vector3(0, 0, 1),
    rotation,
  );
}

/** Returns the function that lets the stage go. */
export function direct(stage: Stage): () => void {
  const palette = computed(() => (dark.value, readPalette(document.body)));
  const stops = [
    keepFetchingBlocks(),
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
      if (viewpoint.value && space.value && !bounds.value.isEmpty())
        stage.lookFrom(direction(viewpoint.value.name, space.value.rotation));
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
      const surface = where && picture && blockSurface(where, picture, opacity.value);
      stage.put('blocks', surface?.object ?? null);
      blockStride.value = surface?.stride ?? 1;
    }),
  ];
  activeStage.value = stage;
  return () => {
    for (const stop of stops) stop();
    activeStage.value = null;
    stage.dispose();
  };
}

/** The view as a PNG, captioned with what it shows. */
export async function takePicture(): Promise<Blob | null> {
  const { files, example } = model.value ?? {};
  const caption = [files?.[0].name, example && 'Synthetic deposit', guest.value?.label, ...caveats.value]
    .filter(Boolean)
    .join(' · ');
  return (await activeStage.peek()?.picture(caption, legends.peek())) ?? null;
}
