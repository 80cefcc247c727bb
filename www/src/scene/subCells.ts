/**
 * A file's own sub-cells as context. They are sorted into bins of whole blocks, and a face that looks into a full bin
 * is left out. If there are still too many, each bin is drawn as the box around what it holds.
 */

import type { BlockPicture, CellSurface } from './blocks';
import { Faces } from './faces';
import type { Space } from './space';

/** More than blocks are given, since merging a thin vein's cells thickens it. Built-in graphics still turn it. */
const MOST_FACES = 600_000;
/** In blocks. It covers the rounding of printed sizes, and of 32-bit floats. */
const SLACK = 0.005;

/** Six numbers each: the lowest corner and the highest, in blocks along the grid's axes. */
interface Boxes {
  corners: ArrayLike<number>;
  /** Which of them are drawn. */
  drawn: readonly number[];
  shade: (box: number) => number;
  /** The rock in a box, which is less than the box if that stands for several. */
  volume: (box: number) => number;
}

const middle = (corners: ArrayLike<number>, box: number, axis: number) =>
  (corners[6 * box + axis] + corners[6 * box + 3 + axis]) / 2;

/** Cubes of `size` blocks. Each that holds a box's centre has a number, and is itself a box around those. */
class Bins implements Boxes {
  readonly corners: number[] = [];
  readonly drawn: number[] = [];
  private readonly volumes: number[] = [];
  /** The volume and the shade of the largest box in each. */
  private readonly largest: number[] = [];
  private readonly shades: number[] = [];
  private readonly numbers = new Map<number, number>();
  private readonly strides: number[];

  constructor(
    boxes: Boxes,
    private readonly size: number,
    counts: readonly number[],
  ) {
    // A spare bin at the end of each row keeps a step off the grid from landing in the next row.
    const [nx, ny] = counts.map((count) => Math.ceil(count / size) + 1);
    this.strides = [1, nx, nx * ny];
    for (const box of boxes.drawn) this.take(boxes, box);
  }

  shade = (bin: number) => this.shades[bin];
  volume = (bin: number) => this.volumes[bin];

  /** Adds each face of `boxes` that does not look into a full bin, until there are too many. */
  addOpenFaces(faces: Faces, { corners, drawn, shade }: Boxes): void {
    for (const box of drawn) {
      if (faces.overflowed) return;
      const key = this.keyOf(corners, box);
      const isFull = this.isFull(key);
      for (let side = 0; side < 6; side++) {
        const [axis, upper] = [side >> 1, side & 1];
        const edge = (Math.floor(middle(corners, box, axis) / this.size) + upper) * this.size;
        const onEdge = Math.abs(corners[6 * box + 3 * upper + axis] - edge) < SLACK;
        const hidden = onEdge ? this.isFull(key + (2 * upper - 1) * this.strides[axis]) : isFull;
        if (!hidden) faces.add(corners, 6 * box, side, shade(box));
      }
    }
  }

  private keyOf(corners: ArrayLike<number>, box: number): number {
    let key = 0;
    for (let axis = 0; axis < 3; axis++) key += Math.floor(middle(corners, box, axis) / this.size) * this.strides[axis];
    return key;
  }

  private take({ corners, shade, volume }: Boxes, box: number): void {
    const key = this.keyOf(corners, box);
    const bin = this.numbers.get(key) ?? this.open(key);
    for (let low = 0; low < 3; low++) {
      const high = low + 3;
      this.corners[6 * bin + low] = Math.min(this.corners[6 * bin + low], corners[6 * box + low]);
      this.corners[6 * bin + high] = Math.max(this.corners[6 * bin + high], corners[6 * box + high]);
    }
    const rock = volume(box);
    this.volumes[bin] += rock;
    if (rock <= this.largest[bin]) return;
    this.largest[bin] = rock;
    this.shades[bin] = shade(box);
  }

  private open(key: number): number {
    const bin = this.drawn.length;
    this.numbers.set(key, bin);
    this.drawn.push(bin);
    this.corners.push(Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity);
    for (const list of [this.volumes, this.largest, this.shades]) list.push(0);
    return bin;
  }

  /** A bin whose boxes reach out of it, as the rows of a re-blocked model may, is never taken to be full. */
  private isFull(key: number): boolean {
    const bin = this.numbers.get(key);
    if (bin === undefined || this.volumes[bin] < (1 - SLACK) * this.size ** 3) return false;
    return [0, 1, 2].every(
      (axis) => this.corners[6 * bin + 3 + axis] - this.corners[6 * bin + axis] < this.size + SLACK,
    );
  }
}

/** Those that pass the grade filter, and whose centres lie between the section planes. */
function shownCells(corners: Float32Array, { shown, shade, low, high, within }: BlockPicture): Boxes {
  const between = (cell: number, axis: number) =>
    middle(corners, cell, axis) >= low[axis] && middle(corners, cell, axis) < high[axis];
  const drawn: number[] = [];
  for (let cell = 0; cell < corners.length / 6; cell++) {
    const inBox = shown(cell) && between(cell, 0) && between(cell, 1) && between(cell, 2);
    if (inBox && (within?.(middle(corners, cell, 0), middle(corners, cell, 1)) ?? true)) drawn.push(cell);
  }
  const length = (cell: number, axis: number) => corners[6 * cell + 3 + axis] - corners[6 * cell + axis];
  return { corners, drawn, shade, volume: (cell) => length(cell, 0) * length(cell, 1) * length(cell, 2) };
}

export function subCellSurface(
  space: Space,
  corners: Float32Array,
  picture: BlockPicture,
  opacity: number,
): CellSurface {
  const [faces, cells] = [new Faces(MOST_FACES), shownCells(corners, picture)];
  const blocks = new Bins(cells, 1, space.grid.counts);
  blocks.addOpenFaces(faces, cells);
  let merged = 0;
  while (faces.overflowed) {
    const bins = ++merged === 1 ? blocks : new Bins(blocks, merged, space.grid.counts);
    faces.clear();
    bins.addOpenFaces(faces, bins);
  }
  const object = faces.mesh(picture.colours, opacity);
  object.applyMatrix4(space.fromCells);
  return { object, merged: merged || null };
}
