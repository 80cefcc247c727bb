/** Stopes as solids and as outlines. Either takes one draw call, however many there are. */

import {
  BufferGeometry,
  Color,
  Float32BufferAttribute,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshLambertMaterial,
} from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import type { StopeRow } from '../core';
import { edgePoints, trianglePoints, TRIANGLES_PER_STOPE } from './hexahedron';
import type { Space } from './space';

export function stopeSolids(space: Space, stopes: readonly StopeRow[], colour: (stope: StopeRow) => string): Mesh {
  const shapes = stopes.map((stope) => space.stope(stope));
  // Faces share no vertices, so that each is shaded flat.
  const surface = new BufferGeometry().setFromPoints(shapes.flatMap(trianglePoints));
  surface.computeVertexNormals();
  const colours = stopes.flatMap((stope) => Array<Color>(3 * TRIANGLES_PER_STOPE).fill(new Color(colour(stope))));
  const channels = colours.flatMap(({ r, g, b }) => [r, g, b]);
  surface.setAttribute('color', new Float32BufferAttribute(channels, 3));
  const material = new MeshLambertMaterial({
    vertexColors: true,
    // The offset lets the edges win over the faces that they lie on.
    polygonOffset: true,
    polygonOffsetFactor: 1,
    polygonOffsetUnits: 1,
  });
  const edges = new BufferGeometry().setFromPoints(shapes.flatMap(edgePoints));
  return new Mesh(surface, material).add(
    new LineSegments(edges, new LineBasicMaterial({ color: 'black', transparent: true, opacity: 0.4 })),
  );
}

/** Faint edges, for stopes that are not there yet. */
export function stopeGhosts(space: Space, stopes: readonly StopeRow[], color: string): LineSegments {
  const edges = new BufferGeometry().setFromPoints(stopes.flatMap((stope) => edgePoints(space.stope(stope))));
  return new LineSegments(edges, new LineBasicMaterial({ color, transparent: true, opacity: 0.3 }));
}

/** The stope to which a triangle of `stopeSolids` belongs. */
export function stopeOfTriangle(stopes: readonly StopeRow[], triangle: number | undefined): StopeRow | undefined {
  return triangle === undefined ? undefined : stopes[Math.floor(triangle / TRIANGLES_PER_STOPE)];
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
    stopes.flatMap((stope) => edgePoints(space.stope(stope))).flatMap((point) => point.toArray()),
  );
  const lines = new LineSegments2(
    geometry,
    new LineMaterial({ color: colour, linewidth: width, depthTest: !throughRock, transparent: true }),
  );
  lines.renderOrder = 3;
  return lines;
}
