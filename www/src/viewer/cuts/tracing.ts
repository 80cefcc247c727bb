/** How the development, the accesses and the planner's choices fall on a plan or section. */

import { type Box2, Vector2, Vector3 } from 'three';
import type { StopeRow } from '../../core';
import type { Marks } from '../../scene/choiceMarks';
import { pillarRim, segmentsOf, type Tunnel, type Way } from '../../scene/routes';
import { crossing, outlineOf, type Sight } from '../../scene/sight';
import type { Point } from '../../scene/space';
import type { Trace } from '../../scene/traces';
import { floorName } from '../marks';

export interface Cutting {
  sight: Sight;
  /** Null for a projection. */
  depth: number | null;
  /** Those that the plane cuts. */
  stopes: readonly StopeRow[];
  /** All that there is to see. */
  whole: Box2;
}

const flat = ({ x, y }: Vector3) => new Vector2(x, y);
const seen = (sight: Sight, line: readonly Point[]) => line.map((point) => sight.see(sight.axes.space.place(point)));

/** What a section has of a line: each piece that lies in its slice of blocks, and each point where another crosses. */
function inSection(kind: Trace['kind'], line: Vector3[], { sight, depth }: Cutting): Trace[] {
  if (depth === null) return [{ kind, points: line.map(flat) }];
  const reach = sight.axes.steps[sight.kind === 'cross' ? 'y' : 'x'] / 2;
  return segmentsOf(line).flatMap(([from, to]): Trace[] => {
    if ([from, to].every(({ z }) => Math.abs(z - depth) <= reach)) return [{ kind, points: [flat(from), flat(to)] }];
    const point = crossing(from, to, depth);
    return point ? [{ kind, points: [point] }] : [];
  });
}

/**
 * A plan has the tunnels of the levels that it cuts, though they lie on their floors. A section also has, faintly,
 * those that run the way it does, but for the crosscuts of stopes that it does not cut.
 */
export function traceTunnels(tunnels: readonly Tunnel[], cutting: Cutting): Trace[] {
  const { sight, depth, stopes } = cutting;
  const [levels, ids] = [new Set(stopes.map(({ level }) => level)), new Set(stopes.map(({ id }) => id))];
  return tunnels.flatMap(({ kind, level, stope, points }): Trace[] => {
    const line = seen(sight, points);
    if (sight.kind === 'plan') return levels.has(level) ? [{ kind, points: line.map(flat) }] : [];
    const isProjected = kind === (sight.kind === 'cross' ? 'crosscut' : 'drive') && (stope == null || ids.has(stope));
    const shadow = depth !== null && isProjected ? [{ kind, points: line.map(flat), faint: true }] : [];
    return [...shadow, ...inSection(kind, line, cutting)];
  });
}

function tracePillar(way: Way, { sight, depth, whole }: Cutting): Trace[] {
  const look = { kind: 'pillar', isArea: true, faint: !way.chosen } as const;
  if (sight.kind === 'plan') return [{ ...look, points: seen(sight, pillarRim(way)).map(flat) }];
  const [{ x, y, z }] = seen(sight, [way.top]);
  const half = Math.sqrt(way.pillar ** 2 - (z - (depth ?? z)) ** 2);
  const [left, right, foot] = [x - half, x + half, Math.min(whole.min.y, y)];
  const corners = [new Vector2(left, y), new Vector2(left, foot), new Vector2(right, foot), new Vector2(right, y)];
  return half > 0 ? [{ ...look, points: corners }] : [];
}

/** A plan marks an access where the level's tunnels leave it, and has the whole of a ramp's route faintly. */
function traceInPlan({ name, chosen, isRamp, route }: Way, { sight, depth, stopes }: Cutting): Trace[] {
  const line = seen(sight, route);
  const floor = stopes.length > 0 ? seen(sight, [stopes[0].min])[0].z : (depth ?? 0);
  const station = line.reduce((best, point) => (Math.abs(point.z - floor) < Math.abs(best.z - floor) ? point : best));
  const reaches = chosen && line.some(({ z }) => z <= (depth ?? z));
  const marker: Trace = { kind: 'access', name, points: [flat(station)], faint: !reaches };
  return chosen && isRamp ? [{ kind: 'access', points: line.map(flat), faint: true }, marker] : [marker];
}

/** A section has only the chosen access, which it projects. */
export function traceWays(ways: readonly Way[], cutting: Cutting): Trace[] {
  const { sight, depth } = cutting;
  const drawn = ways.filter(({ chosen, route }) => route.length > 0 && (chosen || sight.kind === 'plan'));
  return drawn.toReversed().flatMap((way): Trace[] => {
    const pillar = way.pillar > 0 ? tracePillar(way, cutting) : [];
    if (sight.kind === 'plan') return [...pillar, ...traceInPlan(way, cutting)];
    const line = seen(sight, way.route);
    const faint = depth !== null || way.isRamp;
    const shadow: Trace = { kind: 'access', name: way.name, points: line.map(flat), faint };
    return [...pillar, shadow, ...(depth === null ? [] : inSection('access', line, cutting))];
  });
}

export function traceMarks(marks: Marks, { sight, depth, whole }: Cutting): Trace[] {
  return (['barred', 'kept'] as const).flatMap((kind) => {
    const areas = marks[kind].solids.map((solid): Trace => {
      const corners = solid.map((corner) => sight.see(corner));
      return { kind, isArea: true, points: outlineOf(corners, depth) };
    });
    const floors = (sight.kind === 'plan' ? [] : marks[kind].floors).map((floor): Trace => {
      const { y } = sight.see(new Vector3(0, 0, floor));
      const points = [whole.max.x, whole.min.x].map((x) => new Vector2(x, y));
      return { kind, points, faint: true, name: floorName(kind, floor) };
    });
    return [...areas.filter(({ points }) => points.length > 0), ...floors];
  });
}
