/** How differences between designs are printed. */

import type { Change } from '../core';
import { format } from '../ui';

const CENT = 0.01;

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
