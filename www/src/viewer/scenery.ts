/** What belongs in the scene, derived from the work and the view's settings. */

import { computed, type ReadonlySignal } from '@preact/signals';
import { Box3, Vector3 } from 'three';
import type { StopeRow } from '../core';
import { assumedInWords } from '../panels/results/words';
import type { BlockPicture, CellColours } from '../scene/blocks';
import { BLOCK_RAMP, classes, type Legend, ramp, readPalette, stopeColouring } from '../scene/colours';
import { boundsOf, reachesInto } from '../scene/hexahedron';
import { MineAxes } from '../scene/mineAxes';
import { below, pillarRim, tunnelsOf, type Way } from '../scene/routes';
import { type Point, Space } from '../scene/space';
import { blockValues, cellLayout } from '../state/blocks';
import { dark } from '../state/theme';
import {
  blockOpacity,
  cutKind,
  gradeFilter,
  onShow,
  outlined,
  section,
  shownDesign,
  shownGradeUnit,
  shownLevel,
  shownMeasure,
} from '../state/view';
import { gradeUnit, isStale, model, review, scenario } from '../state/workspace';
import { format } from '../ui';
import { azimuthOf } from '../ui/bearings';
import { ways } from './ways';

const SHADES = 48;
/** The share of the model that the grade filter leaves at first, whatever the break-even grade. */
const LEAST_SHOWN = 0.03;
/** The share of the shown cells that lie within the colour scale. */
const WITHIN_SCALE = 0.98;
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
export const palette = computed(() => (dark.value, readPalette(document.body)));
const zoneNames = computed(() => model.value?.inspection.zones.map((zone) => zone.name) ?? []);

/** The strike of the design on show, or until there is one, that of the settings. */
export const azimuth = computed(
  () => model.value && azimuthOf((onShow.value?.scenario ?? scenario.value)?.strike, model.value.grid),
);
export const mineAxes = computed(() => space.value && new MineAxes(space.value, azimuth.value ?? 0));

/** What lies between the section planes, and within the isolated level's height, in the planes' steps. */
const slab = steadyBox(() => {
  const axes = mineAxes.value;
  const { low, high } = section.value ?? { low: [0, 0, 0], high: axes?.slices ?? [0, 0, 0] };
  const box = new Box3(new Vector3().fromArray(low), new Vector3().fromArray(high));
  if (axes && shownLevel.value) {
    const level = new Box3();
    for (const stope of shownDesign.value?.stopes ?? [])
      if (stope.level === shownLevel.value.id) level.union(boundsOf(axes.space.stopeInCells(stope)));
    box.min.z = Math.max(box.min.z, level.min.z);
    box.max.z = Math.min(box.max.z, level.max.z);
  }
  return box;
});

function inSlab(stopes: readonly StopeRow[] = []): StopeRow[] {
  const axes = mineAxes.value;
  if (!axes) return [];
  const solid = (stope: StopeRow) => axes.space.stope(stope).map((corner) => corner.applyMatrix4(axes.toSlices));
  return stopes.filter((stope) => reachesInto(solid(stope), slab.value, TOUCHING));
}

export const stopes = computed(() =>
  inSlab(shownDesign.value?.stopes).filter((stope) => !shownLevel.value || stope.level === shownLevel.value.id),
);
export const outlines = computed(() => inSlab(outlined.value?.design.stopes));
export const levels = computed(() => (shownLevel.value ? [shownLevel.value] : (shownDesign.value?.levels ?? [])));

export const stopeColours = computed(() => {
  const design = shownDesign.value;
  if (!design?.stopes.length) return null;
  return stopeColouring(design, shownMeasure.value, shownGradeUnit.value, zoneNames.value, onShow.value?.schedule);
});

export const allTunnels = computed(() => (shownDesign.value ? tunnelsOf(shownDesign.value) : []));
export const tunnels = computed(() =>
  allTunnels.value.filter(({ level }) => !shownLevel.value || level === shownLevel.value.id),
);

/** In the scene, less whatever is so far off that the model would shrink to a corner. */
function nearModel(points: readonly Point[]): Vector3[] {
  const where = space.value;
  if (!where) return [];
  const reach = 2 * where.bounds.getSize(new Vector3()).length();
  return points.map((point) => where.place(point)).filter((point) => where.bounds.distanceToPoint(point) < reach);
}

/** The points of the design's tunnels, of its access and of that access's pillar. */
export const workings = computed(() =>
  nearModel([
    ...allTunnels.value.flatMap(({ points }) => points),
    ...ways.value.flatMap((way) => (way.chosen ? [...way.route, ...pillarRim(way)] : [])),
  ]),
);

/** The corners of the stopes that lean out of the grid. */
function overhangs(where: Space, stopes: readonly StopeRow[] = []): Vector3[] {
  const grid = new Box3(new Vector3(), new Vector3().fromArray(where.grid.counts)).expandByScalar(TOUCHING);
  return stopes
    .filter((stope) => !grid.containsBox(boundsOf(where.stopeInCells(stope))))
    .flatMap((stope) => where.stope(stope));
}

/** The model, its stopes, its development and its accesses. */
export const bounds = steadyBox(() => {
  const where = space.value;
  if (!where) return new Box3();
  const near = [...nearModel(ways.value.map(({ top }) => top)), ...workings.value];
  const box = boundsOf([...near, ...overhangs(where, shownDesign.value?.stopes)]).union(where.bounds);
  box.max.z = Math.min(box.max.z, where.bounds.max.z + HEADROOM * where.bounds.getSize(new Vector3()).length());
  return box;
});

/** The accesses as they are drawn. One that starts above the scene is cut off there, and its label says so. */
export const drawnAccesses = computed(() => {
  const ceiling = bounds.value.max.z + (model.value?.grid.origin[2] ?? 0);
  return ways.value.map((way): Way => {
    const [x, y, z] = way.top;
    if (z <= ceiling + 1e-6) return way;
    const name = `${way.name} ↑${way.chosen ? ` ${format.plain(z)}` : ''}`;
    return { ...way, name, top: [x, y, ceiling], route: below(way.route, ceiling) };
  });
});

/** Some of the shown cells' values, in order. */
function sampleOf(values: Float32Array, shown: (cell: number) => boolean = () => true): Float32Array {
  const stride = 2 * Math.floor(values.length / 200_000) + 1;
  return values.filter((_, cell) => cell % stride === 0 && shown(cell)).sort();
}

const quantile = (sample: Float32Array, share: number) => sample[Math.floor(share * sample.length)] ?? 0;

/** The inspection's figures are about blocks, in which a thin vein's sub-cells are diluted. */
const subCellGrades = computed(() => (cellLayout.value?.boxes ? sampleOf(cellLayout.value.means) : null));

/** The grade at the top of the histogram, which leaves out the few extreme blocks. */
export const topGrade = computed(
  () => (subCellGrades.value ? quantile(subCellGrades.value, 0.99) : model.value?.inspection.histogram.at(-1)?.to) || 1,
);

/** The break-even grade while some blocks reach it, so that the first picture is of the ore. */
const oreGrade = computed(() => {
  const { breakEven } = review.value;
  const curve = model.value?.inspection.grade_tonnage ?? [];
  const highest = subCellGrades.value
    ? quantile(subCellGrades.value, 1 - LEAST_SHOWN)
    : (curve.findLast(({ share }) => share > LEAST_SHOWN)?.cutoff ?? 0);
  return Math.min(breakEven ?? model.value?.inspection.mean_grade ?? 0, highest);
});
export const lowestGrade = computed(() => gradeFilter.value ?? oreGrade.value);
export const opacity = computed(
  () => blockOpacity.value ?? (stopeColours.value ? FAINT[dark.value ? 'dark' : 'light'] : 1),
);

export const blockColours = computed((): (CellColours & { legend: Legend }) | null => {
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
  const high =
    Math.max(
      measure === 'realisation' ? topGrade.value : quantile(sampleOf(values, shown), WITHIN_SCALE),
      low * 1.05,
    ) || 1;
  const { legend, colour } = ramp(`${title}, ${format.unit(gradeUnit.value)}`, [low, high], BLOCK_RAMP, format.number);
  return {
    legend,
    shown,
    shade: (cell) => Math.min(Math.floor((((values[cell] ?? 0) - low) / (high - low)) * SHADES), SHADES - 1),
    colours: Array.from({ length: SHADES }, (_, shade) => colour(low + ((shade + 0.5) / SHADES) * (high - low))),
  };
});

export const blockPicture = computed((): BlockPicture | null => {
  const [colours, axes, { min, max }] = [blockColours.value, mineAxes.value, slab.value];
  if (!colours || !axes) return null;
  if (!axes.askew) return { ...colours, low: min.toArray(), high: max.toArray() };
  const [toSlices, point] = [axes.toSlices.clone().multiply(axes.space.fromCells), new Vector3()];
  const between = slab.value;
  const within = (x: number, y: number) => between.containsPoint(point.set(x, y, 0).applyMatrix4(toSlices).setZ(min.z));
  const [nx, ny] = axes.space.grid.counts;
  return { ...colours, low: [0, 0, min.z], high: [nx, ny, max.z], within: section.value ? within : undefined };
});

/** A cut draws stopes as outlines, so their colours have no legend there. */
export const legends = computed(() => {
  const note = `${cutKind.value ? 'Grey' : 'Hidden'} below ${format.grade(lowestGrade.value, gradeUnit.value)}`;
  const blocks = blockColours.value && {
    ...blockColours.value.legend,
    note: lowestGrade.value > 0 ? note : undefined,
  };
  return [cutKind.value ? null : stopeColours.value?.legend, blocks].filter((legend) => legend != null);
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
