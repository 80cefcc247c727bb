/** Strikes and dips as a geologist writes them. */

import type { Grid, Strike } from '../core';
import { fixed } from './format';

const POINTS = ['N', 'NE', 'E', 'SE', 'S', 'SW', 'W', 'NW'];
const WAYS = ['north', 'east', 'south', 'west'];

export const radians = (degrees: number) => (degrees * Math.PI) / 180;
const withinTurn = (degrees: number) => ((degrees % 360) + 360) % 360;

/** Degrees clockwise from the file's north. A strike that is unfinished counts as `x`. */
export function azimuthOf(strike: Strike | undefined, { rotation }: Pick<Grid, 'rotation'>): number {
  return withinTurn(typeof strike === 'number' ? strike : (strike === 'y' ? 0 : 90) - rotation);
}

/** `035°`. */
export function bearing(azimuth: number): string {
  return `${String(withinTurn(Math.round(azimuth))).padStart(3, '0')}°`;
}

/** `SE`. */
export function compassPoint(azimuth: number): string {
  return POINTS[Math.round(withinTurn(azimuth) / 45) % POINTS.length];
}

/** `north`, or `towards 035°`. */
export function heading(azimuth: number): string {
  return WAYS[withinTurn(Math.round(azimuth)) / 90] ?? `towards ${bearing(azimuth)}`;
}

/** `60° SE`, from a dip that is below 90 to the right of the strike and above 90 to its left. */
export function dipping(dip: number, azimuth: number): string {
  const angle = Math.round(Math.min(dip, 180 - dip));
  return angle === 90 ? '90°' : `${fixed(angle)}° ${compassPoint(azimuth + (dip < 90 ? 90 : -90))}`;
}

/** A dip that was stated for the strike `from`, as it is stated for the strike `to`, which may run the other way. */
export function dipSeenAlong(dip: number, from: number, to: number): number {
  return Math.cos(radians(to - from)) < 0 ? 180 - dip : dip;
}
