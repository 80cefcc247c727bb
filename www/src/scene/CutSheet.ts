/** The canvas of a plan or section. It draws only when something has changed. */

import { type Box2, Vector2 } from 'three';
import type { Legend, Palette } from './colours';
import { type ColouredCells, drawCells } from './cutCells';
import { type CutDrawing, drawDesign, drawFrame } from './cutDrawing';
import { Lens } from './lens';
import { CAPTION_ROOM, drawCaption, LEGEND_ROOM, newPaper, type Paper, PICTURE } from './lettering';

export interface CutScene {
  drawing: CutDrawing;
  cells: ColouredCells | null;
  /** What is to be in view. */
  wanted: Box2;
  palette: Palette;
}

/** More cells than this take longer than a frame, so while the view moves their last picture is moved with it. */
const QUICK_CELLS = 15_000;
const SETTLE_MILLISECONDS = 120;

function draw(paper: Paper, lens: Lens, { drawing }: CutScene, underneath: () => void): void {
  const [{ pen }, { min, max }] = [paper, lens.area];
  drawFrame(paper, lens, drawing);
  pen.save();
  pen.beginPath();
  pen.rect(min.x, min.y, max.x - min.x, max.y - min.y);
  pen.clip();
  underneath();
  drawDesign(paper, lens, drawing);
  pen.restore();
}

/** As a PNG, at a size that suits a report whatever the window's is. */
export function cutPicture(scene: CutScene, caption: string, legends: readonly Legend[]): Promise<Blob | null> {
  const canvas = document.createElement('canvas');
  const paper = newPaper(canvas, PICTURE.size, PICTURE.pixelRatio, scene.palette);
  const { pen, size } = paper;
  pen.fillStyle = scene.palette.background;
  pen.fillRect(0, 0, size.x, size.y);
  drawCaption(paper, caption, legends);
  pen.translate(12, CAPTION_ROOM);
  const lens = new Lens(
    scene.wanted,
    new Vector2(size.x - 28, size.y - CAPTION_ROOM - LEGEND_ROOM * legends.length - 8),
  );
  draw(paper, lens, scene, () => scene.cells && drawCells(pen, lens, scene.palette, scene.cells));
  return new Promise((resolve) => canvas.toBlob(resolve));
}

export class CutSheet {
  private readonly resizes = new ResizeObserver(() => this.redraw());
  private readonly layer = document.createElement('canvas');
  private scene: CutScene | null = null;
  /** What the layer of cells was last drawn from. */
  private layered: { scene: CutScene; lens: Lens; size: Vector2 } | null = null;
  private frame = 0;
  private settling: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.resizes.observe(canvas);
  }

  get size(): Vector2 {
    return new Vector2(this.canvas.clientWidth, this.canvas.clientHeight);
  }

  show(scene: CutScene | null): void {
    this.scene = scene;
    this.redraw();
  }

  dispose(): void {
    this.resizes.disconnect();
    cancelAnimationFrame(this.frame);
    clearTimeout(this.settling);
  }

  private redraw(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      const { scene, size } = this;
      if (!scene || size.x === 0 || size.y === 0) return;
      const lens = new Lens(scene.wanted, size);
      const paper = newPaper(this.canvas, size, devicePixelRatio, scene.palette);
      draw(paper, lens, scene, () => this.layCells(paper, lens, scene));
    });
  }

  private layCells({ pen, size }: Paper, lens: Lens, scene: CutScene): void {
    const { cells, palette } = scene;
    clearTimeout(this.settling);
    if (!cells) return;
    const same = this.layered?.scene.cells === cells && this.layered.scene.palette === palette;
    if (!this.layered || !same || cells.cells.length <= QUICK_CELLS) {
      drawCells(newPaper(this.layer, size, devicePixelRatio, palette).pen, lens, palette, cells);
      this.layered = { scene, lens, size };
    }
    const old = this.layered;
    const corner = lens.toPixel(old.lens.fromPixel(new Vector2()));
    const stretch = lens.scale / old.lens.scale / devicePixelRatio;
    pen.drawImage(this.layer, corner.x, corner.y, this.layer.width * stretch, this.layer.height * stretch);
    if (old.scene.wanted.equals(scene.wanted) && old.size.equals(size)) return;
    this.settling = setTimeout(() => {
      this.layered = null;
      this.redraw();
    }, SETTLE_MILLISECONDS);
  }
}
