/** The metals of a result, as every table and card names and prints them. */

import type { GradeUnit, MetalRow, PriceUnit, Scenario } from '../../core';
import { model, readsDifferently, scenario as settings } from '../../state/workspace';
import { format } from '../../ui';

export interface Metal {
  name: string;
  gradeUnit: GradeUnit;
  priceUnit: PriceUnit;
}

export type MetalFigure = Exclude<keyof MetalRow, 'column'>;

export const METAL_FIGURES: readonly (readonly [MetalFigure, string])[] = [
  ['grade', 'Grade'],
  ['contained', 'Contained'],
  ['recovered', 'Recovered'],
  ['revenue', 'Revenue'],
];

export const VALUE_PER_TONNE =
  'Value per tonne is the revenue of all the metals for a tonne of ore: after plant recovery, royalty and selling costs, and before mining and processing.';

/** The main metal goes by its column, or by what the columns of its realisations have in common. */
function mainName(scenario: Scenario): string {
  const isAsRead = settings.value !== null && !readsDifferently(scenario, settings.value);
  const given = scenario.columns?.grades ?? [];
  const columns = given.length === 0 && isAsRead ? (model.value?.inspection.reading.columns?.grades ?? []) : given;
  const stems = [...new Set(columns.map((column: string | number) => String(column).replace(/\P{L}+$/u, '')))];
  if (stems.length !== 1 || !stems[0]) return `Main ${format.metalName(scenario.economics.price_unit)}`;
  return columns.length === 1 ? columns[0] : stems[0];
}

/** In the order of a result's `metals`. */
export function metalsOf(scenario: Scenario): Metal[] {
  const { price_unit, by_products = [] } = scenario.economics;
  return [
    { name: mainName(scenario), gradeUnit: scenario.grade_unit ?? 'g/t', priceUnit: price_unit },
    ...by_products.map((metal) => ({ name: metal.column, gradeUnit: metal.grade_unit, priceUnit: metal.price_unit })),
  ];
}

/** With its unit. */
export function printMetal(metal: Metal, figure: MetalFigure, value: number): string {
  if (figure === 'grade') return format.grade(value, metal.gradeUnit);
  return figure === 'revenue' ? format.money(value) : format.metal(value, metal.priceUnit);
}

export function perTonne(value: number): string {
  return `${format.moneyInFull(value, format.number)}/t`;
}
