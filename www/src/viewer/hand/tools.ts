/** Placing an access and boxing off an area. The settings change once, when the tool is done. */

import { batch, computed } from '@preact/signals';
import { Box3, Plane, Vector3 } from 'three';
import type { BoxedArea } from '../../core';
import type { Space } from '../../scene/space';
import type { Stage } from '../../scene/Stage';
import { addChoice } from '../../state/choices';
import { tellOfChange } from '../../state/history';
import { cutKind, selectStope, tool, type Tool, viewpoint } from '../../state/view';
import { setSetting } from '../../state/workspace';
import { format } from '../../ui';
import { drawnAccesses, space } from '../scenery';

/** A camera that looks down by less than this, as a sine, sees a level plane too nearly on edge to point at it. */
const EDGE_ON = 0.15;
/** One that looks down by more than this shows a box over what it holds. */
const STEEP = 0.9;
const UP = 2;

const unitVector = (axis: number) => new Vector3().setComponent(axis, 1);
const modelBox = ({ bounds, origin }: Space) => new Box3().copy(bounds).translate(origin);

/** The axis that is square to the plane on which the pointer moves things. */
export function axisInto(stage: Stage): number {
  const { x, y, z } = stage.cameraAxes.forward;
  return Math.abs(z) > EDGE_ON ? UP : Math.abs(x) > Math.abs(y) ? 0 : 1;
}

/** The access that is being moved, as it was drawn before. */
export const heldAccess = computed(() => {
  const held = tool.value;
  return held?.kind === 'access' ? drawnAccesses.value.find(({ index }) => index === held.index) : undefined;
});

/** The box between the two corners. It runs through the whole model on the axis that the camera looks along. */
export const draftBox = computed((): BoxedArea | null => {
  const [held, where] = [tool.value, space.value];
  if (held?.kind !== 'box' || !held.from || !where) return null;
  const [{ min, max }, all] = [new Box3().setFromPoints([held.from, held.at]), modelBox(where)];
  min.setComponent(held.axis, Math.floor(all.min.getComponent(held.axis)));
  max.setComponent(held.axis, Math.ceil(all.max.getComponent(held.axis)));
  return { min: min.toArray(), max: max.toArray() };
});

/** A box's corners go to the blocks' faces if those face east and north. Anything else goes to round numbers. */
function snapped(point: Vector3, kind: Tool['kind'], { grid, origin }: Space): Vector3 {
  const block = new Vector3(...grid.size).divideScalar(grid.metres_per_unit);
  const round = 10 ** Math.floor(Math.log10(Math.min(block.x, block.y) / 2));
  const [start, step] =
    kind === 'box' && grid.rotation === 0 ? [origin, block] : [new Vector3(), new Vector3().setScalar(round)];
  const near = point.clone().sub(start).divide(step).round().multiply(step).add(start);
  // Without the digits that binary fractions add.
  return near.fromArray(near.toArray().map((value) => Number(value.toFixed(6))));
}

function moveTo(point: Vector3, axis: number): void {
  const [held, where] = [tool.value, space.value];
  if (!held || !where) return;
  const at = snapped(point, held.kind, where);
  if (held.kind === 'access') tool.value = { ...held, at: at.setZ(held.at.z) };
  else tool.value = { ...held, at, axis, from: axis === held.axis ? held.from : undefined };
}

/** Brings the tool under a point of the window. Seen from the side, an access keeps its distance from the camera. */
export function aim(stage: Stage, pointer: { x: number; y: number }): void {
  const [held, where, axis] = [tool.value, space.value, axisInto(stage)];
  if (!held || !where) return;
  const through =
    held.kind === 'access'
      ? held.at.clone().sub(where.origin)
      : where.bounds.getCenter(new Vector3()).setZ(where.bounds.max.z);
  const plane = new Plane().setFromNormalAndCoplanarPoint(unitVector(axis), through);
  const { origin, direction } = stage.rayAt(pointer);
  // The camera is parallel, so the plane may lie behind it.
  const point = origin.addScaledVector(direction, -plane.distanceToPoint(origin) / plane.normal.dot(direction));
  moveTo(point.add(where.origin), axis);
}

/** Moves the tool by whole blocks, on the axes that lie nearest to the screen's right and up. */
export function shift(stage: Stage, rightwards: number, upwards: number): void {
  const [held, where, into] = [tool.value, space.value, axisInto(stage)];
  if (!held || !where) return;
  const { right, up, forward } = stage.cameraAxes;
  const [sideways, other] = [0, 1, UP]
    .filter((axis) => axis !== (held.kind === 'access' ? UP : into))
    .sort((a, b) => Math.abs(right.getComponent(b)) - Math.abs(right.getComponent(a)));
  const step = (axis: number, towards: Vector3, blocks: number) =>
    unitVector(axis).multiplyScalar(
      (blocks * Math.sign(towards.getComponent(axis)) * where.grid.size[axis]) / where.grid.metres_per_unit,
    );
  const moved = held.at.clone().add(step(sideways, right, rightwards));
  moveTo(moved.add(step(other, up.add(forward), upwards)), into);
}

export function holdAccess(index: number): void {
  const top = drawnAccesses.value.find((way) => way.index === index)?.top;
  if (top) tool.value = { kind: 'access', index, at: new Vector3().fromArray(top) };
}

/** Takes up a tool from a button, and gives the 3D view the keys. */
function begin(stage: Stage, take: () => void): void {
  batch(() => {
    cutKind.value = null;
    selectStope(undefined);
    take();
  });
  // The view may still be hidden behind a cut.
  requestAnimationFrame(() => stage.focus());
}

export function beginPlacing(stage: Stage, index: number): void {
  begin(stage, () => holdAccess(index));
}

/** An oblique camera goes overhead. */
export function beginBoxing(stage: Stage): void {
  const [where, axis] = [space.value, axisInto(stage)];
  if (!where) return;
  const all = modelBox(where);
  begin(stage, () => {
    if (axis === UP && Math.abs(stage.cameraAxes.forward.z) < STEEP) viewpoint.value = { name: 'above' };
    tool.value = { kind: 'box', axis, at: snapped(all.getCenter(new Vector3()).setZ(all.max.z), 'box', where) };
  });
}

function placeAccess(index: number, { x, y }: Vector3): void {
  const way = heldAccess.value;
  batch(() => {
    tool.value = null;
    if (!way) return;
    setSetting(`accesses[${index}].x`, x);
    setSetting(`accesses[${index}].y`, y);
  });
  if (way) tellOfChange({ tone: 'info', text: `The access is now at ${format.plain(x)} E, ${format.plain(y)} N.` });
}

/** Places the access, or a corner of the box. A second corner that would leave the box flat is not taken. */
export function confirm(): void {
  const [held, box] = [tool.value, draftBox.value];
  if (held?.kind === 'access') placeAccess(held.index, held.at);
  else if (held && !box) tool.value = { ...held, from: held.at };
  else if (box?.min.every((least, axis) => least < box.max[axis])) {
    tool.value = null;
    addChoice('boxes', box);
    tellOfChange({ tone: 'info', text: 'The area is boxed off. Its limits can be typed in Settings.' });
  }
}
