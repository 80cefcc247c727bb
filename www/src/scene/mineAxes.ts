/** The mine's axes in the scene: across strike to its right, along it, and up. */

import { Box3, Matrix4, Vector3 } from 'three';
import { radians } from '../ui/bearings';
import type { Triple } from './blocks';
import { boundsOf, boxCorners } from './hexahedron';
import type { Space } from './space';

/** A direction that is off an axis by less than this, as a sine, lies along it. */
export const ALIGNED = 1e-6;
/** An edge that is this share of a step past a whole one is on it. */
const ROUNDING = 1e-6;

export class MineAxes {
  readonly across: Vector3;
  readonly along: Vector3;
  /** Whether the strike is no axis of the grid. */
  readonly askew: boolean;
  /** A block's size on each axis, or on the grid's axis that lies nearest. */
  readonly steps: Vector3;
  /** Where distances along and across strike are counted from: the near left corner of the box around the grid. */
  readonly start: Vector3;
  /** From the scene to the steps in which section planes move: blocks, or if askew, `steps` from `start`. */
  readonly toSlices: Matrix4;
  /** How many of those steps the grid takes. */
  readonly slices: Triple;

  constructor(
    readonly space: Space,
    readonly azimuth: number,
  ) {
    const { size, metres_per_unit, counts } = space.grid;
    const turn = new Matrix4().makeRotationZ(radians(azimuth));
    this.along = new Vector3(Math.sin(radians(azimuth)), Math.cos(radians(azimuth)), 0);
    this.across = new Vector3(this.along.y, -this.along.x, 0);
    const [sin, cos] = [Math.sin, Math.cos].map((of) => Math.abs(of(radians(azimuth) + space.rotation)));
    this.askew = Math.min(sin, cos) > ALIGNED;
    this.steps = new Vector3(...(sin > cos ? [size[1], size[0], size[2]] : size)).divideScalar(metres_per_unit);

    // Askew, stopes end at whole steps from the origin of the file's coordinates, so these steps start there too.
    const anchor = this.askew ? space.place([0, 0, space.origin.z]) : new Vector3();
    const inSteps = (corner: Vector3) =>
      corner.applyMatrix4(space.fromCells).sub(anchor).applyMatrix4(turn).divide(this.steps);
    const { min, max } = boundsOf(boxCorners(new Box3(new Vector3(), new Vector3(...counts))).map(inSteps));
    const first = min.addScalar(ROUNDING).floor();
    this.start = first.clone().multiply(this.steps).applyMatrix4(turn.clone().invert()).add(anchor);
    const fromSteps = turn.clone().invert().scale(this.steps).setPosition(this.start);
    this.toSlices = (this.askew ? fromSteps : space.fromCells.clone()).invert();
    this.slices = this.askew ? max.sub(first).ceil().toArray() : counts;
  }
}
