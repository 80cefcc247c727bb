/** The figures that every view of a design leads with, in their order, under their names and in the user's units. */

import type { Design, Profile, Scenario } from '../../core';
import { format } from '../../ui';
import { metalsOf, printMetal } from './metals';

export type FigureKey = 'profit' | 'ore' | 'grade' | 'recovered_metal';

export interface Figure<Key = FigureKey> {
  key: Key;
  name: string;
  /** From the core's unit to the one that `print` takes. */
  scale: (value: number) => number;
  print: (value: number, digits?: (value: number) => string) => string;
}

/** Any figure that a design's risk gives for each realisation. */
export type RiskFigure = Figure<FigureKey | 'metal' | 'tonnes'>;

const same = (value: number): number => value;

export function figuresOf({ economics: { price_unit }, grade_unit }: Scenario): Record<FigureKey, Figure> {
  return {
    profit: { key: 'profit', name: 'Profit', scale: same, print: format.money },
    ore: { key: 'ore', name: 'Ore', scale: same, print: format.tonnes },
    grade: {
      key: 'grade',
      name: format.gradeTitle(grade_unit),
      scale: same,
      print: (grade, digits) => format.grade(grade, grade_unit, digits),
    },
    recovered_metal: {
      key: 'recovered_metal',
      name: `Recovered ${format.metalName(price_unit)}`,
      scale: (grams) => format.inMetalUnit(grams, price_unit),
      print: (amount, digits) => format.metalAmount(amount, price_unit, digits),
    },
  };
}

/** What is given after the lead figures, where there is room. */
export function lesserFiguresOf(scenario: Scenario): Record<'metal' | 'tonnes', RiskFigure> {
  const { ore, recovered_metal } = figuresOf(scenario);
  return {
    metal: { ...recovered_metal, key: 'metal', name: `Contained ${format.metalName(scenario.economics.price_unit)}` },
    tonnes: { ...ore, key: 'tonnes', name: 'Rock mined' },
  };
}

/** The mean that is recovered of each by-product. A result that was saved without its metals gives none. */
export function byProductsOf({ metals = [] }: Design, scenario: Scenario): { name: string; amount: string }[] {
  const [, ...named] = metalsOf(scenario);
  return metals.slice(1).map(({ recovered }, place) => ({
    name: `Recovered ${named[place].name}`,
    amount: printMetal(named[place], 'recovered', recovered),
  }));
}

export function profileOf(design: Design, { key, scale }: RiskFigure): Profile {
  const { p10, p50, p90, mean, values } = design.risk[key];
  return { p10: scale(p10), p50: scale(p50), p90: scale(p90), mean: scale(mean), values: values.map(scale) };
}

export function printMean(design: Design, { key, scale, print }: RiskFigure): string {
  return print(scale(design.risk[key].mean));
}

/** For an axis, with no trailing zeros. */
export function ticksOf({ print }: RiskFigure): (value: number) => string {
  return (value) => print(value, format.plain);
}
