/** The cells of a plan or section, on a canvas and under a pointer. */

import { Vector2 } from 'three';
import type { CutCells } from '../core';
import type { CellColours } from './blocks';
import type { Palette } from './colours';
import type { Lens } from './lens';
import { encloses } from './sight';

/** From this many pixels for a block, each cell's edges are drawn. */
const EDGES_FROM_PIXELS = 22;

export interface ColouredCells extends CutCells, CellColours {
  /** A block's size, which tells how large the cells are drawn. */
  blockSize: number;
}

/** Cells below the grade filter are grey, because the waste in a stope matters as much as its ore. */
export function drawCells(pen: CanvasRenderingContext2D, lens: Lens, palette: Palette, cut: ColouredCells): void {
  const { cells, corners, shown, shade, colours } = cut;
  const [{ min, max }, ratio] = [lens.area, pen.getTransform().a];
  // Neighbours then share an edge exactly, and no background shows between them.
  const snap = (pixel: number) => Math.round(pixel * ratio) / ratio;
  const edged = cut.blockSize * lens.scale >= EDGES_FROM_PIXELS;
  const byShade = Array.from({ length: colours.length + 1 }, (): number[] => []);
  cells.forEach((cell, place) => byShade[shown(cell) ? 1 + shade(cell) : 0]?.push(8 * place));
  const edges = new Path2D();
  byShade.forEach((places, index) => {
    const colour = index === 0 ? palette.waste : colours[index - 1];
    Object.assign(pen, { fillStyle: colour, strokeStyle: colour, lineWidth: 1 / ratio });
    for (const at of places) {
      const xs = [lens.x(corners[at]), lens.x(corners[at + 2]), lens.x(corners[at + 4]), lens.x(corners[at + 6])];
      const ys = [lens.y(corners[at + 1]), lens.y(corners[at + 3]), lens.y(corners[at + 5]), lens.y(corners[at + 7])];
      const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
      if (right < min.x || left > max.x || bottom < min.y || top > max.y) continue;
      if (ys[0] === ys[1]) {
        const [x, y] = [snap(left), snap(top)];
        const [width, height] = [Math.max(snap(right) - x, 1 / ratio), Math.max(snap(bottom) - y, 1 / ratio)];
        pen.fillRect(x, y, width, height);
        if (edged) edges.rect(x, y, width, height);
        continue;
      }
      const turned = new Path2D();
      xs.forEach((x, corner) => turned.lineTo(x, ys[corner]));
      turned.closePath();
      pen.fill(turned);
      pen.stroke(turned);
      if (edged) edges.addPath(turned);
    }
  });
  pen.save();
  Object.assign(pen, { strokeStyle: palette.background, globalAlpha: 0.35, lineWidth: 1 / ratio });
  pen.stroke(edges);
  pen.restore();
}

/** The cell that holds a point of the picture. */
export function cellAt({ cells, corners }: CutCells, point: Vector2): number | undefined {
  const outline = [0, 1, 2, 3].map(() => new Vector2());
  return cells.find((_, place) => {
    outline.forEach((corner, index) => corner.fromArray(corners, 8 * place + 2 * index));
    return encloses(outline, point);
  });
}
