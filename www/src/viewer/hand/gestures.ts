/** The planner's hand on the 3D view. What it takes of the pointer and the keys, the camera does not hear. */

import { Vector2 } from 'three';
import type { Stage } from '../../scene/Stage';
import { type StopeList, toggleStope } from '../../state/choices';
import { selectedStope, tool } from '../../state/view';
import { CLICK_SLACK, pickStope } from '../picking';
import { drawnAccesses, space, stopes } from '../scenery';
import { aim, confirm, draftBox, holdAccess, shift } from './tools';

/** How near to an access's marker a press takes hold of it, in pixels. */
const REACH = { touch: 22, other: 12 };
const BLOCKS_WITH_SHIFT = 5;
const ARROWS: Record<string, [right: number, up: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const STOPE_KEYS: Record<string, StopeList> = { l: 'locked_stopes', b: 'banned_stopes' };
const NEXT_KEYS: Record<string, number> = { PageDown: 1, PageUp: -1 };

interface Press {
  pointerId: number;
  start: Vector2;
  /** The marker that it took hold of, and the way from the pointer to that. */
  marker?: { index: number; offset: Vector2 };
  /** Whether it set a box's first corner, and so must be dragged to set the second. */
  beganBox: boolean;
  dragged: boolean;
}

const pixelOf = ({ clientX, clientY }: MouseEvent) => new Vector2(clientX, clientY);

function markerAt(stage: Stage, event: PointerEvent): Press['marker'] {
  const where = space.value;
  return drawnAccesses.value
    .flatMap(({ index, top }) =>
      where && index !== undefined ? [{ index, offset: stage.pixelOf(where.place(top)).sub(pixelOf(event)) }] : [],
    )
    .filter(({ offset }) => offset.length() <= REACH[event.pointerType === 'touch' ? 'touch' : 'other'])
    .sort((a, b) => a.offset.length() - b.offset.length())
    .at(0);
}

/** Says whether the key was one of the tool's. */
function steerTool(stage: Stage, { key, shiftKey }: KeyboardEvent): boolean {
  const blocks = shiftKey ? BLOCKS_WITH_SHIFT : 1;
  if (key in ARROWS) shift(stage, blocks * ARROWS[key][0], blocks * ARROWS[key][1]);
  else if (key === 'Enter' || key === ' ') confirm();
  else if (key === 'Escape') tool.value = null;
  else return false;
  return true;
}

/** Says whether the key picked, locked or banned a stope. */
function chooseStope({ key }: KeyboardEvent): boolean {
  const [stope, all, list] = [selectedStope.value, stopes.value, STOPE_KEYS[key.toLowerCase()]];
  if (key in NEXT_KEYS) {
    const next = stope ? all.indexOf(stope) + NEXT_KEYS[key] : Math.min(NEXT_KEYS[key], 0);
    pickStope(all.at(next % all.length));
  } else if (stope && list) toggleStope(list, stope);
  else return false;
  return true;
}

/** Returns the function that stops it. */
export function listenToHand(host: HTMLElement, stage: Stage): () => void {
  const listening = new AbortController();
  /** An event for which `takes` gives true goes no further. */
  const on = <Type extends keyof HTMLElementEventMap>(
    type: Type,
    takes: (event: HTMLElementEventMap[Type]) => boolean,
  ) =>
    host.addEventListener(type, (event) => takes(event) && event.stopImmediatePropagation(), {
      capture: true,
      signal: listening.signal,
    });
  let press: Press | null = null;
  /** Whether the click that follows the last press is that press's, and picks no stope. */
  let isSpent = false;

  on('pointerdown', (event) => {
    if (press) return true;
    isSpent = false;
    const marker = tool.value ? undefined : markerAt(stage, event);
    if (!event.isPrimary || event.button !== 0 || event.shiftKey || !(tool.value ?? marker)) return false;
    host.setPointerCapture(event.pointerId);
    aim(stage, pixelOf(event));
    const beganBox = tool.value?.kind === 'box' && !draftBox.value;
    if (beganBox) confirm();
    press = { pointerId: event.pointerId, start: pixelOf(event), marker, beganBox, dragged: false };
    return true;
  });
  on('pointermove', (event) => {
    if (!press) {
      host.dataset.over = !tool.value && event.buttons === 0 && markerAt(stage, event) ? 'marker' : '';
      if (event.buttons === 0) aim(stage, pixelOf(event));
      return false;
    }
    if (event.pointerId !== press.pointerId) return true;
    if (!press.dragged && press.start.distanceTo(pixelOf(event)) >= CLICK_SLACK) {
      press.dragged = true;
      if (press.marker) holdAccess(press.marker.index);
    }
    aim(stage, pixelOf(event).add(press.marker?.offset ?? new Vector2()));
    return true;
  });
  on('pointerup', ({ pointerId }) => {
    if (pointerId !== press?.pointerId) return press !== null;
    if (press.dragged || !(press.beganBox || press.marker)) confirm();
    [press, isSpent] = [null, true];
    return true;
  });
  on('pointercancel', ({ pointerId }) => {
    if (pointerId !== press?.pointerId) return false;
    press = tool.value = null;
    return true;
  });
  on('click', () => isSpent);
  on('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return false;
    const isTaken = tool.value ? steerTool(stage, event) : chooseStope(event);
    if (isTaken) event.preventDefault();
    return isTaken;
  });
  return () => listening.abort();
}
