/** Colour scales that stay readable with any kind of colour blindness. */

import { interpolatePlasma, interpolateViridis, interpolateYlOrRd } from 'd3-scale-chromatic';
import { extent } from '../charts/Plot';
import type { Design, Schedule, StopeRow } from '../core';
import * as format from '../ui/format';

export type Legend = { title: string; note?: string } & (
  | { kind: 'ramp'; colour: (share: number) => string; labels: string[] }
  | { kind: 'classes'; classes: { name: string; colour: string }[] }
);

export interface Colouring<Item> {
  legend: Legend;
  colour: (item: Item) => string;
}

export type StopeMeasure = 'grade' | 'value' | 'loss' | 'level' | 'zone' | 'year';

/** Okabe and Ito's palette, without its black. */
const CLASSES = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#f0e442', '#999999'];

/** The darkest ends are left out, because they hide edges and vanish on the dark theme. */
const STOPE_RAMP = (share: number) => interpolateViridis(0.18 + 0.82 * share);
const LOSS_RAMP = (share: number) => interpolateYlOrRd(0.08 + 0.84 * share);
export const BLOCK_RAMP = (share: number) => interpolatePlasma(0.14 + 0.84 * share);

export function ramp(
  title: string,
  [low, high]: readonly [number, number],
  colour: (share: number) => string,
  print: (value: number) => string,
): Colouring<number> {
  return {
    legend: { kind: 'ramp', title, colour, labels: [low, (low + high) / 2, high].map((value) => print(value)) },
    colour: (value) => colour(Math.min(Math.max((value - low) / (high - low), 0), 1)),
  };
}

/** Colours by an index into `names`. */
export function classes(title: string, names: readonly string[]): Colouring<number> {
  const colour = (index: number) => CLASSES[index % CLASSES.length] ?? '';
  return {
    legend: { kind: 'classes', title, classes: names.map((name, index) => ({ name, colour: colour(index) })) },
    colour,
  };
}

/** The share of the stopes that lie within a scale, so that one bonanza does not leave the rest all one colour. */
const STOPES_WITHIN_SCALE = 0.98;

function stopeRamp(title: string, values: number[], print: (value: number) => string): Colouring<number> {
  const typical = values.toSorted((a, b) => a - b).slice(0, Math.ceil(STOPES_WITHIN_SCALE * values.length));
  const domain = extent(typical);
  const isOpen = values.some((value) => value > domain[1]);
  return ramp(title, domain, STOPE_RAMP, (value) => print(value) + (isOpen && value === domain[1] ? '+' : ''));
}

/** `zones` are the model's, so that a zone has one colour in the stopes and in the blocks. */
export function stopeColouring(
  design: Design,
  measure: StopeMeasure,
  gradeUnit: string,
  zones: readonly string[],
  schedule?: Schedule | null,
): Colouring<StopeRow> {
  const by = (
    figure: (stope: StopeRow) => number,
    scale: (values: number[]) => Colouring<number>,
  ): Colouring<StopeRow> => {
    const { legend, colour } = scale(design.stopes.map(figure));
    return { legend, colour: (stope) => colour(figure(stope)) };
  };
  switch (measure) {
    case 'grade':
      return by(
        (stope) => stope.grade,
        (values) => stopeRamp(`Stope ${format.gradeName(gradeUnit)}, ${format.unit(gradeUnit)}`, values, format.number),
      );
    case 'value':
      return by(
        (stope) => stope.value,
        (values) => stopeRamp('Stope value', values, format.money),
      );
    case 'loss': {
      const { legend, colour } = by(
        (stope) => stope.loss_probability,
        (values) =>
          ramp('Chance of loss', [0, Math.min(Math.max(extent(values)[1], 0.1), 1)], LOSS_RAMP, format.percent),
      );
      return { legend: { ...legend, note: `In the ${design.risk.set} realisations` }, colour };
    }
    case 'year': {
      const starts = new Map(
        schedule?.stope_periods.map(({ stope, first }) => [stope, schedule.periods[first - 1].start]),
      );
      return by(
        (stope) => starts.get(stope.id) ?? 0,
        (values) => ramp('Year begun', extent(values), STOPE_RAMP, (year) => format.fixed(year, 1)),
      );
    }
    case 'level':
      return by(
        (stope) => stope.level - 1,
        () =>
          classes(
            'Level',
            design.levels.map((level) => String(level.id)),
          ),
      );
    case 'zone': {
      const key = (name: string) => name.trim().toLowerCase();
      const mined = [...new Set(design.stopes.map((stope) => stope.zone))];
      const names = mined.every((name) => zones.map(key).includes(key(name))) ? zones : mined;
      return by(
        (stope) => names.map(key).indexOf(key(stope.zone)),
        () => classes('Zone', names),
      );
    }
  }
}

/** The scene's own colours, read from the theme. */
export interface Palette {
  background: string;
  text: string;
  muted: string;
  grid: string;
  access: string;
  drive: string;
  crosscut: string;
  /** What the planner's choices say must be mined, and must not. */
  kept: string;
  barred: string;
  surface: string;
  forbidden: string;
  outline: string;
  picked: string;
  waste: string;
  font: string;
}

export function readPalette(element: Element): Palette {
  const style = getComputedStyle(element);
  const token = (name: string) => style.getPropertyValue(`--${name}`).trim();
  return {
    background: token('scene'),
    text: token('text'),
    muted: token('muted'),
    grid: token('scene-grid'),
    access: token('scene-access'),
    drive: token('scene-drift'),
    crosscut: token('scene-crosscut'),
    kept: token('scene-kept'),
    barred: token('scene-barred'),
    surface: token('scene-surface'),
    forbidden: token('scene-forbidden'),
    outline: token('scene-outline'),
    picked: token('scene-picked'),
    waste: token('scene-waste'),
    font: style.fontFamily,
  };
}
