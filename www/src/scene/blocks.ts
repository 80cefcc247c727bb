/**
 * The block model as context. Only the faces between a shown and a hidden cell are drawn, so the cost follows
 * the ore's surface and not its volume.
 */

import type { Mesh } from 'three';
import { Faces } from './faces';
import type { Space } from './space';

export type Triple = [number, number, number];

export interface CellColours {
  /** Whether a cell passes the grade filter. */
  shown: (cell: number) => boolean;
  /** A cell's index into `colours`. */
  shade: (cell: number) => number;
  colours: string[];
}

/** Positions are in cells along the grid's axes. */
export interface BlockPicture extends CellColours {
  /** The box between the section planes. */
  low: Triple;
  high: Triple;
  /** Whether a point lies between the planes that are askew to the grid, if there are such. */
  within?: (x: number, y: number) => boolean;
}

export interface CellSurface {
  object: Mesh;
  /** How many blocks along each axis one drawn box stands for, if there were too many to draw as they are. */
  merged: number | null;
}

/** A laptop's built-in graphics turn this many faces smoothly. Past it, neighbouring cells are drawn as one. */
const MOST_FACES = 250_000;

/** Adds the outer faces of every `stride`-th cell, until there are too many. */
function addOuterFaces(faces: Faces, [nx, ny]: readonly number[], picture: BlockPicture, stride: number): void {
  const { within, shade } = picture;
  const [low, high] = [picture.low.map(Math.round), picture.high.map(Math.round)];
  const shown = within
    ? (cell: number) => picture.shown(cell) && within((cell % nx) + 0.5, (Math.floor(cell / nx) % ny) + 0.5)
    : picture.shown;
  const steps = [stride, stride * nx, stride * nx * ny];
  for (let z = low[2]; z < high[2]; z += stride) {
    for (let y = low[1]; y < high[1] && !faces.overflowed; y += stride) {
      for (let x = low[0]; x < high[0]; x += stride) {
        const cell = x + nx * (y + ny * z);
        if (!shown(cell)) continue;
        const box = [
          x,
          y,
          z,
          Math.min(x + stride, high[0]),
          Math.min(y + stride, high[1]),
          Math.min(z + stride, high[2]),
        ];
        for (let axis = 0; axis < 3; axis++) {
          if (box[axis] === low[axis] || !shown(cell - steps[axis])) faces.add(box, 0, 2 * axis, shade(cell));
          if (box[3 + axis] === high[axis] || !shown(cell + steps[axis])) faces.add(box, 0, 2 * axis + 1, shade(cell));
        }
      }
    }
  }
}

export function blockSurface(space: Space, picture: BlockPicture, opacity: number): CellSurface {
  const faces = new Faces(MOST_FACES);
  let stride = 0;
  do {
    faces.clear();
    addOuterFaces(faces, space.grid.counts, picture, ++stride);
  } while (faces.overflowed);
  const object = faces.mesh(picture.colours, opacity);
  object.applyMatrix4(space.fromCells);
  return { object, merged: stride > 1 ? stride : null };
}
