/** Adds to and takes from the scenario's lists, such as `zones`, `accesses` and `economics.by_products`. */

import { batch } from '@preact/signals';
import { renumbered, valueAt } from './paths';
import { markAdded, markRemoved } from './unfinished';
import { assumed, scenario, setSetting } from './workspace';

export function addItem(list: string, item: unknown): void {
  const items = valueAt(scenario.value, list);
  const path = `${list}[${Array.isArray(items) ? items.length : 0}]`;
  batch(() => {
    markAdded(path);
    setSetting(path, item);
  });
}

/** The marks of later items move up with them. */
export function removeItem(list: string, index: number): void {
  batch(() => {
    setSetting(`${list}[${index}]`, undefined);
    assumed.value = renumbered(assumed.value, list, index);
    markRemoved(list, index);
  });
}
