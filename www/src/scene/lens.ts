/** The part of a plan or section that is in view, and where on a canvas it falls. Both axes have one scale. */

import { Box2, Vector2 } from 'three';

/** Pixels for the axes' text around the drawing. */
const MARGIN = { left: 76, right: 2, top: 2, bottom: 38 };

export class Lens {
  /** The drawing's place on the canvas, in pixels. */
  readonly area: Box2;
  /** Pixels for a unit of length. */
  readonly scale: number;
  private readonly centre: Vector2;
  private readonly middle: Vector2;

  /** All of `wanted` is in view, and more on one axis if the canvas has another shape. */
  constructor(
    readonly wanted: Box2,
    size: Vector2,
  ) {
    const corner = new Vector2(MARGIN.left, MARGIN.top);
    const far = new Vector2(size.x - MARGIN.right, size.y - MARGIN.bottom).max(corner.clone().addScalar(1));
    this.area = new Box2(corner, far);
    const { x, y } = this.area.getSize(new Vector2()).divide(wanted.getSize(new Vector2()));
    this.scale = Math.min(x, y);
    this.centre = wanted.getCenter(new Vector2());
    this.middle = this.area.getCenter(new Vector2());
  }

  x(position: number): number {
    return this.middle.x + (position - this.centre.x) * this.scale;
  }

  y(position: number): number {
    return this.middle.y - (position - this.centre.y) * this.scale;
  }

  toPixel({ x, y }: Vector2): Vector2 {
    return new Vector2(this.x(x), this.y(y));
  }

  fromPixel({ x, y }: Vector2): Vector2 {
    return new Vector2(x - this.middle.x, this.middle.y - y).divideScalar(this.scale).add(this.centre);
  }

  /** What is wanted once the drawing has been dragged by `pixels`. */
  dragged(pixels: Vector2): Box2 {
    return this.wanted.clone().translate(new Vector2(-pixels.x, pixels.y).divideScalar(this.scale));
  }

  /** What is wanted once the drawing has been enlarged about a pixel. */
  enlarged(factor: number, about = this.middle): Box2 {
    const fixed = this.fromPixel(about);
    const [min, max] = [this.wanted.min, this.wanted.max].map((corner) => fixed.clone().lerp(corner, 1 / factor));
    return new Box2(min, max);
  }
}
