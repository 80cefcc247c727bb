/** Faces of boxes on the grid's axes, as one mesh. */

import { BufferAttribute, BufferGeometry, Color, Mesh, MeshBasicMaterial, NoBlending } from 'three';

/** Stands in for lighting: the faces towards -x, +x, -y, +y, -z and +z. */
const BRIGHTNESS = [0.62, 0.62, 0.8, 0.8, 0.5, 1];

/** For each of those faces, its corners on the unit cube, anticlockwise from outside, as bits z, y, x. */
const FACE_CORNERS = [
  [0, 4, 6, 2],
  [1, 3, 7, 5],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 2, 3, 1],
  [4, 5, 7, 6],
];

const TWO_TRIANGLES = [0, 1, 2, 0, 2, 3];

export class Faces {
  private count = 0;
  private readonly positions: Float32Array;
  private readonly sides: Uint8Array;
  private readonly shades: Uint16Array;

  constructor(private readonly most: number) {
    this.positions = new Float32Array(12 * most);
    this.sides = new Uint8Array(most);
    this.shades = new Uint16Array(most);
  }

  /** Whether more were added than there is room for. */
  get overflowed(): boolean {
    return this.count > this.most;
  }

  clear(): void {
    this.count = 0;
  }

  /** The box's lowest and then its highest corner stand in `boxes` from `at`. `side` counts as in `BRIGHTNESS`. */
  add(boxes: ArrayLike<number>, at: number, side: number, shade: number): void {
    const face = this.count++;
    if (this.overflowed) return;
    let slot = 12 * face;
    for (const bits of FACE_CORNERS[side])
      for (let axis = 0; axis < 3; axis++) this.positions[slot++] = boxes[at + axis + 3 * ((bits >> axis) & 1)];
    this.sides[face] = side;
    this.shades[face] = shade;
  }

  /** A face's shade is an index into `colours`. */
  mesh(colours: readonly string[], opacity: number): Mesh {
    const { count } = this;
    const [tints, triangles] = [new Uint16Array(count * 12), new Uint32Array(count * 6)];
    const lit = BRIGHTNESS.map((brightness) =>
      colours.map((colour) => new Color(colour).multiplyScalar(brightness * 0xffff).toArray()),
    );
    for (let face = 0; face < count; face++) {
      const tint = lit[this.sides[face]][this.shades[face]] ?? [];
      for (let slot = 0; slot < 12; slot++) tints[face * 12 + slot] = tint[slot % 3];
      for (let slot = 0; slot < 6; slot++) triangles[face * 6 + slot] = face * 4 + TWO_TRIANGLES[slot];
    }
    const geometry = new BufferGeometry()
      .setAttribute('position', new BufferAttribute(this.positions.slice(0, count * 12), 3))
      .setAttribute('color', new BufferAttribute(tints, 3, true))
      .setIndex(new BufferAttribute(triangles, 1));
    return opacity < 1 ? backdrop(geometry, opacity) : solid(geometry);
  }
}

function solid(geometry: BufferGeometry): Mesh {
  // Pushed back further than the stopes are, so that a stope's face wins where it lies on a block's.
  return new Mesh(
    geometry,
    new MeshBasicMaterial({ vertexColors: true, polygonOffset: true, polygonOffsetFactor: 2, polygonOffsetUnits: 8 }),
  );
}

/** Drawn first and then taken out of the depth buffer, so that it never hides or tints the design. */
function backdrop(geometry: BufferGeometry, opacity: number): Mesh {
  // The nearest face overwrites the others, and the browser blends it with the page, so no sorting is needed.
  const skin = new Mesh(
    geometry,
    new MeshBasicMaterial({ vertexColors: true, opacity, blending: NoBlending, premultipliedAlpha: true }),
  );
  skin.renderOrder = -1;
  skin.onAfterRender = (renderer) => renderer.clearDepth();
  return skin;
}
