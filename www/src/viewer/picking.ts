/** What the 3D view and the cuts have in common under the pointer and the keyboard. */

import type { StopeRow } from '../core';
import { resultsTab } from '../panels/results';
import { selectStope } from '../state/view';
import { step } from '../state/workspace';

/** A pointer that moves further than this many pixels is moving the view, not picking. */
export const CLICK_SLACK = 4;
export const ZOOM_KEYS: Record<string, number> = { '+': 1.25, '=': 1.25, '-': 0.8 };

export function pickStope(stope: StopeRow | undefined): void {
  selectStope(stope);
  if (stope && step.value === 'results') resultsTab.value = 'stopes';
}

export function clearOnEscape({ key }: KeyboardEvent): void {
  if (key === 'Escape') selectStope(undefined);
}
