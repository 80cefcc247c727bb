/** Shafts, ramps, drives and crosscuts, whose thickness is for the eye, and pillars, which are to scale. */

import {
  BufferGeometry,
  Color,
  CylinderGeometry,
  Group,
  InstancedMesh,
  LineDashedMaterial,
  LineSegments,
  Matrix4,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  Quaternion,
  Vector3,
} from 'three';
import type { Palette } from './colours';
import { pillarRim, segmentsOf, type Tunnel, type Way } from './routes';
import type { Point, Space } from './space';

/** The model's diagonal over the unit of thickness, and each kind of line's radius in that unit. */
const FINENESS = 420;
const RADII = { drive: 0.9, crosscut: 0.7, shaft: 1.7, ramp: 1.1 };
const PILLAR_OPACITY = 0.13;

interface Tube {
  line: readonly Point[];
  radius: number;
  colour: string;
}

function tubes(space: Space, lines: readonly Tube[]): InstancedMesh {
  const pieces = lines.flatMap(({ line, ...look }) =>
    segmentsOf(line.map((point) => space.place(point)))
      .filter(([from, to]) => !from.equals(to))
      .map(([from, to]) => ({ from, to, ...look })),
  );
  const mesh = new InstancedMesh(new CylinderGeometry(1, 1, 1, 10), new MeshLambertMaterial(), pieces.length);
  pieces.forEach(({ from, to, radius, colour }, index) => {
    const along = to.clone().sub(from);
    const size = new Vector3(radius, along.length() + radius, radius);
    const turn = new Quaternion().setFromUnitVectors(new Vector3(0, 1, 0), along.normalize());
    mesh.setMatrixAt(index, new Matrix4().compose(from.clone().lerp(to, 0.5), turn, size));
    mesh.setColorAt(index, new Color(colour));
  });
  return mesh;
}

/** It holds at any depth, so it is drawn down to the model's floor. */
function pillarOf(space: Space, { top, pillar }: Way, color: string): Mesh {
  const centre = space.place(top);
  const height = Math.max(centre.z - space.bounds.min.z, 0);
  const drum = new CylinderGeometry(pillar, pillar, height, 48).rotateX(Math.PI / 2);
  return new Mesh(
    drum.translate(centre.x, centre.y, centre.z - height / 2),
    new MeshBasicMaterial({ color, transparent: true, opacity: PILLAR_OPACITY, depthWrite: false }),
  );
}

/** The chosen access and the tunnels are solid. The other accesses, and the rim of each pillar, are dashed. */
export function development(space: Space, ways: readonly Way[], tunnels: readonly Tunnel[], palette: Palette): Group {
  const unit = space.bounds.getSize(new Vector3()).length() / FINENESS;
  const chosen = ways.filter((way) => way.chosen);
  const solid = tubes(space, [
    ...tunnels.map(({ kind, points }) => ({ line: points, radius: unit * RADII[kind], colour: palette[kind] })),
    ...chosen.map(({ route, isRamp }) => ({
      line: route,
      radius: unit * RADII[isRamp ? 'ramp' : 'shaft'],
      colour: palette.access,
    })),
  ]);
  const dashed = [...ways.filter((way) => !way.chosen).map(({ route }) => route), ...ways.map(pillarRim)];
  const ends = dashed.flatMap((line) => segmentsOf(line).flat()).map((point) => space.place(point));
  const dashes = new LineDashedMaterial({ color: palette.muted, dashSize: 4 * unit, gapSize: 3 * unit });
  return new Group().add(
    solid,
    new LineSegments(new BufferGeometry().setFromPoints(ends), dashes).computeLineDistances(),
    ...chosen.filter(({ pillar }) => pillar > 0).map((way) => pillarOf(space, way, palette.access)),
  );
}
