/** Where a plan or section stands, and where it can step to. Depths are on the sight's third axis. */

import { batch, computed, effect, untracked } from '@preact/signals';
import { Box2, Box3, Vector2, Vector3 } from 'three';
import type { Design, StopeRow } from '../../core';
import { boundsOf, type Hexahedron } from '../../scene/hexahedron';
import { type CutKind, Sight, spansDepth } from '../../scene/sight';
import { cellLayout, type CellLayout } from '../../state/blocks';
import {
  cutKind,
  cutPlaces,
  outlined,
  section,
  selectedStope,
  shownDesign,
  shownLevel,
  sought,
} from '../../state/view';
import { azimuth, mineAxes, workings } from '../scenery';

export interface SeenStope {
  stope: StopeRow;
  solid: Hexahedron;
  box: Box3;
}

/** Around all that is drawn, and around a stope that is gone to, as shares of their size. */
const [MARGIN, STOPE_MARGIN] = [0.04, 0.7];
/** Depths that are nearer than this are the same. */
const SAME = 1e-6;
/** A plan steps through a block in no more layers than this, however thin its sub-cells are. */
const MOST_LAYERS = 10;

export const sight = computed(() =>
  cutKind.value && mineAxes.value ? new Sight(cutKind.value, mineAxes.value) : null,
);

function see(design: Design | null | undefined): SeenStope[] {
  const from = sight.value;
  if (!from || !design) return [];
  return design.stopes.map((stope) => {
    const solid = from.axes.space.stope(stope).map((corner) => from.see(corner));
    return { stope, solid, box: boundsOf(solid) };
  });
}

export const seenStopes = computed(() => see(shownDesign.value));
export const seenOthers = computed(() => see(outlined.value?.design));

/** The box around the model's cells. A vein that is askew to its grid fills little of the box around that. */
function boxOfCells(from: Sight, { boxes, means }: CellLayout): Box3 {
  const { fromCells, grid } = from.axes.space;
  const [[nx, ny], toSight] = [grid.counts, from.fromScene.clone().multiply(fromCells)];
  const [box, centre] = [new Box3(), new Vector3()];
  for (let cell = 0, at = 0; cell < means.length; cell++, at += 6) {
    if (Number.isNaN(means[cell])) continue;
    if (boxes)
      centre
        .set(boxes[at] + boxes[at + 3], boxes[at + 1] + boxes[at + 4], boxes[at + 2] + boxes[at + 5])
        .divideScalar(2);
    else centre.set(cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / nx / ny)).addScalar(0.5);
    box.expandByPoint(centre.applyMatrix4(toSight));
  }
  const block = new Box3(new Vector3(), new Vector3(1, 1, 1)).applyMatrix4(toSight).getSize(new Vector3());
  return box.expandByVector(block.multiplyScalar(boxes ? 0.25 : 0.5));
}

const cellBox = computed(() => (sight.value && cellLayout.value ? boxOfCells(sight.value, cellLayout.value) : null));

/** The cells and the stopes. It is the same at every depth, so that the picture stands still as it steps. */
const content = computed(() => {
  const from = sight.value;
  const cells = cellBox.value ?? from?.axes.space.bounds.clone().applyMatrix4(from.fromScene) ?? new Box3();
  return seenStopes.value.reduce((all, { box }) => all.union(box), cells.clone());
});

function around({ min, max }: Box3, margin: number): Box2 {
  const box = new Box2(new Vector2(min.x, min.y), new Vector2(max.x, max.y));
  return box.expandByScalar(margin * box.getSize(new Vector2()).length());
}

/** The usual sub-cell's height, as a share of a block's. */
const layerShare = computed(() => {
  const boxes = cellLayout.value?.boxes;
  if (!boxes) return 1;
  const heights = Float32Array.from(
    { length: boxes.length / 6 },
    (_, cell) => boxes[6 * cell + 5] - boxes[6 * cell + 2],
  );
  return 1 / Math.min(Math.max(Math.round(1 / heights.sort()[heights.length >> 1]), 1), MOST_LAYERS);
});

/** Through the middle of each layer of cells: on a face between two, a dipping vein would seem to lie to one side. */
export const fineStops = computed(() => {
  if (!sight.value) return [];
  const { kind, axes } = sight.value;
  const step = { plan: axes.steps.z * layerShare.value, cross: axes.steps.y, long: axes.steps.x }[kind];
  const [first, end] = [content.value.min.z, content.value.max.z].map((depth) => Math.round(depth / step));
  return Array.from({ length: Math.max(end - first, 1) }, (_, stop) => (first + stop + 0.5) * step);
});

export function nearestStop(depth: number): number {
  const distance = (stop: number) => Math.abs(stop - depth);
  return fineStops.value.reduce((best, stop) => (distance(stop) < distance(best) - SAME ? stop : best), Infinity);
}

/** A depth that cuts all that lies within the box: a fine stop, if one does. */
function through(box: Box3): number {
  const middle = (box.min.z + box.max.z) / 2;
  return spansDepth(box, nearestStop(middle)) ? nearestStop(middle) : middle;
}

/** For a plan: each level's depth, half way up its lowest stope. */
const levelStops = computed(() => {
  const lowest = new Map<number, Box3>();
  for (const { stope, box } of sight.value?.kind === 'plan' ? seenStopes.value : [])
    if (box.max.z < (lowest.get(stope.level)?.max.z ?? Infinity)) lowest.set(stope.level, box);
  return new Map([...lowest].map(([level, box]) => [level, through(box)]));
});

export const stepsByLevel = computed(() => levelStops.value.size > 0);
const stops = computed(() =>
  stepsByLevel.value ? [...levelStops.value.values()].sort((a, b) => a - b) : fineStops.value,
);

/** Where the most stopes are cut, and of such stops the middle one. */
export const busiestStop = computed(() => {
  const counts = stops.value.map((stop) => seenStopes.value.filter(({ box }) => spansDepth(box, stop)).length);
  const most = Math.max(...counts);
  const busiest = stops.value.filter((_, index) => counts[index] === most);
  return busiest[busiest.length >> 1] ?? 0;
});

const place = computed(() => (cutKind.value && cutPlaces.value[cutKind.value]) ?? {});

/** Null for a long section that shows the whole width, as it does at first. */
export const depth = computed(() => place.value.depth ?? (cutKind.value === 'long' ? null : busiestStop.value));
/** It takes in the development too, but no more of the access's height than the model has. */
export const whole = computed(() => {
  const [from, box] = [sight.value, content.value.clone()];
  for (const point of from ? workings.value.map((point) => from.see(point)) : [])
    box.expandByPoint(from?.kind === 'plan' ? point : point.setY(box.min.y));
  return around(box, MARGIN);
});
export const wanted = computed(() => place.value.wanted ?? whole.value);

/** A part that is undefined goes back to where it was at first. */
export function moveCut(change: { depth?: number; wanted?: Box2 }): void {
  if (cutKind.value) cutPlaces.value = { ...cutPlaces.value, [cutKind.value]: { ...place.value, ...change } };
}

/** The next stop forwards (1) or back (-1), if there is one. */
export function nextStop(way: 1 | -1): number | undefined {
  const now = depth.value;
  if (now === null) return busiestStop.value;
  return way > 0 ? stops.value.find((stop) => stop > now + SAME) : stops.value.findLast((stop) => stop < now - SAME);
}

export function stepCut(way: 1 | -1): void {
  const next = nextStop(way);
  if (next !== undefined) moveCut({ depth: next });
}

function goTo(target: StopeRow): void {
  const box = seenStopes.value.find(({ stope }) => stope === target)?.box;
  if (!box) return;
  const stop = depth.value === null ? undefined : (levelStops.value.get(target.level) ?? through(box));
  moveCut({ depth: stop, wanted: around(box, STOPE_MARGIN) });
}

/** Opens a plan or section, at the picked stope if there is one. */
export function openCut(kind: CutKind): void {
  batch(() => {
    cutKind.value = kind;
    if (selectedStope.value) goTo(selectedStope.value);
  });
}

/** Follows the strike and what is chosen in the tables, until the returned function is called. */
export function keepFollowing(): () => void {
  const ends = [
    effect(() => {
      // Positions on one strike's axes mean nothing on another's.
      if (azimuth.value !== null) [cutPlaces.value, section.value] = [{}, null];
    }),
    effect(() => {
      const target = sought.value;
      if (target) untracked(() => goTo(target.stope));
    }),
    effect(() => {
      const stop = shownLevel.value && levelStops.peek().get(shownLevel.value.id);
      if (stop !== undefined) untracked(() => moveCut({ depth: stop }));
    }),
  ];
  return () => ends.forEach((end) => end());
}
