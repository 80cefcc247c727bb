/** The ground surface and the forbidden ground. Each comes as triangles in the scene, nine numbers apiece. */

import {
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  Group,
  LineBasicMaterial,
  LineSegments,
  Matrix4,
  Mesh,
  MeshLambertMaterial,
  Vector2,
  Vector3,
} from 'three';
import { crossing } from './sight';

/** About this many contours show the surface's shape. */
const CONTOURS = 12;
const OPACITY = { surface: 0.28, contours: 0.6, forbidden: 0.55 };

/** The two ends of each line in which the plane at `depth` cuts the triangles, once they are seen through `view`. */
export function trace(triangles: Float32Array, view: Matrix4, depth: number): Vector2[] {
  const [ends, corners] = [[] as Vector2[], [new Vector3(), new Vector3(), new Vector3()]];
  for (let start = 0; start < triangles.length; start += 9) {
    corners.forEach((corner, at) => corner.fromArray(triangles, start + 3 * at).applyMatrix4(view));
    for (let side = 0; side < 3; side++) {
      const end = crossing(corners[side], corners[(side + 1) % 3], depth);
      if (end) ends.push(end);
    }
  }
  return ends;
}

function sheet(triangles: Float32Array, color: string, opacity: number): Mesh {
  const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(triangles, 3));
  geometry.computeBoundingBox();
  // It hides nothing, so that stopes show through it.
  const clear = { transparent: true, opacity, depthWrite: false };
  return new Mesh(geometry, new MeshLambertMaterial({ color, side: DoubleSide, flatShading: true, ...clear }));
}

export function groundSurface(triangles: Float32Array, color: string): Group {
  const surface = sheet(triangles, color, OPACITY.surface);
  const [low, high] = [surface.geometry.boundingBox?.min.z ?? 0, surface.geometry.boundingBox?.max.z ?? 0];
  const heights = Array.from({ length: CONTOURS }, (_, line) => low + ((line + 0.5) / CONTOURS) * (high - low));
  const ends = heights.flatMap((z) => trace(triangles, new Matrix4(), z).map(({ x, y }) => new Vector3(x, y, z)));
  const material = new LineBasicMaterial({ color, transparent: true, opacity: OPACITY.contours });
  return new Group().add(surface, new LineSegments(new BufferGeometry().setFromPoints(ends), material));
}

export function forbiddenGround(triangles: Float32Array, color: string): Mesh {
  return sheet(triangles, color, OPACITY.forbidden);
}
