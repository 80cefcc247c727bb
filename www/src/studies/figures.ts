/** The figures by which designs are set side by side, in the user's units. */

import type { Change, Design, Profile, Scenario } from '../core';
import { format } from '../ui';

const CENT = 0.01;

export type FigureKey = 'profit' | 'recovered_metal' | 'grade' | 'ore';

export interface Figure {
  key: FigureKey;
  name: string;
  /** From the core's unit to the one that `print` takes. */
  scale: (value: number) => number;
  print: (value: number, digits?: (value: number) => string) => string;
}

export function figuresOf({ economics: { price_unit }, grade_unit }: Scenario): Record<FigureKey, Figure> {
  const same = (value: number) => value;
  return {
    profit: { key: 'profit', name: 'Profit', scale: same, print: format.money },
    recovered_metal: {
      key: 'recovered_metal',
      name: format.metalTitle(price_unit),
      scale: (grams) => format.inMetalUnit(grams, price_unit),
      print: (amount, digits) => format.metalAmount(amount, price_unit, digits),
    },
    grade: {
      key: 'grade',
      name: format.gradeTitle(grade_unit),
      scale: same,
      print: (grade, digits = format.number) => `${digits(grade)} ${grade_unit}`,
    },
    ore: { key: 'ore', name: 'Ore', scale: same, print: format.tonnes },
  };
}

export function profileOf(design: Design, { key, scale }: Figure): Profile {
  const { p10, p50, p90, mean, values } = design.risk[key];
  return { p10: scale(p10), p50: scale(p50), p90: scale(p90), mean: scale(mean), values: values.map(scale) };
}

export function printMean(design: Design, { key, scale, print }: Figure): string {
  return print(scale(design.risk[key].mean));
}

/** For an axis, with no trailing zeros. */
export function ticksOf({ print }: Figure): (value: number) => string {
  return (value) => print(value, format.plain);
}

/** No change at all needs no mark. */
export function isInsignificant({ amount, significant }: Change): boolean {
  return !significant && Math.abs(amount) >= CENT;
}

export function signedMoney(amount: number, digits = format.number): string {
  return `${amount >= CENT ? '+' : ''}${format.money(Math.abs(amount) < CENT ? 0 : amount, digits)}`;
}

export function signedShare({ share }: Change): string {
  return share == null ? '–' : `${share >= 0.0005 ? '+' : ''}${format.percent(share, 1)}`;
}

/** Short enough for a chart's margin. The end stays, because runs often differ only there. */
export function clipped(name: string, letters: number): string {
  return name.length > letters ? `${name.slice(0, 6)}…${name.slice(7 - letters)}` : name;
}
