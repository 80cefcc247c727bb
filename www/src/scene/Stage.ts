/** The renderer, the camera and its controls. It draws only when something has changed. */

import {
  AmbientLight,
  Box3,
  DirectionalLight,
  InstancedMesh,
  LineSegments,
  Mesh,
  type Object3D,
  OrthographicCamera,
  type Ray,
  Raycaster,
  Scene,
  Vector2,
  Vector3,
  WebGLRenderer,
} from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { drawAxes, drawLabels, drawNorth, type Label, type Sheet } from './annotations';
import { type Legend, type Palette, readPalette } from './colours';
import { boxCorners } from './hexahedron';
import { CAPTION_ROOM, drawCaption, newPaper, PICTURE } from './lettering';

/** Pixels kept clear around the model for the axes' text, the toolbar and the legend. */
const MARGIN = { left: 90, right: 60, top: 92, bottom: 128 };
/** In a view that is narrower than this, the model needs those pixels more than the axes do. */
const NARROW = 520;
const NARROW_MARGIN = { left: 62, right: 40, belowAxes: 34 };
/** The share of a small view that the model takes, whatever the margins are. */
const LEAST_ROOM = 0.4;
const UNCOVERED = { top: 0, bottom: 0 };
const UP = new Vector3(0, 0, 1);

function release(object: Object3D): void {
  object.removeFromParent().traverse((part) => {
    if (part instanceof InstancedMesh) part.dispose();
    if (part instanceof Mesh || part instanceof LineSegments) {
      const { geometry, material } = part as Mesh;
      for (const resource of [geometry, material].flat()) resource.dispose();
    }
  });
}

export class Stage {
  palette: Palette;
  private readonly renderer = new WebGLRenderer({ antialias: true, alpha: true });
  private readonly scene = new Scene();
  private readonly camera = new OrthographicCamera();
  private readonly controls: OrbitControls;
  private readonly behind = document.createElement('canvas');
  private readonly inFront = document.createElement('canvas');
  private readonly layers = new Map<string, Object3D>();
  private readonly resizes = new ResizeObserver(() => this.redraw());
  private box = new Box3(new Vector3(), new Vector3(1, 1, 1));
  private origin = new Vector3();
  private labels: readonly Label[] = [];
  /** The width and height of the box as seen from the last preset view, in the scene's unit. */
  private fitted = new Vector2(1, 1);
  private readonly fittedCentre = new Vector3();
  private frame = 0;
  private covered = UNCOVERED;

  /** Throws if the browser has no WebGL. `onTurn` hears that the user has turned the camera. */
  constructor(
    private readonly host: HTMLElement,
    onTurn: () => void,
  ) {
    this.palette = readPalette(host);
    host.append(this.behind, this.renderer.domElement, this.inFront);
    const sun = new DirectionalLight('white', 1.7);
    sun.position.set(-0.35, 0.75, 1);
    this.camera.up.copy(UP);
    this.scene.add(new AmbientLight('white', 1.8), this.camera.add(sun, sun.target));
    this.controls = new OrbitControls(this.camera, host);
    Object.assign(this.controls, { zoomToCursor: true, minZoom: 0.2, maxZoom: 200 });
    const before = new Vector3();
    this.controls.addEventListener('start', () => this.camera.getWorldDirection(before));
    this.controls.addEventListener(
      'end',
      () => before.angleTo(this.camera.getWorldDirection(new Vector3())) > 0.01 && onTurn(),
    );
    this.controls.addEventListener('change', () => this.redraw());
    this.renderer.domElement.addEventListener('webglcontextrestored', () => this.redraw());
    this.resizes.observe(host);
  }

  /** Replaces what was last put under this name. */
  put(name: string, object: Object3D | null): void {
    const old = this.layers.get(name);
    if (old) release(old);
    this.layers.delete(name);
    if (object) {
      this.layers.set(name, object);
      this.scene.add(object);
    }
    this.redraw();
  }

  annotate(box: Box3, origin: Vector3, labels: readonly Label[]): void {
    Object.assign(this, { box, origin, labels });
    this.redraw();
  }

  /** Says how many pixels of its top and of its bottom the page's own controls stand over. */
  keepClear(top: number, bottom: number): void {
    this.covered = { top, bottom };
    this.redraw();
  }

  /** Fits the box in the view, seen from `direction`. */
  lookFrom(direction: Vector3): void {
    const { camera, controls, box } = this;
    const reach = box.getSize(new Vector3()).length();
    controls.target.copy(box.getCenter(this.fittedCentre));
    camera.position
      .copy(direction)
      .setLength(2 * reach)
      .add(controls.target);
    Object.assign(camera, { zoom: 1, near: -2 * reach, far: 6 * reach });
    controls.update();
    camera.updateMatrixWorld();
    const seen = new Box3()
      .setFromPoints(boxCorners(box).map((corner) => corner.applyMatrix4(camera.matrixWorldInverse)))
      .getSize(new Vector3());
    this.fitted = new Vector2(seen.x, seen.y);
    this.redraw();
  }

  /** For the keyboard: turns by radians about the vertical and the horizontal, and zooms by a factor. */
  nudge(left: number, up: number, zoom: number): void {
    const { camera, controls } = this;
    camera.zoom = Math.min(Math.max(camera.zoom * zoom, controls.minZoom), controls.maxZoom);
    controls.rotateLeft(left);
    controls.rotateUp(up);
    this.redraw();
  }

  /** Whether the user has neither zoomed nor panned since the box was last fitted. */
  get isAsFitted(): boolean {
    return this.camera.zoom === 1 && this.controls.target.distanceTo(this.fittedCentre) < 1e-6 * this.fitted.length();
  }

  /** The screen's right and up, and the way into it, in the scene. */
  get cameraAxes(): Record<'right' | 'up' | 'forward', Vector3> {
    const [right, up, back] = [new Vector3(), new Vector3(), new Vector3()];
    this.camera.updateMatrixWorld();
    this.camera.matrixWorld.extractBasis(right, up, back);
    return { right, up, forward: back.negate() };
  }

  focus(): void {
    this.host.focus({ preventScroll: true });
  }

  /** Where in the window a point of the scene is drawn. */
  pixelOf(point: Vector3): Vector2 {
    const [{ left, top, width, height }, { x, y }] = [
      this.host.getBoundingClientRect(),
      point.clone().project(this.camera),
    ];
    return new Vector2(left + (width * (1 + x)) / 2, top + (height * (1 - y)) / 2);
  }

  /** The line of sight through a point of the window. */
  rayAt({ x, y }: { x: number; y: number }): Ray {
    const [{ left, top, width, height }, caster] = [this.host.getBoundingClientRect(), new Raycaster()];
    caster.setFromCamera(new Vector2((2 * (x - left)) / width - 1, 1 - (2 * (y - top)) / height), this.camera);
    return caster.ray;
  }

  /** Which triangle of a layer lies under a pointer. */
  pick(name: string, event: MouseEvent): number | undefined {
    const [layer, { origin, direction }] = [this.layers.get(name), this.rayAt(event)];
    return (layer && new Raycaster(origin, direction).intersectObject(layer, false)[0]?.faceIndex) ?? undefined;
  }

  /** The present view as a PNG, at a size that suits a report whatever the window's is. */
  picture(caption: string, legends: readonly Legend[]): Promise<Blob | null> {
    const { size, pixelRatio } = PICTURE;
    this.draw(size, pixelRatio, { ...UNCOVERED, top: CAPTION_ROOM });
    const canvas = document.createElement('canvas');
    const sheet = this.sheet(canvas, size, pixelRatio);
    sheet.pen.fillStyle = this.palette.background;
    sheet.pen.fillRect(0, 0, size.x, size.y);
    for (const layer of [this.behind, this.renderer.domElement, this.inFront])
      sheet.pen.drawImage(layer, 0, 0, size.x, size.y);
    drawCaption(sheet, caption, legends);
    this.redraw();
    return new Promise((resolve) => canvas.toBlob(resolve));
  }

  dispose(): void {
    this.layers.forEach(release);
    for (const part of [this.controls, this.renderer]) part.dispose();
    this.resizes.disconnect();
    cancelAnimationFrame(this.frame);
    this.host.replaceChildren();
  }

  private redraw(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      const size = new Vector2(this.host.clientWidth, this.host.clientHeight);
      if (size.x > 0 && size.y > 0) this.draw(size, Math.min(devicePixelRatio, 2), this.covered);
    });
  }

  private draw(size: Vector2, pixelRatio: number, covered: typeof UNCOVERED): void {
    const { camera, renderer, fitted } = this;
    const { left, right, bottom } =
      size.x < NARROW ? { ...NARROW_MARGIN, bottom: covered.bottom + NARROW_MARGIN.belowAxes } : MARGIN;
    const top = Math.max(MARGIN.top, covered.top);
    const room = new Vector2(size.x - left - right, size.y - top - bottom).max(size.clone().multiplyScalar(LEAST_ROOM));
    const half = size.clone().multiplyScalar(Math.max(fitted.x / room.x, fitted.y / room.y) / 2);
    Object.assign(camera, { left: -half.x, right: half.x, top: half.y, bottom: -half.y });
    camera.setViewOffset(size.x, size.y, (right - left) / 2, (bottom - top) / 2, size.x, size.y);
    if (!renderer.getSize(new Vector2()).equals(size) || renderer.getPixelRatio() !== pixelRatio)
      renderer.setDrawingBufferSize(size.x, size.y, pixelRatio);
    renderer.render(this.scene, camera);
    drawAxes(this.sheet(this.behind, size, pixelRatio), this.box, this.origin);
    const front = this.sheet(this.inFront, size, pixelRatio);
    drawLabels(front, this.labels, covered.top);
    drawNorth(front);
    // A frame's cost, for tests: frames a second mean nothing under software rendering.
    Object.assign(this.host.dataset, { calls: renderer.info.render.calls, triangles: renderer.info.render.triangles });
  }

  private sheet(canvas: HTMLCanvasElement, size: Vector2, pixelRatio: number): Sheet {
    const project = (point: Vector3) => {
      const { x, y } = point.clone().project(this.camera);
      return new Vector2((1 + x) / 2, (1 - y) / 2).multiply(size);
    };
    return {
      ...newPaper(canvas, size, pixelRatio, this.palette),
      project,
      forward: this.camera.getWorldDirection(new Vector3()),
    };
  }
}
