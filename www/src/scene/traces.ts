/** The lines of a plan or section that are no stopes: tunnels, the access, its pillar and the planner's choices. */

import { Vector2 } from 'three';
import type { Lens } from './lens';
import { Lettering, type Paper, textBox } from './lettering';

export interface Trace {
  kind: 'drive' | 'crosscut' | 'access' | 'pillar' | 'kept' | 'barred';
  /** A line, an area's outline or, where the plane only crosses a line, one point. */
  points: Vector2[];
  isArea?: boolean;
  /** It lies off the plane, or is no part of the design, and is drawn only to show where it is. */
  faint?: boolean;
  /** Written by its first point. */
  name?: string;
}

const LINE_PIXELS = { drive: 3, crosscut: 2.5, access: 3.5, pillar: 1.25, kept: 4.5, barred: 2 };
const FAINT = { pixels: 1.5, opacity: 0.6 };
const TINT_OPACITY = 0.14;
const DASHES = [6, 4];
/** From a point to its name. */
const NAME_PIXELS = 14;

function drawTrace({ pen, palette }: Paper, lens: Lens, { kind, points, isArea, faint }: Trace, fine: boolean): void {
  const path = new Path2D();
  const isThin = faint || (fine && kind === 'drive' && points.length > 1);
  const width = isThin ? Math.min(FAINT.pixels, LINE_PIXELS[kind]) : LINE_PIXELS[kind];
  const colour = palette[kind === 'pillar' ? 'access' : kind];
  const isDashed = kind === 'pillar' || kind === 'barred';
  if (points.length > 1) for (const { x, y } of points) path.lineTo(lens.x(x), lens.y(y));
  else path.arc(lens.x(points[0].x), lens.y(points[0].y), width, 0, 2 * Math.PI);
  if (isArea) path.closePath();
  pen.save();
  Object.assign(pen, { lineJoin: 'round', fillStyle: colour, strokeStyle: palette.background, lineWidth: width + 1.5 });
  // The casing parts a line from cells of its own colour.
  if (!isThin && !isDashed) pen.stroke(path);
  pen.globalAlpha = isArea ? TINT_OPACITY : 1;
  if (!faint && (isArea ? isDashed : points.length === 1)) pen.fill(path);
  pen.setLineDash(isDashed ? DASHES : []);
  Object.assign(pen, { globalAlpha: faint ? FAINT.opacity : 1, strokeStyle: colour, lineWidth: width });
  pen.stroke(path);
  pen.restore();
}

/** With `fine`, the stopes are drawn so narrow that a drive of full width would hide their cells. */
export function drawTraces(paper: Paper, lens: Lens, traces: readonly Trace[], fine: boolean): void {
  for (const trace of traces) drawTrace(paper, lens, trace, fine);
}

/** Each name stands over its trace's first point, or as near to that as the frame lets it. */
export function nameTraces(paper: Paper, lens: Lens, traces: readonly Trace[]): void {
  const letters = new Lettering(paper);
  for (const { name, points, faint, kind } of traces.toReversed()) {
    if (!name) continue;
    const pixels = points.map((point) => lens.toPixel(point));
    if (!lens.area.intersectsBox(lens.area.clone().setFromPoints(pixels))) continue;
    const room = lens.area.clone().expandByVector(textBox(name, new Vector2()).min.subScalar(NAME_PIXELS / 3));
    const at = room.clampPoint(pixels[0].setY(pixels[0].y - NAME_PIXELS), new Vector2());
    letters.writeIfClear(name, at, kind === 'access' && !faint);
  }
}
