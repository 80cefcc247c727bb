/** The planner's choices in 3D. What must be mined has a solid outline, and what must not a dashed one. */

import { Box3, BufferGeometry, DoubleSide, Group, Mesh, MeshBasicMaterial, Vector3 } from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import type { Palette } from './colours';
import { boxCorners, edgePoints, type Hexahedron, trianglePoints } from './hexahedron';
import type { Space } from './space';

/** Solids and levels' floors, in the scene. */
export type Marks = Record<'kept' | 'barred', { solids: Hexahedron[]; floors: number[] }>;

const LINE_PIXELS = { kept: 2.5, barred: 2 };
const CASING_PIXELS = 2;
const TINT_OPACITY = 0.14;
/** The model's diagonal over a dash's length. */
const DASHES = 130;

/** The corners of the grid's footprint at a height. */
export function footprint(space: Space, height: number): Vector3[] {
  const corners = boxCorners(new Box3(new Vector3(), new Vector3(...space.grid.counts))).slice(0, 4);
  return corners.map((corner) => corner.applyMatrix4(space.fromCells).setZ(height));
}

function outlines(space: Space, kind: keyof Marks, marks: Marks, palette: Palette): LineSegments2[] {
  const rings = marks[kind].floors.map((floor) => footprint(space, floor));
  const ends = [
    ...marks[kind].solids.flatMap(edgePoints),
    ...rings.flatMap((ring) => ring.flatMap((corner, index) => [corner, ring[(index + 1) % ring.length]])),
  ];
  if (ends.length === 0) return [];
  const dashSize = space.bounds.getSize(new Vector3()).length() / DASHES;
  const look = { dashed: kind === 'barred', dashSize, gapSize: dashSize / 2, depthTest: false, transparent: true };
  // The casing parts a line from a stope of its own colour.
  return [palette.background, palette[kind]].map((color, layer) => {
    const lines = new LineSegments2(
      new LineSegmentsGeometry().setPositions(ends.flatMap((point) => point.toArray())),
      new LineMaterial({ ...look, color, linewidth: LINE_PIXELS[kind] + (layer === 0 ? CASING_PIXELS : 0) }),
    );
    lines.renderOrder = 2 + layer / 2;
    return lines.computeLineDistances();
  });
}

/** Nothing hides the outlines, so that a choice deep in the design is not forgotten. */
export function choiceMarks(space: Space, marks: Marks, palette: Palette): Group {
  const { barred } = marks;
  const tint = new Mesh(
    new BufferGeometry().setFromPoints(barred.solids.flatMap(trianglePoints)),
    new MeshBasicMaterial({
      color: palette.barred,
      transparent: true,
      opacity: TINT_OPACITY,
      depthWrite: false,
      side: DoubleSide,
      forceSinglePass: true,
    }),
  );
  tint.visible = barred.solids.length > 0;
  const lines = (['kept', 'barred'] as const).flatMap((kind) => outlines(space, kind, marks, palette));
  return new Group().add(tint, ...lines);
}
