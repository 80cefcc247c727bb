/** The lead figures as the columns of a table of designs. */

import { byProductsOf, type FigureKey, figuresOf, printMean } from '../panels/results/figures';
import type { Column } from '../ui';
import type { Entry } from './Designs';

/** A long name takes two lines. */
function headed(name: string, cell: Column<Entry>['cell']): Column<Entry> {
  const [title, ...rest] = name.split(' ');
  return { title, unit: rest.join(' ') || undefined, cell };
}

/** It is named as the first entry names it, and each cell is in its own entry's units. */
export function leadColumn(entries: readonly Entry[], key: FigureKey): Column<Entry> {
  const cell = ({ design, scenario }: Entry) => printMean(design, figuresOf(scenario)[key]);
  return headed(figuresOf(entries[0].scenario)[key].name, cell);
}

/** Every lead figure after the profit. */
export function productionColumns(entries: readonly Entry[]): Column<Entry>[] {
  const of = ({ design, scenario }: Entry) => byProductsOf(design, scenario);
  const byProducts = new Set(entries.flatMap(of).map(({ name }) => name));
  return [
    ...(['ore', 'grade', 'recovered_metal'] as const).map((key) => leadColumn(entries, key)),
    ...[...byProducts].map((name) =>
      headed(name, (entry) => of(entry).find((own) => own.name === name)?.amount ?? '–'),
    ),
  ];
}
