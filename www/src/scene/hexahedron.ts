/**
 * A stope's shape: eight corners, the floor's anticlockwise from above and then the roof's. It is convex and its
 * faces are plane, but opposite faces need not be parallel.
 */

import { Box3, Vector3 } from 'three';
import type { StopeRow } from '../core';

export type Hexahedron = readonly Vector3[];
/** A stope or a box, as the core gives it. */
export type Shape = Pick<StopeRow, 'min' | 'max' | 'corners'>;

/** The corners of the floor, the roof and the four sides, each anticlockwise from outside. */
const FACES = [
  [0, 3, 2, 1],
  [4, 5, 6, 7],
  [0, 1, 5, 4],
  [1, 2, 6, 5],
  [2, 3, 7, 6],
  [3, 0, 4, 7],
];
const EDGES = [0, 1, 2, 3].flatMap((corner) => {
  const next = (corner + 1) % 4;
  return [
    [corner, next],
    [corner + 4, next + 4],
    [corner, corner + 4],
  ];
});
const AXES = [new Vector3(1, 0, 0), new Vector3(0, 1, 0), new Vector3(0, 0, 1)];

export const TRIANGLES_PER_STOPE = 2 * FACES.length;

export function boxCorners({ min, max }: Box3): Hexahedron {
  return [min.z, max.z].flatMap((z) => [
    new Vector3(min.x, min.y, z),
    new Vector3(max.x, min.y, z),
    new Vector3(max.x, max.y, z),
    new Vector3(min.x, max.y, z),
  ]);
}

/** In the user's coordinates. The core leaves `corners` out when they are those of the box from `min` to `max`. */
export function stopeCorners({ min, max, corners }: Shape): Hexahedron {
  const points = corners?.map((corner) => new Vector3(...corner));
  return points ?? boxCorners(new Box3(new Vector3(...min), new Vector3(...max)));
}

export function boundsOf(points: readonly Vector3[]): Box3 {
  return points.reduce((box, point) => box.expandByPoint(point), new Box3());
}

/** Three points for each triangle of the surface. */
export function trianglePoints(solid: Hexahedron): Vector3[] {
  return FACES.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]).map((corner) => solid[corner]);
}

/** Two points for each edge. */
export function edgePoints(solid: Hexahedron): Vector3[] {
  return EDGES.flat().map((corner) => solid[corner]);
}

/**
 * Whether the solid reaches further than `depth` into the box. By the separating axis theorem, two convex solids are
 * apart only if they are apart along a face's normal or across an edge of each.
 */
export function reachesInto(solid: Hexahedron, box: Box3, depth: number): boolean {
  const inside = boundsOf(solid).expandByScalar(-depth);
  if (!box.intersectsBox(inside)) return false;
  if (box.containsBox(inside)) return true;
  const between = (from: number, to: number) => solid[to].clone().sub(solid[from]);
  const normals = FACES.map(([a, b, c, d]) => between(a, c).cross(between(b, d)));
  const acrossEdges = EDGES.flatMap(([from, to]) => AXES.map((axis) => between(from, to).cross(axis)));
  const corners = boxCorners(box);
  const overlapAlong = (direction: Vector3) => {
    const [ours, theirs] = [solid, corners].map((points) => points.map((point) => point.dot(direction)));
    return Math.min(Math.max(...ours) - Math.min(...theirs), Math.max(...theirs) - Math.min(...ours));
  };
  // Parallel edges give a zero vector, which passes.
  return [...normals, ...acrossEdges].every((direction) => overlapAlong(direction) >= depth * direction.length());
}
