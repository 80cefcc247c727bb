/** Numbers as the page prints them. */

import { signal } from '@preact/signals';
import type { PriceUnit } from '../core';

/** What the user calls their money. Until they say, the dollar sign stands for whatever their prices are in. */
export const currency = signal('$');

const formats = new Map<string, Intl.NumberFormat>();

function print(value: number, options: Intl.NumberFormatOptions): string {
  if (!Number.isFinite(value)) return '–';
  const key = JSON.stringify(options);
  const format = formats.get(key) ?? new Intl.NumberFormat('en-GB', { signDisplay: 'negative', ...options });
  formats.set(key, format);
  return format.format(value).replace('-', '−');
}

/** With thousands marks and exactly this many decimals. */
export function fixed(value: number, decimals = 0): string {
  return print(value, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

/** Three significant digits, or every digit before the point if there are more. */
export function number(value: number): string {
  return Math.abs(value) >= 100
    ? fixed(value)
    : print(value, { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });
}

/** Without trailing zeros: for sizes, coordinates and the ticks of an axis. */
export function plain(value: number): string {
  return Math.abs(value) >= 1
    ? print(value, { maximumFractionDigits: 2 })
    : print(value, { maximumSignificantDigits: 3 });
}

function scaled(value: number, prefixes: string[], digits: (value: number) => string): [string, string] {
  const thousands = Math.floor(Math.log10(Math.abs(value) / 0.9995) / 3);
  const step = Math.min(Math.max(thousands || 0, 0), prefixes.length - 1);
  return [value === 0 ? '0' : digits(value / 1000 ** step), prefixes[step] ?? ''];
}

/** `1.25M`. Pass `plain` as `digits` for an axis. */
export function compact(value: number, digits = number): string {
  return scaled(value, ['', 'k', 'M', 'bn'], digits).join('');
}

/** A symbol touches its amount, and a code such as `CAD` does not. */
function beforeAmount(): string {
  return /\p{L}$/u.test(currency.value) ? `${currency.value}\u00a0` : currency.value;
}

function withCurrency(value: number, print: (size: number) => string): string {
  return `${value < 0 ? '−' : ''}${beforeAmount()}${print(Math.abs(value))}`;
}

/** `$1.25M`. */
export function money(value: number, digits = number): string {
  return withCurrency(value, (size) => compact(size, digits));
}

/** `$1,250,000`. */
export function moneyInFull(value: number, digits: (value: number) => string = fixed): string {
  return withCurrency(value, digits);
}

/** The core's `$/t` or `$840/oz`, in the user's currency. */
export function unit(text: string): string {
  return text.replace(/\$(\d?)/g, (_, digit: string) => (digit ? beforeAmount() + digit : currency.value));
}

/** `4.25 g/t`, or `$180/t`. */
export function grade(value: number, gradeUnit: string | null | undefined, digits = number): string {
  return gradeUnit === '$/t' ? `${withCurrency(value, digits)}/t` : `${digits(value)} ${gradeUnit ?? ''}`;
}

/** `1.25 Mt`. */
export function tonnes(value: number, digits = number): string {
  return `${scaled(value, ['', 'k', 'M'], digits).join(' ')}t`;
}

const METAL_UNITS: Record<Exclude<PriceUnit, '$'>, { grams: number; names: string[] }> = {
  g: { grams: 1, names: ['g', 'kg', 't'] },
  oz: { grams: 31.1034768, names: ['oz', 'koz', 'Moz'] },
  kg: { grams: 1e3, names: ['kg', 't', 'kt'] },
  lb: { grams: 453.59237, names: ['lb', 'klb', 'Mlb'] },
  t: { grams: 1e6, names: ['t', 'kt', 'Mt'] },
};

/** What a tonne of ore is measured by: its grade or, where that is in money, its value. */
export function gradeName(unit: string | null | undefined): string {
  return unit === '$/t' ? 'ore value' : 'grade';
}

/** The same, to start a label. */
export function gradeTitle(unit: string | null | undefined): string {
  return capitalised(gradeName(unit));
}

/** What ore holds: metal or, where the grade is a value per tonne, money. */
export function metalName(unit: PriceUnit | undefined): string {
  return unit === '$' ? 'value' : 'metal';
}

/** The same, to start a label. */
export function metalTitle(unit: PriceUnit | undefined): string {
  return capitalised(metalName(unit));
}

/** For metal in the ground, beside which "Value" alone would be taken for profit. */
export function containedTitle(unit: PriceUnit): string {
  return unit === '$' ? 'Contained value' : 'Metal';
}

/** The core's grams in the unit that the metal is priced in. */
export function inMetalUnit(grams: number, unit: PriceUnit): number {
  return unit === '$' ? grams : grams / METAL_UNITS[unit].grams;
}

/** `125 koz`, from an amount that is already in `unit`. */
export function metalAmount(amount: number, unit: PriceUnit, digits = number): string {
  return unit === '$' ? money(amount, digits) : scaled(amount, METAL_UNITS[unit].names, digits).join(' ');
}

/** `125 koz`, from grams. */
export function metal(grams: number, unit: PriceUnit): string {
  return metalAmount(inMetalUnit(grams, unit), unit);
}

/** `12%`, from a share. */
export function percent(share: number, decimals = 0): string {
  return `${fixed(share * 100, decimals)}%`;
}

/** A proven gap, rounded up so that it never claims more than was proven. */
export function gap(share: number): string {
  // As in the core, a gap this small is rounding error.
  if (share <= 1e-9) return '0%';
  if (share > 10) return 'over 1,000%';
  const decimals = share >= 0.1 ? 0 : share >= 0.001 ? 2 : 3;
  const scale = 10 ** (decimals + 2);
  return percent(Math.ceil(share * scale - 1e-9) / scale, decimals);
}

export function seconds(value: number): string {
  return `${fixed(value, value < 1 ? 2 : value < 100 ? 1 : 0)} s`;
}

/** `3 stopes`. */
export function count(amount: number, noun: string): string {
  return `${fixed(amount)} ${noun}${amount === 1 ? '' : 's'}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The core's messages, which the command prints after a field's name, as sentences. */
export function sentence(text: string): string {
  return capitalised(text) + (/[.?!]$/.test(text) ? '' : '.');
}
