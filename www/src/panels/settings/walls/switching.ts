/** Changes between cuboids and fitted walls that leave the settings fit to solve. */

import { batch } from '@preact/signals';
import type { Walls, Zone } from '../../../core';
import { suggestion } from '../../../state/ore';
import { isTree } from '../../../state/paths';
import { assumed, model, scenario, setSetting } from '../../../state/workspace';
import { azimuthOf, dipSeenAlong, radians } from '../../../ui/bearings';

/** For ore with no measured lie: a width that a small loader works in, and walls steep enough for rock to run. */
const USUAL_WALLS: Walls = { min_width: 3, max_width: 30, dip: [60, 120], turn: 15 };

/** Each zone's walls as they were when it went over to cuboids, with the strike that their dips were stated for. */
const setAside = new WeakMap<File[], Map<number, { walls: Walls; azimuth: number }>>();

const grid = () => model.value?.grid ?? { rotation: 0, size: [1, 1, 1] };
const azimuthNow = () => azimuthOf(scenario.value?.strike, grid());

function mineableZones(): [index: number, zone: Partial<Zone>][] {
  const zones: unknown = scenario.value?.zones;
  const all = Array.isArray(zones) ? [...(zones as Partial<Zone>[]).entries()] : [];
  return all.filter(([, zone]) => isTree(zone) && zone.mineable !== false);
}

/** The same walls, with their dips stated for the strike as it is now. */
function restated({ walls, azimuth }: { walls: Walls; azimuth: number }): Walls {
  if (!Array.isArray(walls.dip) || !walls.dip.every((dip) => typeof dip === 'number')) return walls;
  const dips = walls.dip.map((dip) => dipSeenAlong(dip, azimuth, azimuthNow()));
  return { ...walls, dip: [Math.min(...dips), Math.max(...dips)] };
}

function suggestedWalls(): Walls | undefined {
  const { strike, zones } = suggestion.value?.scenario ?? {};
  const walls = zones?.find((zone) => zone.walls)?.walls;
  return walls ? restated({ walls, azimuth: azimuthOf(strike, grid()) }) : undefined;
}

/** The lists of sizes that hold a zone's listed shapes. */
export function sizeLists({ shapes }: Partial<Zone>): Pick<Zone, 'widths' | 'lengths' | 'heights'> {
  const along = (axis: number) => [...new Set(shapes?.map((shape) => shape[axis]))].filter(Boolean);
  return { widths: along(0), lengths: along(1), heights: along(2) };
}

function assume(path: string, value: unknown): void {
  setSetting(path, value);
  assumed.value = [
    ...assumed.value,
    ...(isTree(value) && !Array.isArray(value) ? Object.keys(value).map((key) => `${path}.${key}`) : [path]),
  ];
}

/** Its widths stay, unused, for the way back. */
function giveWalls(index: number, zone: Partial<Zone>): void {
  const at = `zones[${index}]`;
  const earlier = model.value && setAside.get(model.value.files)?.get(index);
  batch(() => {
    if (zone.shapes?.length) setSetting(at, { ...zone, ...sizeLists(zone), shapes: undefined });
    if (earlier) setSetting(`${at}.walls`, restated(earlier));
    else assume(`${at}.walls`, suggestedWalls() ?? USUAL_WALLS);
  });
}

function dropWalls(index: number, { walls, widths, shapes }: Partial<Zone>, azimuth: number): void {
  if (!walls || !model.value) return;
  const { files } = model.value;
  setAside.set(files, new Map(setAside.get(files)).set(index, { walls, azimuth }));
  setSetting(`zones[${index}].walls`, undefined);
  const block = grid().size[scenario.value?.strike === 'y' ? 0 : 1];
  const narrowest = Math.max(Math.ceil(Number(walls.min_width) / block) || 1, 1);
  if (!widths?.length && !shapes?.length)
    assume(
      `zones[${index}].widths`,
      [0, 1, 2].map((more) => (narrowest + more) * block),
    );
}

/** Walls keep leaning the way that they did. */
function turnStrike(strike: 'x' | 'y' | number): void {
  const azimuth = azimuthNow();
  setSetting('strike', strike);
  if (Math.cos(radians(azimuthNow() - azimuth)) >= 0) return;
  for (const [index, { walls }] of mineableZones())
    if (walls) setSetting(`zones[${index}].walls.dip`, restated({ walls, azimuth }).dip);
}

/** Cuboids cannot follow an azimuth, so the strike goes to the nearest axis of the grid. */
export function takeCuboids(index: number, zone: Partial<Zone>): void {
  const azimuth = azimuthNow();
  batch(() => {
    if (typeof scenario.value?.strike === 'number')
      turnStrike(Math.abs(Math.sin(radians(azimuth + grid().rotation))) > Math.SQRT1_2 ? 'x' : 'y');
    dropWalls(index, zone, azimuth);
  });
}

/** Once every zone has walls the strike is free, and goes back to the azimuth that it had, or else to the ore's. */
export function takeWalls(index: number, zone: Partial<Zone>): void {
  const earlier = model.value && setAside.get(model.value.files)?.get(index);
  const azimuth = earlier?.azimuth ?? suggestion.value?.shape?.azimuth;
  batch(() => {
    giveWalls(index, zone);
    const isFree = typeof scenario.value?.strike !== 'number' && mineableZones().every(([, { walls }]) => walls);
    if (isFree && azimuth !== undefined && azimuth !== azimuthNow()) turnStrike(azimuth);
  });
}

/** An azimuth starts at the ore's, and needs walls in every zone. */
export function chooseStrike(choice: 'x' | 'y' | 'azimuth'): void {
  batch(() => {
    if (choice !== 'azimuth') return turnStrike(choice);
    turnStrike(Math.round(suggestion.value?.shape?.azimuth ?? azimuthNow()));
    for (const [index, zone] of mineableZones()) if (!zone.walls) giveWalls(index, zone);
  });
}

/** Takes the ore's strike, and in every zone a range of dips about the ore's. */
export function followOre(): void {
  batch(() => {
    chooseStrike('azimuth');
    const dip = suggestedWalls()?.dip;
    for (const [index] of dip ? mineableZones() : []) assume(`zones[${index}].walls.dip`, dip);
  });
}
