/** Text, lines and legends on a flat canvas, for the 3D view and the cuts alike. */

import { Box2, Vector2 } from 'three';
import type { Legend, Palette } from './colours';

export interface Paper {
  pen: CanvasRenderingContext2D;
  size: Vector2;
  palette: Palette;
}

/** Small in CSS pixels and drawn finely, so that its text is still legible at a page's width. */
export const PICTURE = { size: new Vector2(920, 640), pixelRatio: 2.5 };
/** The pixels that a picture's caption takes at its top, and each legend at its foot. */
export const CAPTION_ROOM = 38;
export const LEGEND_ROOM = 52;

/** Clears a canvas and readies it for drawing in CSS pixels. */
export function newPaper(canvas: HTMLCanvasElement, size: Vector2, pixelRatio: number, palette: Palette): Paper {
  Object.assign(canvas, { width: size.x * pixelRatio, height: size.y * pixelRatio });
  const pen = canvas.getContext('2d') as CanvasRenderingContext2D;
  pen.scale(pixelRatio, pixelRatio);
  return { pen, size, palette };
}

export function line({ pen }: Paper, from: Vector2, to: Vector2): void {
  pen.beginPath();
  pen.moveTo(from.x, from.y);
  pen.lineTo(to.x, to.y);
  pen.stroke();
}

export function write(
  { pen, palette }: Paper,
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

/** About the room that a text takes. */
export function textBox(text: string, at: Vector2): Box2 {
  return new Box2().setFromCenterAndSize(at, new Vector2(6.2 * text.length + 4, 13));
}

/** Texts that keep clear of each other, and of the paper's sides. */
export class Lettering {
  private readonly taken: Box2[] = [];

  constructor(private readonly paper: Paper) {}

  isClear(box: Box2): boolean {
    return !this.taken.some((other) => other.intersectsBox(box));
  }

  write(text: string, at: Vector2, strong = false): void {
    this.taken.push(textBox(text, at));
    write(this.paper, text, at, strong);
  }

  writeIfClear(text: string, at: Vector2, strong = false): void {
    const box = textBox(text, at);
    if (box.min.x >= 0 && box.max.x <= this.paper.size.x && this.isClear(box)) this.write(text, at, strong);
  }
}

/** `north` is a unit vector on the paper. */
export function drawNorthArrow(paper: Paper, centre: Vector2, north: Vector2): void {
  const { pen, palette } = paper;
  pen.save();
  pen.translate(centre.x, centre.y);
  pen.rotate(north.angle());
  Object.assign(pen, { strokeStyle: palette.grid, fillStyle: palette.background, lineWidth: 1 });
  const dial = new Path2D('M18 0A18 18 0 1 0 -18 0A18 18 0 1 0 18 0');
  pen.fill(dial);
  pen.stroke(dial);
  pen.fillStyle = palette.text;
  pen.fill(new Path2D('M13 0L-10 7L-5 0L-10 -7z'));
  pen.restore();
  write(paper, 'N', centre.clone().addScaledVector(north, 28), true);
}

/** For a saved picture, which has no page around it to hold the legends and the caption. */
export function drawCaption(paper: Paper, caption: string, legends: readonly Legend[]): void {
  const { pen, size } = paper;
  write(paper, caption, new Vector2(16, 20), true, 'left');
  legends.forEach((legend, row) => {
    const top = size.y - LEGEND_ROOM * (legends.length - row);
    write(paper, [legend.title, legend.note].filter(Boolean).join('. '), new Vector2(16, top), true, 'left');
    if (legend.kind === 'ramp') {
      for (let step = 0; step < 180; step++) {
        pen.fillStyle = legend.colour(step / 179);
        pen.fillRect(16 + step, top + 11, 1.5, 9);
      }
      legend.labels.forEach((text, index) =>
        write(
          paper,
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
      write(paper, name, new Vector2(left + 14, top + 20), false, 'left');
      left += 26 + 6 * name.length;
    }
  });
}
