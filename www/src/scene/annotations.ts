/** What is drawn flat around the 3D picture: the ruled walls behind it, and the text and north arrow over it. */

import { scaleLinear } from 'd3-scale';
import { Box2, type Box3, Vector2, Vector3 } from 'three';
import { plain } from '../ui/format';
import type { Legend, Palette } from './colours';

export interface Label {
  at: Vector3;
  text: string;
  strong: boolean;
}

export interface Sheet {
  pen: CanvasRenderingContext2D;
  size: Vector2;
  palette: Palette;
  /** From the scene to pixels. */
  project: (point: Vector3) => Vector2;
  /** The way the camera looks. */
  forward: Vector3;
}

const AXES = [0, 1, 2] as const;
const AXIS_NAMES = ['Easting', 'Northing', 'Elevation'];
const PIXELS_PER_TICK = 85;

const moved = (point: Vector3, axis: number, value: number) => point.clone().setComponent(axis, value);

function line({ pen }: Sheet, from: Vector2, to: Vector2): void {
  pen.beginPath();
  pen.moveTo(from.x, from.y);
  pen.lineTo(to.x, to.y);
  pen.stroke();
}

function write(
  { pen, palette }: Sheet,
  text: string,
  at: Vector2,
  strong = false,
  align: CanvasTextAlign = 'center',
): void {
  pen.save();
  Object.assign(pen, {
    font: `${strong ? 600 : 400} ${strong ? 12 : 11}px ${palette.font}`,
    textAlign: align,
    textBaseline: 'middle',
  });
  Object.assign(pen, {
    strokeStyle: palette.background,
    lineWidth: 3,
    lineJoin: 'round',
    fillStyle: strong ? palette.text : palette.muted,
  });
  pen.strokeText(text, at.x, at.y);
  pen.fillText(text, at.x, at.y);
  pen.restore();
}

/** Rules the three far walls of `box`, and writes the user's coordinates along its outermost edges. */
export function drawAxes(sheet: Sheet, box: Box3, origin: Vector3): void {
  const { pen, project, forward, palette } = sheet;
  const [far, near] = [box.min.clone(), box.max.clone()];
  for (const axis of AXES.filter((axis) => forward.getComponent(axis) > 0)) {
    far.setComponent(axis, box.max.getComponent(axis));
    near.setComponent(axis, box.min.getComponent(axis));
  }
  const centre = project(box.getCenter(new Vector3()));
  Object.assign(pen, { strokeStyle: palette.grid, lineWidth: 1 });
  for (const axis of AXES) {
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
    for (const tick of ticks) write(sheet, plain(tick), beside(tick - offset, 11 + halfLabel));
    const title = beside((low + high) / 2, 28 + 2 * halfLabel);
    pen.save();
    pen.translate(title.x, title.y);
    pen.rotate(Math.abs(span.x) < 1 ? -Math.PI / 2 : Math.atan(span.y / span.x));
    write(sheet, AXIS_NAMES[axis] ?? '', new Vector2());
    pen.restore();
  }
}

/** Each label stands over its point, and moves up if another is in its way. */
export function drawLabels(sheet: Sheet, labels: readonly Label[]): void {
  const taken: Box2[] = [];
  const placed = labels
    .map((label) => ({ ...label, point: sheet.project(label.at) }))
    .filter(({ point }) => Number.isFinite(point.lengthSq()));
  for (const { point, text, strong } of placed.sort((a, b) => Number(b.strong) - Number(a.strong))) {
    sheet.pen.fillStyle = strong ? sheet.palette.access : sheet.palette.muted;
    sheet.pen.beginPath();
    sheet.pen.arc(point.x, point.y, strong ? 5 : 3, 0, 2 * Math.PI);
    sheet.pen.fill();
    const box = new Box2().setFromCenterAndSize(point.setY(point.y - 14), new Vector2(6.2 * text.length, 13));
    while (box.min.y > 0 && taken.some((other) => other.intersectsBox(box))) box.translate(new Vector2(0, -4));
    taken.push(box);
    write(sheet, text, box.getCenter(point), strong);
  }
}

/**
 * In the bottom right corner. Seen from the side, where north may point into the screen, it says which way one
 * looks.
 */
export function drawNorth(sheet: Sheet): void {
  const { pen, size, palette, project, forward } = sheet;
  const centre = new Vector2(size.x - 44, size.y - 44);
  if (Math.abs(forward.z) < 0.05) {
    const bearing = (Math.round((Math.atan2(forward.x, forward.y) * 180) / Math.PI) + 360) % 360;
    const way = ['north', 'east', 'south', 'west'][bearing / 90] ?? `towards ${String(bearing).padStart(3, '0')}°`;
    write(sheet, `Looking ${way}`, new Vector2(size.x - 16, size.y - 22), true, 'right');
    return;
  }
  const north = project(new Vector3(0, 1, 0))
    .sub(project(new Vector3()))
    .normalize();
  pen.save();
  pen.translate(centre.x, centre.y);
  pen.rotate(north.angle());
  Object.assign(pen, { strokeStyle: palette.grid, fillStyle: palette.background });
  const dial = new Path2D('M18 0A18 18 0 1 0 -18 0A18 18 0 1 0 18 0');
  pen.fill(dial);
  pen.stroke(dial);
  pen.fillStyle = palette.text;
  pen.fill(new Path2D('M13 0L-10 7L-5 0L-10 -7z'));
  pen.restore();
  write(sheet, 'N', centre.addScaledVector(north, 28), true);
}

/** For a saved picture, which has no page around it to hold the legends and the caption. */
export function drawCaption(sheet: Sheet, caption: string, legends: readonly Legend[]): void {
  const { pen, size } = sheet;
  write(sheet, caption, new Vector2(16, 20), true, 'left');
  legends.forEach((legend, row) => {
    const top = size.y - 52 * (legends.length - row);
    write(sheet, [legend.title, legend.note].filter(Boolean).join('. '), new Vector2(16, top), true, 'left');
    if (legend.kind === 'ramp') {
      for (let step = 0; step < 180; step++) {
        pen.fillStyle = legend.colour(step / 179);
        pen.fillRect(16 + step, top + 11, 1.5, 9);
      }
      legend.labels.forEach((text, index) =>
        write(
          sheet,
          text,
          new Vector2(16 + 90 * index, top + 31),
          false,
          (['left', 'center', 'right'] as const)[index],
        ),
      );
      return;
    }
    let left = 16;
    for (const { name, colour } of legend.classes) {
      pen.fillStyle = colour;
      pen.fillRect(left, top + 14, 10, 10);
      write(sheet, name, new Vector2(left + 14, top + 20), false, 'left');
      left += 26 + 6 * name.length;
    }
  });
}
