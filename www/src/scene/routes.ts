/** A design's tunnels and its access as lines, in the user's coordinates, whichever release stored it. */

import type { AccessLine, Design, Heading } from '../core';
import type { Point } from './space';

export type Tunnel = Pick<Heading, 'level' | 'kind' | 'stope'> & { points: readonly Point[] };

/** A ramp that was stored without its route is drawn as a spiral of this radius, in steps of this angle. */
const [RAMP_RADIUS_METRES, RAMP_STEP_RADIANS] = [25, 0.25];
const RAMP_MOST_STEPS = 2000;

/** A design that was stored without `development` has only its levels' straight lines. */
export function tunnelsOf({ development, levels }: Design): Tunnel[] {
  if (development?.length) return development;
  return levels.flatMap(({ id, drift, crosscut }): Tunnel[] => [
    { level: id, kind: 'drive', points: drift },
    ...(crosscut ? [{ level: id, kind: 'crosscut', points: crosscut } as const] : []),
  ]);
}

/** From the collar down. */
export function routeOf({ points, top, bottom, gradient }: AccessLine, metresPerUnit: number): Point[] {
  if (points?.length) return points;
  const [radius, fall] = [RAMP_RADIUS_METRES / metresPerUnit, top[2] - bottom[2]];
  if (!gradient || fall <= 0) return [top, bottom];
  const angle = fall / gradient / radius;
  const steps = Math.min(Math.ceil(angle / RAMP_STEP_RADIANS), RAMP_MOST_STEPS);
  return Array.from({ length: steps + 1 }, (_, step) => {
    const share = step / steps;
    const [east, north] = [Math.cos(share * angle) - 1, Math.sin(share * angle)];
    return [top[0] + radius * east, top[1] + radius * north, top[2] - share * fall];
  });
}

/** What lies at or below `ceiling` of a line that runs downwards. */
export function below(line: readonly Point[], ceiling: number): Point[] {
  const first = line.findIndex((point) => point[2] <= ceiling);
  if (first <= 0) return first < 0 ? [] : [...line];
  const [from, to] = [line[first - 1], line[first]];
  const share = (from[2] - ceiling) / (from[2] - to[2]);
  return [from.map((start, axis) => start + share * (to[axis] - start)), ...line.slice(first)];
}

export function segmentsOf<Place>(line: readonly Place[]): [from: Place, to: Place][] {
  return line.slice(1).map((to, index) => [line[index], to]);
}

/** An access as it is drawn. */
export interface Way {
  name: string;
  /** Whether the design on show is reached by it. */
  chosen: boolean;
  isRamp: boolean;
  top: Point;
  route: readonly Point[];
  /** The radius of its pillar, in the file's unit, or zero. */
  pillar: number;
  /** Its place among the settings' accesses, unless it has been moved or removed since the design was solved. */
  index?: number;
}

/** Enough for a circle to look round when it fills the view. */
const CIRCLE_SIDES = 48;

/** The edge of its pillar, at the height of its top. The first point is also the last. */
export function pillarRim({ top: [x, y, z], pillar }: Pick<Way, 'top' | 'pillar'>): Point[] {
  return Array.from({ length: pillar > 0 ? CIRCLE_SIDES + 1 : 0 }, (_, side) => {
    const angle = (2 * Math.PI * side) / CIRCLE_SIDES;
    return [x + pillar * Math.cos(angle), y + pillar * Math.sin(angle), z];
  });
}
