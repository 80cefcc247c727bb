/** Stopes as solids and as outlines. Either takes one draw call, however many there are. */

import {
  BoxGeometry,
  BufferGeometry,
  Color,
  EdgesGeometry,
  InstancedMesh,
  LineBasicMaterial,
  LineSegments,
  MeshLambertMaterial,
  Vector3,
} from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import type { StopeRow } from '../core';
import type { Space } from './space';

const unitCube = () => new BoxGeometry().translate(0.5, 0.5, 0.5);
const CUBE_EDGES = new EdgesGeometry(unitCube()).getAttribute('position');

function edgePoints(space: Space, stopes: readonly StopeRow[]): Vector3[] {
  return stopes.flatMap((stope) => {
    const matrix = space.stope(stope);
    return Array.from({ length: CUBE_EDGES.count }, (_, index) =>
      new Vector3().fromBufferAttribute(CUBE_EDGES, index).applyMatrix4(matrix),
    );
  });
}

export function stopeSolids(
  space: Space,
  stopes: readonly StopeRow[],
  colour: (stope: StopeRow) => string,
): InstancedMesh {
  // The offset lets the edges win over the faces that they lie on.
  const material = new MeshLambertMaterial({ polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 });
  const solids = new InstancedMesh(unitCube(), material, stopes.length);
  stopes.forEach((stope, index) => {
    solids.setMatrixAt(index, space.stope(stope));
    solids.setColorAt(index, new Color(colour(stope)));
  });
  const edges = new BufferGeometry().setFromPoints(edgePoints(space, stopes));
  return solids.add(
    new LineSegments(edges, new LineBasicMaterial({ color: 'black', transparent: true, opacity: 0.4 })),
  );
}

/** Edges that are `width` pixels wide. With `throughRock`, nothing hides them. */
export function stopeOutlines(
  space: Space,
  stopes: readonly StopeRow[],
  colour: string,
  width: number,
  throughRock = false,
): LineSegments2 {
  const geometry = new LineSegmentsGeometry().setPositions(
    edgePoints(space, stopes).flatMap((point) => point.toArray()),
  );
  const lines = new LineSegments2(
    geometry,
    new LineMaterial({ color: colour, linewidth: width, depthTest: !throughRock, transparent: true }),
  );
  lines.renderOrder = 3;
  return lines;
}
