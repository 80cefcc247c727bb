/** The mine in the 3D view, as it stands at the time slider's moment. Without one, it is the whole design. */

import { computed, effect } from '@preact/signals';
import { Group } from 'three';
import { dugIn, stopeAsMined, stretchOf, tunnelAsDug } from '../../scene/growth';
import type { Stage } from '../../scene/Stage';
import { stopeGhosts, stopeOutlines } from '../../scene/stopes';
import { periodsDone, timedSchedule } from '../../state/time';
import { shownDesign } from '../../state/view';
import { drawnAccesses, mineAxes, palette, space, stopes, tunnels } from '../scenery';

const ACTIVE_PIXELS = 2.5;

const wholeLife = computed(() => dugIn(timedSchedule.value?.periods ?? []));
const passed = computed(() =>
  timedSchedule.value && periodsDone.value !== null ? timedSchedule.value.periods.slice(0, periodsDone.value) : null,
);
const dug = computed(() => passed.value && dugIn(passed.value));

/** The design's own rows, in the order of `minedSolids`. */
export const minedStopes = computed(() => {
  const shares = dug.value?.stopes;
  return shares ? stopes.value.filter(({ id }) => shares.has(id)) : stopes.value;
});
export const minedSolids = computed(() => {
  const shares = dug.value?.stopes;
  return shares ? minedStopes.value.map((stope) => stopeAsMined(stope, shares.get(stope.id) ?? 0)) : stopes.value;
});

export const dugTunnels = computed(() => {
  const [done, strike] = [dug.value, mineAxes.value?.along];
  if (!done || !strike) return tunnels.value;
  return tunnels.value.map((tunnel) => tunnelAsDug(tunnel, done, wholeLife.value, strike));
});

export const sunkAccesses = computed(() => {
  const [done, line] = [dug.value, shownDesign.value?.accesses.find(({ chosen }) => chosen)];
  if (!done || !line || wholeLife.value.accessMetres === 0) return drawnAccesses.value;
  const depth = ((line.top[2] - line.bottom[2]) * done.accessMetres) / wholeLife.value.accessMetres;
  return drawnAccesses.value.map((way) =>
    way.chosen ? { ...way, route: stretchOf(way.route, (point) => line.top[2] - point[2], -Infinity, depth) } : way,
  );
});

/** Outlines the stopes of the latest period, and faintly those still to come. Returns the function that stops it. */
export function keepDrawingGrowth(stage: Stage): () => void {
  return effect(() => {
    const [where, done] = [space.value, dug.value];
    if (!where || !done) return stage.put('growth', null);
    const latest = new Set(passed.value?.at(-1)?.stopes.map(({ stope }) => stope));
    const active = stopes.value.filter(({ id }) => latest.has(id));
    const waiting = stopes.value.filter(({ id }) => !done.stopes.has(id));
    const marks = new Group().add(stopeGhosts(where, waiting, palette.value.muted));
    if (active.length > 0) marks.add(stopeOutlines(where, active, palette.value.text, ACTIVE_PIXELS));
    stage.put('growth', marks);
  });
}
