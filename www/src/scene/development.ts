/** Shafts, ramps, drifts and crosscuts. Their thickness is for the eye, and is not to scale. */

import {
  BufferGeometry,
  CylinderGeometry,
  Group,
  InstancedMesh,
  LineDashedMaterial,
  LineSegments,
  Matrix4,
  MeshLambertMaterial,
  Quaternion,
  Vector3,
} from 'three';
import type { AccessLine, LevelRow } from '../core';
import type { Palette } from './colours';
import type { Space } from './space';

type Segment = [Vector3, Vector3];

/** The scenario gives a ramp's gradient and not its route, so it is drawn as a spiral of this radius. */
const RAMP_RADIUS_METRES = 25;
const RAMP_MOST_SEGMENTS = 2000;

function tubes(segments: Segment[], radius: number, color: string): InstancedMesh {
  const mesh = new InstancedMesh(
    new CylinderGeometry(1, 1, 1, 10),
    new MeshLambertMaterial({ color }),
    segments.length,
  );
  segments.forEach(([from, to], index) => {
    const along = to.clone().sub(from);
    const size = new Vector3(radius, along.length() + radius, radius);
    const turn = new Quaternion().setFromUnitVectors(new Vector3(0, 1, 0), along.normalize());
    mesh.setMatrixAt(index, new Matrix4().compose(from.clone().lerp(to, 0.5), turn, size));
  });
  return mesh;
}

function route(space: Space, access: AccessLine): Segment[] {
  const [top, bottom] = [space.place(access.top), space.place(access.bottom)];
  if (!access.gradient) return [[top, bottom]];
  const radius = RAMP_RADIUS_METRES / space.grid.metres_per_unit;
  const angle = (top.z - bottom.z) / access.gradient / radius;
  const steps = Math.min(Math.ceil(angle * 4), RAMP_MOST_SEGMENTS);
  const at = (share: number) =>
    new Vector3(Math.cos(share * angle) - 1, Math.sin(share * angle), 0)
      .multiplyScalar(radius)
      .add(top.clone().lerp(bottom, share));
  return Array.from({ length: steps }, (_, step) => [at(step / steps), at((step + 1) / steps)]);
}

/** The chosen access and the levels' drives are solid, and the other accesses are dashed. */
export function development(
  space: Space,
  accesses: readonly AccessLine[],
  levels: readonly LevelRow[],
  palette: Palette,
): Group {
  const radius = space.bounds.getSize(new Vector3()).length() / 420;
  const drives = levels.flatMap((level) => (level.crosscut ? [level.drift, level.crosscut] : [level.drift]));
  const others = accesses
    .filter((access) => !access.chosen)
    .flatMap((access) => [space.place(access.top), space.place(access.bottom)]);
  const dashes = new LineDashedMaterial({ color: palette.muted, dashSize: 4 * radius, gapSize: 3 * radius });
  return new Group().add(
    tubes(
      drives.map(([from, to]) => [space.place(from), space.place(to)]),
      radius * 0.8,
      palette.drift,
    ),
    tubes(
      accesses.filter((access) => access.chosen).flatMap((access) => route(space, access)),
      radius * 1.7,
      palette.access,
    ),
    new LineSegments(new BufferGeometry().setFromPoints(others), dashes).computeLineDistances(),
  );
}
