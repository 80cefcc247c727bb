/**
 * The block model as context. Only the faces between a shown and a hidden cell are drawn, so the cost follows
 * the ore's surface and not its volume.
 */

import { BufferAttribute, BufferGeometry, Color, Mesh, MeshBasicMaterial, NoBlending } from 'three';
import type { Space } from './space';

export type Triple = [number, number, number];

export interface BlockPicture {
  /** Whether a cell is drawn. */
  shown: (cell: number) => boolean;
  /** A cell's index into `colours`. */
  shade: (cell: number) => number;
  colours: string[];
  /** The cells from `low` up to but not including `high` lie between the section planes. */
  low: Triple;
  high: Triple;
}

/** A laptop's built-in graphics turn this many faces smoothly. Past it, neighbouring cells are drawn as one. */
const MOST_FACES = 250_000;

/** Stands in for lighting: the faces towards -x, +x, -y, +y, -z and +z. */
const BRIGHTNESS = [0.62, 0.62, 0.8, 0.8, 0.5, 1];

/** For each of those faces, its corners on the unit cube, anticlockwise from outside, as bits z, y, x. */
const FACE_CORNERS = [
  [0, 4, 6, 2],
  [1, 3, 7, 5],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 2, 3, 1],
  [4, 5, 7, 6],
];

/** Each outer face as x, y, z, side and cell, from every `stride`-th cell. Null if there are too many. */
function outerFaces(
  [nx = 0, ny = 0]: readonly number[],
  { shown, low, high }: BlockPicture,
  stride: number,
): number[] | null {
  const faces: number[] = [];
  const [dx, dy, dz] = [stride, stride * nx, stride * nx * ny];
  for (let z = low[2]; z < high[2]; z += stride) {
    for (let y = low[1]; y < high[1]; y += stride) {
      for (let x = low[0]; x < high[0]; x += stride) {
        const cell = x + nx * (y + ny * z);
        if (!shown(cell)) continue;
        if (x === low[0] || !shown(cell - dx)) faces.push(x, y, z, 0, cell);
        if (x + stride >= high[0] || !shown(cell + dx)) faces.push(x, y, z, 1, cell);
        if (y === low[1] || !shown(cell - dy)) faces.push(x, y, z, 2, cell);
        if (y + stride >= high[1] || !shown(cell + dy)) faces.push(x, y, z, 3, cell);
        if (z === low[2] || !shown(cell - dz)) faces.push(x, y, z, 4, cell);
        if (z + stride >= high[2] || !shown(cell + dz)) faces.push(x, y, z, 5, cell);
      }
      if (faces.length > 5 * MOST_FACES) return null;
    }
  }
  return faces;
}

function surface(faces: number[], { shade, colours, high }: BlockPicture, stride: number): BufferGeometry {
  const count = faces.length / 5;
  const [positions, tints, triangles] = [
    new Float32Array(count * 12),
    new Uint16Array(count * 12),
    new Uint32Array(count * 6),
  ];
  const lit = BRIGHTNESS.map((brightness) =>
    colours.map((colour) => new Color(colour).multiplyScalar(brightness * 0xffff).toArray()),
  );
  for (let face = 0; face < count; face++) {
    const side = faces[face * 5 + 3] ?? 0;
    const tint = lit[side]?.[shade(faces[face * 5 + 4] ?? 0)] ?? [];
    FACE_CORNERS[side]?.forEach((bits, corner) => {
      for (let axis = 0; axis < 3; axis++) {
        const slot = face * 12 + corner * 3 + axis;
        positions[slot] = Math.min((faces[face * 5 + axis] ?? 0) + ((bits >> axis) & 1) * stride, high[axis] ?? 0);
        tints[slot] = tint[axis] ?? 0;
      }
    });
    const first = face * 4;
    triangles.set([first, first + 1, first + 2, first, first + 2, first + 3], face * 6);
  }
  return new BufferGeometry()
    .setAttribute('position', new BufferAttribute(positions, 3))
    .setAttribute('color', new BufferAttribute(tints, 3, true))
    .setIndex(new BufferAttribute(triangles, 1));
}

function solid(geometry: BufferGeometry): Mesh {
  // Pushed back further than the stopes are, so that a stope's face wins where it lies on a block's.
  return new Mesh(
    geometry,
    new MeshBasicMaterial({ vertexColors: true, polygonOffset: true, polygonOffsetFactor: 2, polygonOffsetUnits: 8 }),
  );
}

/** Drawn first and then taken out of the depth buffer, so that it never hides or tints the design. */
function backdrop(geometry: BufferGeometry, opacity: number): Mesh {
  // The nearest face overwrites the others, and the browser blends it with the page, so no sorting is needed.
  const skin = new Mesh(
    geometry,
    new MeshBasicMaterial({ vertexColors: true, opacity, blending: NoBlending, premultipliedAlpha: true }),
  );
  skin.renderOrder = -1;
  skin.onAfterRender = (renderer) => renderer.clearDepth();
  return skin;
}

/** The surface, and how many cells along each axis one drawn cell stands for. */
export function blockSurface(space: Space, picture: BlockPicture, opacity: number): { object: Mesh; stride: number } {
  let stride = 1;
  let faces = outerFaces(space.grid.counts, picture, stride);
  while (!faces) faces = outerFaces(space.grid.counts, picture, ++stride);
  const geometry = surface(faces, picture, stride);
  const object = opacity < 1 ? backdrop(geometry, opacity) : solid(geometry);
  object.applyMatrix4(space.fromCells);
  return { object, stride };
}
