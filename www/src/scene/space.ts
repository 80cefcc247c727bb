/**
 * The scene's axes are the user's: east, north and up, in the user's unit. Its origin is the grid's corner,
 * because a seven-digit northing does not fit the graphics card's 32-bit floats.
 */

import { Box3, MathUtils, Matrix4, Vector3 } from 'three';
import type { Grid, StopeRow } from '../core';

export type Point = readonly number[];

export class Space {
  readonly origin: Vector3;
  /** From cell numbers along the grid's axes to the scene. */
  readonly fromCells: Matrix4;
  readonly bounds: Box3;
  /** The grid's rotation about z, in radians. */
  readonly rotation: number;

  constructor(readonly grid: Grid) {
    this.origin = new Vector3().fromArray(grid.origin);
    this.rotation = MathUtils.degToRad(grid.rotation);
    const cell = new Vector3().fromArray(grid.size).divideScalar(grid.metres_per_unit);
    this.fromCells = new Matrix4().makeRotationZ(this.rotation).scale(cell);
    this.bounds = new Box3(new Vector3(), new Vector3().fromArray(grid.counts)).applyMatrix4(this.fromCells);
  }

  place(point: Point): Vector3 {
    return new Vector3().fromArray(point).sub(this.origin);
  }

  /** From the unit cube at the origin to a stope. */
  stope({ min, max, corners }: StopeRow): Matrix4 {
    if (!corners) return new Matrix4().scale(this.place(max).sub(this.place(min))).setPosition(this.place(min));
    const start = this.place(corners[0]);
    const edge = (corner: Point) => this.place(corner).sub(start);
    return new Matrix4().makeBasis(edge(corners[1]), edge(corners[3]), edge(corners[4])).setPosition(start);
  }
}

export function cornersOf({ min, max }: Box3): Vector3[] {
  return [min.z, max.z].flatMap((z) => [min.y, max.y].flatMap((y) => [min.x, max.x].map((x) => new Vector3(x, y, z))));
}
