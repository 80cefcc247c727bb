/** How much of a design has been dug after some periods of its schedule, as lines and solids to draw. */

import { Vector3 } from 'three';
import type { LevelAdvance, Period, StopeRow, StopeShare } from '../core';
import { stopeCorners } from './hexahedron';
import { segmentsOf, type Tunnel } from './routes';
import type { Point } from './space';

/** Shares that add up to this close to one are the whole: the rest is rounding. */
const WHOLE = 1 - 1e-6;

type Advance = Pick<LevelAdvance, 'low_m' | 'high_m' | 'main_crosscut_m'>;

/** The work of some periods, added up. Levels and stopes go by their `id`, and are absent until they are begun. */
export interface Dug {
  accessMetres: number;
  levels: Map<number, Advance>;
  crosscuts: Map<number, number>;
  stopes: Map<number, number>;
}

function sharesOf(parts: readonly StopeShare[]): Map<number, number> {
  return parts.reduce(
    (sums, { stope, share }) => sums.set(stope, (sums.get(stope) ?? 0) + share),
    new Map<number, number>(),
  );
}

export function dugIn(periods: readonly Period[]): Dug {
  const levels = new Map<number, Advance>();
  for (const row of periods.flatMap(({ drifts }) => drifts)) {
    const sum = levels.get(row.level) ?? { low_m: 0, high_m: 0, main_crosscut_m: 0 };
    for (const key of ['low_m', 'high_m', 'main_crosscut_m'] as const) sum[key] += row[key];
    levels.set(row.level, sum);
  }
  return {
    accessMetres: periods.reduce((sum, period) => sum + period.access_m, 0),
    levels,
    crosscuts: sharesOf(periods.flatMap(({ crosscuts }) => crosscuts)),
    stopes: sharesOf(periods.flatMap(({ stopes }) => stopes)),
  };
}

/** The part of a line over which `measure`, which never falls along it, lies between `from` and `to`. */
export function stretchOf(
  line: readonly Point[],
  measure: (point: Point) => number,
  from: number,
  to: number,
): Point[] {
  return segmentsOf(line).flatMap(([a, b]) => {
    const [start, end] = [measure(a), measure(b)];
    if (end < from || start > to) return [];
    if (end <= start) return [a, b];
    const at = (value: number) => a.map((own, axis) => own + ((value - start) / (end - start)) * (b[axis] - own));
    return [at(Math.max(start, from)), at(Math.min(end, to))];
  });
}

/** Between two shares of the distance that a line covers in `direction`, or against it. */
function partOf(line: readonly Point[], direction: Vector3, from: number, to: number): Point[] {
  const passed = (point: Point) => new Vector3().fromArray(point).sub(new Vector3().fromArray(line[0])).dot(direction);
  const whole = passed(line[line.length - 1]);
  return to > from && whole !== 0 ? stretchOf(line, (point) => passed(point) / whole, from, to) : [];
}

/**
 * `all` is the work of the whole life. A crosscut that has no cost takes no time, and appears as its level or its
 * stope is begun.
 */
export function tunnelAsDug(tunnel: Tunnel, dug: Dug, all: Dug, strike: Vector3): Tunnel {
  const { kind, level, stope, points } = tunnel;
  const [done, whole] = [dug.levels.get(level), all.levels.get(level)];
  if (!done || !whole) return { ...tunnel, points: [] };
  if (kind === 'drive') {
    const [length, start] = [whole.low_m + whole.high_m, whole.low_m];
    return { ...tunnel, points: partOf(points, strike, (start - done.low_m) / length, (start + done.high_m) / length) };
  }
  const main = whole.main_crosscut_m > 0 ? done.main_crosscut_m / whole.main_crosscut_m : 1;
  const share =
    stope == null ? main : all.crosscuts.has(stope) ? (dug.crosscuts.get(stope) ?? 0) : Number(dug.stopes.has(stope));
  return { ...tunnel, points: partOf(points, new Vector3(strike.y, -strike.x, 0), 0, share) };
}

/** A stope that is partly mined rises from its floor by that share of its height. */
export function stopeAsMined(stope: StopeRow, share: number): StopeRow {
  if (share >= WHOLE) return stope;
  const corners = stopeCorners(stope);
  const lowered = corners.map((corner, index) => corners[index % 4].clone().lerp(corner, share).toArray());
  return { ...stope, corners: lowered as StopeRow['corners'] };
}
