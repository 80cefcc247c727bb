/** What people call a setting, from the core's table and in the core's way: see `label` in `src/labels.rs`. */

import { settingLabels } from '../core';
import { keysOf, valueAt } from './paths';

const LABELS = new Map<string, string>(Object.entries(settingLabels));

/**
 * Such as `Access "West ramp": cost per metre`, for `accesses[1].cost_per_m` or `accesses.1.cost_per_m`. A zone or an
 * access is called by its name in `scenario`. What is no setting keeps the name that the user gave it.
 */
export function labelOf(path: string, scenario?: unknown): string {
  const keys = keysOf(path);
  const isPlace = (key: string) => /^(\d+|\*)$/.test(key);
  const pattern = (end: number) =>
    keys.slice(0, end).reduce((text, key) => (isPlace(key) ? `${text}[]` : text ? `${text}.${key}` : key), '');
  const own = LABELS.get(pattern(keys.findLastIndex((key) => !isPlace(key)) + 1));
  const at = keys.findIndex(isPlace);
  const noun = at >= 0 && keys[at] !== '*' && LABELS.get(pattern(at + 1));
  if (!own || !noun) return own ?? path;
  const name = keys[at + 1] !== 'name' && valueAt(scenario, [...keys.slice(0, at + 1), 'name'].join('.'));
  const item = typeof name === 'string' && name.trim() ? `${noun} "${name.trim()}"` : `${noun} ${Number(keys[at]) + 1}`;
  return at + 1 < keys.length ? `${item}: ${own.toLowerCase()}` : item;
}
