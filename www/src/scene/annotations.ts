/** What is drawn flat around the 3D picture: the ruled walls behind it, and the text and north arrow over it. */

import { scaleLinear } from 'd3-scale';
import { Box2, type Box3, MathUtils, Vector2, Vector3 } from 'three';
import { heading } from '../ui/bearings';
import { plain } from '../ui/format';
import { drawNorthArrow, Lettering, line, type Paper, textBox, write } from './lettering';
import { AXIS_NAMES } from './sight';

export interface Label {
  at: Vector3;
  text: string;
  strong: boolean;
  /** It has a ring to be dragged by. */
  movable?: boolean;
}

export interface Sheet extends Paper {
  /** From the scene to pixels. */
  project: (point: Vector3) => Vector2;
  /** The way the camera looks. */
  forward: Vector3;
}

const AXES = [0, 1, 2] as const;
const PIXELS_PER_TICK = 85;
/** In pixels: from a point to its label, which clears the marker's ring, and each move to find room. */
const [LABEL_OFFSET, LABEL_NUDGE] = [19, 4];
const RING_PIXELS = 9;

const moved = (point: Vector3, axis: number, value: number) => point.clone().setComponent(axis, value);

/** Rules the three far walls of `box`, and writes the user's coordinates along its outermost edges. */
export function drawAxes(sheet: Sheet, box: Box3, origin: Vector3): void {
  const { pen, project, forward, palette } = sheet;
  const [far, near] = [box.min.clone(), box.max.clone()];
  for (const axis of AXES.filter((axis) => forward.getComponent(axis) > 0)) {
    far.setComponent(axis, box.max.getComponent(axis));
    near.setComponent(axis, box.min.getComponent(axis));
  }
  const centre = project(box.getCenter(new Vector3()));
  const letters = new Lettering(sheet);
  Object.assign(pen, { strokeStyle: palette.grid, lineWidth: 1 });
  // Where two axes meet, the ticks of the first are kept, and elevations are read most.
  for (const axis of AXES.toReversed()) {
    const [low, high, offset] = [box.min.getComponent(axis), box.max.getComponent(axis), origin.getComponent(axis)];
    const span = project(moved(far, axis, high)).sub(project(moved(far, axis, low)));
    if (span.length() < 40) continue;
    const ticks = scaleLinear()
      .domain([low + offset, high + offset])
      .ticks(Math.max(span.length() / PIXELS_PER_TICK, 1.5));
    const edges = AXES.filter((other) => other !== axis).map((other) => moved(far, other, near.getComponent(other)));
    for (const value of [low, high, ...ticks.map((tick) => tick - offset)]) {
      for (const edge of edges) line(sheet, project(moved(far, axis, value)), project(moved(edge, axis, value)));
    }
    const outwards = new Vector2(-span.y, span.x).normalize();
    if ((Math.abs(outwards.y) > 0.05 ? outwards.y : -outwards.x) < 0) outwards.negate();
    const reach = (edge: Vector3) => project(edge).sub(centre).dot(outwards);
    const edge = edges.reduce((best, other) => (reach(other) > reach(best) ? other : best));
    const beside = (value: number, pixels: number) =>
      project(moved(edge, axis, value)).addScaledVector(outwards, pixels);
    const halfLabel = 3.3 * Math.max(...ticks.map((tick) => plain(tick).length), 0) * Math.abs(outwards.x);
    for (const tick of ticks) letters.writeIfClear(plain(tick), beside(tick - offset, 11 + halfLabel));
    const title = beside((low + high) / 2, 28 + 2 * halfLabel);
    pen.save();
    pen.translate(title.x, title.y);
    pen.rotate(Math.abs(span.x) < 1 ? -Math.PI / 2 : Math.atan(span.y / span.x));
    write(sheet, AXIS_NAMES[axis] ?? '', new Vector2());
    pen.restore();
  }
}

/**
 * Each label stands over its point, and moves up if another is in its way. Where that would take it above `top`, or
 * past a side, it stands below the point or further in.
 */
export function drawLabels(sheet: Sheet, labels: readonly Label[], top: number): void {
  const { pen, palette, size } = sheet;
  const letters = new Lettering(sheet);
  const placed = labels
    .map((label) => ({ ...label, point: sheet.project(label.at) }))
    .filter(({ point }) => new Box2(new Vector2(), size).containsPoint(point));
  for (const { point, text, strong, movable } of placed.sort((a, b) => Number(b.strong) - Number(a.strong))) {
    pen.fillStyle = strong ? palette.access : palette.muted;
    pen.beginPath();
    pen.arc(point.x, point.y, strong ? 5 : 3, 0, 2 * Math.PI);
    pen.fill();
    Object.assign(pen, { strokeStyle: pen.fillStyle, lineWidth: 1.5 });
    pen.beginPath();
    pen.arc(point.x, point.y, RING_PIXELS, 0, 2 * Math.PI);
    if (movable) pen.stroke();
    if (!text) continue;
    const half = textBox(text, new Vector2()).max;
    const at = new Vector2(MathUtils.clamp(point.x, half.x, size.x - half.x), point.y - LABEL_OFFSET);
    const isHidden = () => at.y - half.y < top;
    while (!isHidden() && !letters.isClear(textBox(text, at))) at.y -= LABEL_NUDGE;
    if (isHidden()) at.y = Math.max(point.y + LABEL_OFFSET, top + half.y);
    while (!letters.isClear(textBox(text, at))) at.y += LABEL_NUDGE;
    letters.write(text, at, strong);
  }
}

/**
 * In the bottom right corner. Seen from the side, where north may point into the screen, it says which way one
 * looks.
 */
export function drawNorth(sheet: Sheet): void {
  const { size, project, forward } = sheet;
  if (Math.abs(forward.z) < 0.05) {
    const way = heading(MathUtils.radToDeg(Math.atan2(forward.x, forward.y)));
    write(sheet, `Looking ${way}`, new Vector2(size.x - 16, size.y - 22), true, 'right');
    return;
  }
  const north = project(new Vector3(0, 1, 0)).sub(project(new Vector3()));
  drawNorthArrow(sheet, new Vector2(size.x - 44, size.y - 44), north.normalize());
}
