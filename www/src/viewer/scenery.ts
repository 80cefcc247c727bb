/** What belongs in the scene, derived from the work and the view's settings. */

import { computed, type ReadonlySignal } from '@preact/signals';
import { Box3, Vector3 } from 'three';
import type { AccessLine, StopeRow } from '../core';
import { assumedInWords } from '../panels/results/words';
import type { BlockPicture } from '../scene/blocks';
import { BLOCK_RAMP, classes, type Legend, ramp, stopeColouring } from '../scene/colours';
import { boundsOf, reachesInto } from '../scene/hexahedron';
import { Space } from '../scene/space';
import { blockValues } from '../state/blocks';
import { dark } from '../state/theme';
import {
  blockOpacity,
  gradeFilter,
  onShow,
  outlined,
  section,
  shownDesign,
  shownGradeUnit,
  shownLevel,
  stopeMeasure,
} from '../state/view';
import { gradeUnit, isStale, model, review, scenario } from '../state/workspace';
import { format } from '../ui';

const SHADES = 48;
/** The blocks' opacity behind a design. */
const FAINT = { light: 0.2, dark: 0.36 };
/** The room for accesses above the model, as a share of its diagonal. */
const HEADROOM = 0.1;
/** A stope that crosses a plane by less than this share of a cell only touches it: the rest is rounding. */
const TOUCHING = 0.01;

/**
 * A box that changes only when its corners do, so that a new layout neither moves the camera nor rebuilds the
 * blocks.
 */
function steadyBox(make: () => Box3): ReadonlySignal<Box3> {
  let last = new Box3();
  return computed(() => {
    const box = make();
    return (last = box.equals(last) ? last : box);
  });
}

export const space = computed(() => model.value && new Space(model.value.grid));
const zoneNames = computed(() => model.value?.inspection.zones.map((zone) => zone.name) ?? []);

/** The cells between the section planes, and within the isolated level's height. */
const slab = steadyBox(() => {
  const where = space.value;
  const { low, high } = section.value ?? { low: [0, 0, 0], high: where?.grid.counts ?? [0, 0, 0] };
  const box = new Box3(new Vector3().fromArray(low), new Vector3().fromArray(high));
  if (where && shownLevel.value) {
    const level = new Box3();
    for (const stope of shownDesign.value?.stopes ?? [])
      if (stope.level === shownLevel.value.id) level.union(boundsOf(where.stopeInCells(stope)));
    box.min.z = Math.max(box.min.z, Math.round(level.min.z));
    box.max.z = Math.min(box.max.z, Math.round(level.max.z));
  }
  return box;
});

function inSlab(stopes: readonly StopeRow[] = []): StopeRow[] {
  const where = space.value;
  return where ? stopes.filter((stope) => reachesInto(where.stopeInCells(stope), slab.value, TOUCHING)) : [];
}

export const stopes = computed(() =>
  inSlab(shownDesign.value?.stopes).filter((stope) => !shownLevel.value || stope.level === shownLevel.value.id),
);
export const outlines = computed(() => inSlab(outlined.value?.design.stopes));
export const levels = computed(() => (shownLevel.value ? [shownLevel.value] : (shownDesign.value?.levels ?? [])));

export const stopeColours = computed(() => {
  const design = shownDesign.value;
  if (!design?.stopes.length) return null;
  return stopeColouring(design, stopeMeasure.value, shownGradeUnit.value, zoneNames.value);
});

const accessSettings = computed(() => scenario.value?.accesses);

/** The design's accesses, or until there is one, those of the settings down to the model's floor. */
export const accesses = computed((): AccessLine[] => {
  if (shownDesign.value?.access) return shownDesign.value.accesses;
  const floor = model.value?.grid.origin[2] ?? 0;
  const placed = Array.isArray(accessSettings.value)
    ? accessSettings.value.filter((access) => [access?.x, access?.y, access?.z].every(Number.isFinite))
    : [];
  return placed.map(({ name, x, y, z }) => ({
    name: String(name),
    chosen: false,
    gradient: null,
    metres: 0,
    top: [x, y, z],
    bottom: [x, y, Math.min(floor, z)],
  }));
});

/** The corners of the stopes that lean out of the grid. */
function overhangs(where: Space, stopes: readonly StopeRow[] = []): Vector3[] {
  const grid = new Box3(new Vector3(), new Vector3().fromArray(where.grid.counts)).expandByScalar(TOUCHING);
  return stopes
    .filter((stope) => !grid.containsBox(boundsOf(where.stopeInCells(stope))))
    .flatMap((stope) => where.stope(stope));
}

/** The model, its stopes and its accesses, less whatever is so far off that the model would shrink to a corner. */
export const bounds = steadyBox(() => {
  const where = space.value;
  if (!where) return new Box3();
  const reach = 2 * where.bounds.getSize(new Vector3()).length();
  const ends = [
    ...accesses.value.map(({ top }) => top),
    ...(shownDesign.value?.levels.flatMap(({ drift }) => drift) ?? []),
  ];
  const near = ends.map((end) => where.place(end)).filter((end) => where.bounds.distanceToPoint(end) < reach);
  const box = boundsOf([...near, ...overhangs(where, shownDesign.value?.stopes)]).union(where.bounds);
  box.max.z = Math.min(box.max.z, where.bounds.max.z + HEADROOM * where.bounds.getSize(new Vector3()).length());
  return box;
});

/** The accesses as they are drawn. One that starts above the scene is cut off there, and its label says so. */
export const drawnAccesses = computed(() => {
  const ceiling = bounds.value.max.z + (model.value?.grid.origin[2] ?? 0);
  return accesses.value.map((access): AccessLine => {
    const [x, y, z] = access.top;
    if (z <= ceiling + 1e-6) return access;
    return { ...access, top: [x, y, ceiling], name: `${access.name} ↑${access.chosen ? ` ${format.plain(z)}` : ''}` };
  });
});

/** The grade at the top of the histogram, which leaves out the few extreme blocks. */
export const topGrade = computed(() => model.value?.inspection.histogram.at(-1)?.to || 1);

/** The break-even grade while some blocks reach it, so that the first picture is of the ore. */
const oreGrade = computed(() => {
  const { breakEven } = review.value;
  const curve = model.value?.inspection.grade_tonnage ?? [];
  const highest = curve.findLast(({ share }) => share > 0.03)?.cutoff ?? 0;
  return Math.min(breakEven ?? model.value?.inspection.mean_grade ?? 0, highest);
});
export const lowestGrade = computed(() => gradeFilter.value ?? oreGrade.value);
export const opacity = computed(
  () => blockOpacity.value ?? (stopeColours.value ? FAINT[dark.value ? 'dark' : 'light'] : 1),
);

/** The value that all but the highest 2% of the shown blocks are below, from a sample of them. */
function typicalTop(values: Float32Array, shown: (cell: number) => boolean): number {
  const stride = 2 * Math.floor(values.length / 200_000) + 1;
  const sample = values.filter((_, cell) => cell % stride === 0 && shown(cell)).sort();
  return sample[Math.floor(0.98 * sample.length)] ?? 0;
}

const blockColours = computed((): (Omit<BlockPicture, 'low' | 'high'> & { legend: Legend }) | null => {
  if (!blockValues.value) return null;
  const { measure, title, values, grades } = blockValues.value;
  const lowest = lowestGrade.value;
  const shown = (cell: number) => (grades[cell] ?? NaN) >= lowest;
  if (measure === 'zone') {
    const { legend, colour } = classes(title, zoneNames.value);
    return {
      legend,
      shown,
      shade: (cell) => values[cell] ?? 0,
      colours: zoneNames.value.map((_, zone) => colour(zone)),
    };
  }
  const low = measure === 'spread' ? 0 : lowest;
  // Every realisation has the same scale, so that they can be compared.
  const high = Math.max(measure === 'realisation' ? topGrade.value : typicalTop(values, shown), low * 1.05) || 1;
  const { legend, colour } = ramp(`${title}, ${gradeUnit.value}`, [low, high], BLOCK_RAMP, format.number);
  return {
    legend,
    shown,
    shade: (cell) => Math.min(Math.floor((((values[cell] ?? 0) - low) / (high - low)) * SHADES), SHADES - 1),
    colours: Array.from({ length: SHADES }, (_, shade) => colour(low + ((shade + 0.5) / SHADES) * (high - low))),
  };
});

export const blockPicture = computed((): BlockPicture | null => {
  return blockColours.value && { ...blockColours.value, low: slab.value.min.toArray(), high: slab.value.max.toArray() };
});

export const legends = computed(() => {
  const note =
    lowestGrade.value > 0 ? `Hidden below ${format.number(lowestGrade.value)} ${gradeUnit.value}` : undefined;
  const blocks = blockColours.value ? { ...blockColours.value.legend, note } : undefined;
  return [stopeColours.value?.legend, blocks].filter((legend) => legend !== undefined);
});

/** What must be known before the design on show is believed. */
export const caveats = computed(() => {
  if (!onShow.value) return [];
  const { design, basis } = onShow.value;
  return [
    isStale(basis) && 'Stale: the settings have changed',
    assumedInWords(basis.assumed),
    design.risk.assumed_uncertainty && 'assumed uncertainty',
  ]
    .filter((text) => typeof text === 'string')
    .map(format.capitalised);
});
