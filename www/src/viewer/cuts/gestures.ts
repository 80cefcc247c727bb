/** Panning and zooming a plan or section by pointer, wheel and keyboard. */

import { Vector2 } from 'three';
import { Lens } from '../../scene/lens';
import { CLICK_SLACK, ZOOM_KEYS } from '../picking';
import { moveCut, stepCut, wanted, whole } from './stations';

/** How many times smaller and larger than the whole model's the scale may be. */
const [LEAST_ZOOM, MOST_ZOOM] = [0.25, 1000];
/** The wheel's travel, in pixels, that doubles the scale, and the pixels of a wheel that counts in lines. */
const [WHEEL_DOUBLING, WHEEL_LINE] = [320, 32];
const PAN_PIXELS = 60;
/** Each arrow's way on the screen. */
const ARROWS: Record<string, [right: number, down: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
  PageUp: [0, -1],
  PageDown: [0, 1],
};

export const lensOf = (canvas: HTMLElement) =>
  new Lens(wanted.value, new Vector2(canvas.clientWidth, canvas.clientHeight));

export function pixelOf(canvas: HTMLElement, { clientX, clientY }: MouseEvent): Vector2 {
  const { left, top } = canvas.getBoundingClientRect();
  return new Vector2(clientX - left, clientY - top);
}

export function zoom(canvas: HTMLElement, factor: number, about?: Vector2): void {
  const [now, all] = [wanted.value, whole.value].map((box) => box.getSize(new Vector2()).length());
  const allowed = Math.min(Math.max(factor, (LEAST_ZOOM * now) / all), (MOST_ZOOM * now) / all);
  moveCut({ wanted: lensOf(canvas).enlarged(allowed, about) });
}

function pan(canvas: HTMLElement, pixels: Vector2): void {
  moveCut({ wanted: lensOf(canvas).dragged(pixels) });
}

function obeyKey(canvas: HTMLElement, event: KeyboardEvent): void {
  const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
  if (ctrlKey || metaKey || altKey) return;
  if (key in ARROWS) {
    const [right, down] = ARROWS[key];
    if (shiftKey) pan(canvas, new Vector2(right, down).multiplyScalar(-PAN_PIXELS));
    else stepCut(right > down ? 1 : -1);
  } else if (key in ZOOM_KEYS) zoom(canvas, ZOOM_KEYS[key]);
  else if (key === 'Home' || key === '0') moveCut({ wanted: undefined });
  else return;
  event.preventDefault();
}

/** One pointer drags and two pinch. `onPick` hears of a press that did neither. Returns the function that stops it. */
export function listenForGestures(canvas: HTMLElement, onPick: (pixel: Vector2) => void): () => void {
  const listening = new AbortController();
  const on = <Type extends keyof HTMLElementEventMap>(type: Type, hear: (event: HTMLElementEventMap[Type]) => void) =>
    canvas.addEventListener(type, hear, { signal: listening.signal, passive: false });
  const pressed = new Map<number, Vector2>();
  let dragging = false;
  on('pointerdown', (event) => {
    canvas.setPointerCapture(event.pointerId);
    dragging = pressed.size > 0;
    pressed.set(event.pointerId, pixelOf(canvas, event));
  });
  on('pointermove', (event) => {
    const [from, to] = [pressed.get(event.pointerId), pixelOf(canvas, event)];
    if (!from || (!dragging && from.distanceTo(to) < CLICK_SLACK)) return;
    dragging = true;
    pressed.set(event.pointerId, to);
    const other = [...pressed.values()].find((pixel) => pixel !== to);
    if (other) zoom(canvas, to.distanceTo(other) / Math.max(from.distanceTo(other), 1), other);
    else pan(canvas, to.clone().sub(from));
  });
  on('pointerup', (event) => pressed.delete(event.pointerId) && !dragging && onPick(pixelOf(canvas, event)));
  on('pointercancel', (event) => pressed.delete(event.pointerId));
  on('wheel', (event) => {
    event.preventDefault();
    const travel = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE);
    zoom(canvas, 2 ** (-travel / WHEEL_DOUBLING), pixelOf(canvas, event));
  });
  on('keydown', (event) => obeyKey(canvas, event));
  return () => listening.abort();
}
