/** What a plan or section draws around and over its cells: axes, stopes, development, and a scale. */

import { scaleLinear } from 'd3-scale';
import { Box2, Vector2 } from 'three';
import type { StopeRow } from '../core';
import { heading } from '../ui/bearings';
import { plain } from '../ui/format';
import type { Lens } from './lens';
import { drawNorthArrow, Lettering, line, type Paper, textBox, write } from './lettering';
import type { Ruler, Sight } from './sight';
import { drawTraces, nameTraces, type Trace } from './traces';

export interface StopeOutline {
  stope: StopeRow;
  points: Vector2[];
}

/** Where the plane cuts a part of the site: the two ends of each of many short lines. */
export interface SiteTrace {
  kind: 'surface' | 'crown' | 'forbidden';
  ends: Vector2[];
}

export interface CutDrawing {
  sight: Sight;
  /** The file's unit of length. */
  unit: string;
  stopes: StopeOutline[];
  /** Another design's, to compare with. */
  others: StopeOutline[];
  selected: StopeRow | undefined;
  traces: Trace[];
  site: SiteTrace[];
}

const PIXELS_PER_TICK = [110, 70];
const SCALE_BAR_PIXELS = 130;
/** A stope that is drawn shorter than this many pixels has no number. */
const NUMBERED_PIXELS = 26;
/** In a narrower one a number would hide the cells. */
const INSIDE_PIXELS = 46;
/** Stopes that are drawn narrower than this have a fine outline, which hides none of their cells. */
const THIN_PIXELS = 9;

function ticksOf({ offset, sign }: Ruler, from: number, to: number, count: number) {
  const readings = scaleLinear().domain([offset + sign * from, offset + sign * to]);
  return readings.ticks(Math.max(count, 2)).map((reading) => ({ text: plain(reading), at: sign * (reading - offset) }));
}

/** The ruled frame, which goes under the cells. */
export function drawFrame(paper: Paper, lens: Lens, { sight, unit }: CutDrawing): void {
  const [{ pen, palette }, { min, max }, letters] = [paper, lens.area, new Lettering(paper)];
  const [first, last, size] = [lens.fromPixel(min), lens.fromPixel(max), lens.area.getSize(new Vector2())];
  const [across, up] = sight.rulers;
  Object.assign(pen, { strokeStyle: palette.grid, lineWidth: 1 });
  for (const { text, at } of ticksOf(across, first.x, last.x, size.x / PIXELS_PER_TICK[0])) {
    line(paper, new Vector2(lens.x(at), min.y), new Vector2(lens.x(at), max.y + 4));
    letters.writeIfClear(text, new Vector2(lens.x(at), max.y + 12));
  }
  for (const { text, at } of ticksOf(up, last.y, first.y, size.y / PIXELS_PER_TICK[1])) {
    line(paper, new Vector2(min.x - 4, lens.y(at)), new Vector2(max.x, lens.y(at)));
    write(paper, text, new Vector2(min.x - 6, Math.max(lens.y(at), 6)), false, 'right');
  }
  pen.strokeRect(min.x, min.y, size.x, size.y);
  write(paper, `${across.name}, ${unit}`, new Vector2(min.x + size.x / 2, max.y + 29));
  pen.save();
  pen.translate(7, min.y + size.y / 2);
  pen.rotate(-Math.PI / 2);
  write(paper, `${up.name}, ${unit}`, new Vector2());
  pen.restore();
}

function pathOf(lens: Lens, outlines: readonly Pick<StopeOutline, 'points'>[]): Path2D {
  const path = new Path2D();
  for (const { points } of outlines) {
    points.forEach(({ x, y }, corner) => path[corner === 0 ? 'moveTo' : 'lineTo'](lens.x(x), lens.y(y)));
    path.closePath();
  }
  return path;
}

function drawOutlines({ pen, palette }: Paper, path: Path2D, colour: string, width: number): void {
  Object.assign(pen, { lineJoin: 'round', strokeStyle: palette.background, lineWidth: width + 1.5 });
  if (width > 1) pen.stroke(path);
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  pen.stroke(path);
}

function drawSite(paper: Paper, lens: Lens, traces: readonly SiteTrace[]): void {
  for (const { kind, ends } of traces) {
    const path = new Path2D();
    ends.forEach(({ x, y }, end) => path[end % 2 === 0 ? 'moveTo' : 'lineTo'](lens.x(x), lens.y(y)));
    drawOutlines(paper, path, paper.palette[kind === 'crown' ? 'surface' : kind], kind === 'crown' ? 1 : 3);
  }
}

/** A stope as it falls on the canvas. */
interface Drawn {
  id: number;
  box: Box2;
  /** Its mean width from left to right. */
  width: number;
}

function measure(lens: Lens, { stope, points }: StopeOutline): Drawn {
  const pixels = points.map((point) => lens.toPixel(point));
  const box = new Box2().setFromPoints(pixels);
  const area = pixels.reduce((sum, from, corner) => sum + from.cross(pixels[(corner + 1) % pixels.length]), 0) / 2;
  return { id: stope.id, box, width: Math.abs(area) / (box.max.y - box.min.y) };
}

/** Each number stands in its stope if it fits there, or else beside it where it could be taken for no other's. */
function drawNumbers(paper: Paper, lens: Lens, stopes: readonly Drawn[], besideToo: boolean): void {
  const letters = new Lettering(paper);
  const inView = stopes.filter(({ box }) => lens.area.intersectsBox(box));
  for (const { id, box, width } of inView) {
    const [text, centre, size] = [String(id), box.getCenter(new Vector2()), box.getSize(new Vector2())];
    if (size.length() < NUMBERED_PIXELS) continue;
    const room = textBox(text, centre).getSize(new Vector2());
    if (width < INSIDE_PIXELS || size.y < room.y) {
      if (size.y < room.y) centre.y -= (size.y + room.y) / 2 + 3;
      // A leaning wall comes nearer at the number's top or foot.
      else centre.x += (width + room.x + ((size.x - width) * room.y) / size.y) / 2 + 4;
      if (!besideToo || inView.some((other) => other.id !== id && other.box.containsPoint(centre))) continue;
    }
    letters.writeIfClear(text, centre, true);
  }
}

function drawScale(paper: Paper, lens: Lens, unit: string): void {
  const { pen, palette } = paper;
  const most = SCALE_BAR_PIXELS / lens.scale;
  const power = 10 ** Math.floor(Math.log10(most));
  const length = power * ([5, 2].find((times) => times * power <= most) ?? 1);
  const [left, base, pixels] = [lens.area.min.x + 14, lens.area.max.y - 12, length * lens.scale];
  drawOutlines(paper, new Path2D(`M${left} ${base - 5}v5h${pixels}v-5`), palette.text, 1.5);
  pen.lineJoin = 'miter';
  write(paper, `${plain(length)} ${unit}`, new Vector2(left + pixels / 2, base - 10), true);
}

/** Goes over the cells. */
export function drawDesign(paper: Paper, lens: Lens, drawing: CutDrawing): void {
  const { stopes, others, selected, traces, sight, unit } = drawing;
  const [{ palette }, { min, max }] = [paper, lens.area];
  const drawn = stopes.map((stope) => measure(lens, stope));
  const isThin = ({ box, width }: Drawn) => Math.min(width, box.max.y - box.min.y) < THIN_PIXELS;
  const fine = 2 * drawn.filter(isThin).length > drawn.length;
  drawSite(paper, lens, drawing.site);
  drawTraces(paper, lens, traces, fine);
  drawOutlines(paper, pathOf(lens, others), palette.outline, fine ? 1 : 1.5);
  drawOutlines(paper, pathOf(lens, stopes), palette.text, fine ? 1 : 1.5);
  drawOutlines(
    paper,
    pathOf(
      lens,
      stopes.filter(({ stope }) => stope === selected),
    ),
    palette.picked,
    3,
  );
  drawNumbers(paper, lens, drawn, sight.kind !== 'long');
  nameTraces(paper, lens, traces);
  drawScale(paper, lens, unit);
  // On the left, because a picked stope's card stands on the right.
  if (sight.kind === 'plan') drawNorthArrow(paper, new Vector2(min.x + 32, max.y - 58), new Vector2(0, -1));
  else write(paper, `Looking ${heading(sight.looking)}`, new Vector2(min.x + 14, max.y - 42), true, 'left');
}
