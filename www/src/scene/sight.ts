/** How a plan or a section sees the scene: x is to the picture's right, y is up it, and z is the way that it steps. */

import { Box3, Matrix4, Vector2, Vector3 } from 'three';
import type { CuttingPlane } from '../core';
import { edgePoints, type Hexahedron } from './hexahedron';
import { ALIGNED, type MineAxes } from './mineAxes';

export type CutKind = 'plan' | 'cross' | 'long';

/** One of a sight's axes as the user reads it. A position on it reads `offset + sign * position`. */
export interface Ruler {
  name: string;
  offset: number;
  sign: number;
  /** Whether it is a distance on the mine's axes, and not one of the file's coordinates. */
  relative: boolean;
}

export const AXIS_NAMES = ['Easting', 'Northing', 'Elevation'];
const [EAST, NORTH, UP] = [new Vector3(1, 0, 0), new Vector3(0, 1, 0), new Vector3(0, 0, 1)];
/** As in the core: a plane that lies on a face cuts what is just beyond it. */
const BEYOND = 1e-4;

export class Sight {
  readonly rulers: Ruler[];
  /** The azimuth towards which a section looks. */
  readonly looking: number;
  readonly fromScene: Matrix4;
  private readonly toScene: Matrix4;

  constructor(
    readonly kind: CutKind,
    readonly axes: MineAxes,
  ) {
    const { across, along, start, azimuth, space } = axes;
    const [x, y, z] = { plan: [EAST, NORTH, UP], cross: [across, UP, along], long: [along, UP, across] }[kind];
    this.looking = kind === 'long' ? azimuth - 90 : azimuth;
    this.toScene = new Matrix4().makeBasis(x, y, z).setPosition(start);
    this.fromScene = this.toScene.clone().invert();
    this.rulers = [x, y, z].map((direction): Ruler => {
      const axis = direction
        .toArray()
        .findIndex((_, own, parts) => parts.every((part, other) => other === own || Math.abs(part) <= ALIGNED));
      if (axis < 0)
        return { name: direction === along ? 'Along strike' : 'Across strike', offset: 0, sign: 1, relative: true };
      const offset = start.getComponent(axis) + space.origin.getComponent(axis);
      return { name: AXIS_NAMES[axis], offset, sign: Math.sign(direction.getComponent(axis)), relative: false };
    });
  }

  see(point: Vector3): Vector3 {
    return point.clone().applyMatrix4(this.fromScene);
  }

  inFile(seen: Vector3): Vector3 {
    return seen.clone().applyMatrix4(this.toScene).add(this.axes.space.origin);
  }

  /** The plane at `depth` or, with none, the whole model projected. */
  plane(depth: number | null): CuttingPlane {
    const through = this.inFile(new Vector3(0, 0, depth ?? 0)).toArray();
    if (this.kind === 'plan') return { kind: 'plan', through };
    return { kind: depth === null ? 'projection' : 'section', through, looking: this.looking };
  }
}

export function spansDepth({ min, max }: Box3, depth: number | null): boolean {
  return depth === null || (min.z <= depth + BEYOND && depth + BEYOND < max.z);
}

/** Where a line between two seen points passes through the plane at `depth`, if it does. */
export function crossing(from: Vector3, to: Vector3, depth: number): Vector2 | undefined {
  if (from.z <= depth + BEYOND === to.z <= depth + BEYOND) return undefined;
  const { x, y } = from.clone().lerp(to, (depth + BEYOND - from.z) / (to.z - from.z));
  return new Vector2(x, y);
}

/** Andrew's monotone chain. */
function convexHull(points: readonly Vector2[]): Vector2[] {
  const sorted = points.toSorted((a, b) => a.x - b.x || a.y - b.y);
  const turnsLeft = (a: Vector2, b: Vector2, c: Vector2) => b.clone().sub(a).cross(c.clone().sub(a)) > 0;
  return [sorted, sorted.toReversed()].flatMap((run) => {
    const chain: Vector2[] = [];
    for (const point of run) {
      while (chain.length > 1 && !turnsLeft(chain[chain.length - 2], chain[chain.length - 1], point)) chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  });
}

/** The outline, anticlockwise, in which the plane at `depth` cuts a seen solid. With no depth, its shadow. */
export function outlineOf(solid: Hexahedron, depth: number | null): Vector2[] {
  if (depth === null) return convexHull(solid.map(({ x, y }) => new Vector2(x, y)));
  const ends = edgePoints(solid);
  return convexHull(ends.flatMap((from, end) => (end % 2 === 0 && crossing(from, ends[end + 1], depth)) || []));
}

/** Whether an anticlockwise, convex outline holds a point. */
export function encloses(outline: readonly Vector2[], { x, y }: Vector2): boolean {
  const isLeftOf = (from: Vector2, to: Vector2) => (to.x - from.x) * (y - from.y) >= (to.y - from.y) * (x - from.x);
  return outline.length > 2 && outline.every((from, corner) => isLeftOf(from, outline[(corner + 1) % outline.length]));
}
