/**
 * The scene's axes are the user's: east, north and up, in the user's unit. Its origin is the grid's corner,
 * because a seven-digit northing does not fit the graphics card's 32-bit floats.
 */

import { Box3, MathUtils, Matrix4, Vector3 } from 'three';
import type { Grid, StopeRow } from '../core';
import { type Hexahedron, type Shape, stopeCorners } from './hexahedron';

export type Point = readonly number[];

export class Space {
  readonly origin: Vector3;
  /** From cell numbers along the grid's axes to the scene. */
  readonly fromCells: Matrix4;
  private readonly toCells: Matrix4;
  readonly bounds: Box3;
  /** The grid's rotation about z, in radians. */
  readonly rotation: number;

  constructor(readonly grid: Grid) {
    this.origin = new Vector3().fromArray(grid.origin);
    this.rotation = MathUtils.degToRad(grid.rotation);
    const cell = new Vector3().fromArray(grid.size).divideScalar(grid.metres_per_unit);
    this.fromCells = new Matrix4().makeRotationZ(this.rotation).scale(cell);
    this.toCells = this.fromCells.clone().invert();
    this.bounds = new Box3(new Vector3(), new Vector3().fromArray(grid.counts)).applyMatrix4(this.fromCells);
  }

  place(point: Point): Vector3 {
    return new Vector3().fromArray(point).sub(this.origin);
  }

  /** A stope's corners in the scene. */
  stope(stope: Shape): Hexahedron {
    return stopeCorners(stope).map((corner) => corner.sub(this.origin));
  }

  /** A stope's corners in cell numbers along the grid's axes. */
  stopeInCells(stope: StopeRow): Hexahedron {
    return this.stope(stope).map((corner) => corner.applyMatrix4(this.toCells));
  }
}
