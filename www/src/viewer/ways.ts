/** The accesses to draw: each of the settings' where it stands now, and the one that reaches the design on show. */

import { computed } from '@preact/signals';
import type { Access, Grid } from '../core';
import { routeOf, type Way } from '../scene/routes';
import { onShow } from '../state/view';
import { model, scenario } from '../state/workspace';
import { groundAt } from './siteScenery';

const stated = computed(() => scenario.value?.accesses);

/** Those whose place has been typed in full. */
export const placedAccesses = computed(() =>
  [...(Array.isArray(stated.value) ? stated.value : []).entries()].filter(([, access]) =>
    [access?.x, access?.y, access?.z].every(Number.isFinite),
  ),
);

const pillarOf = ({ pillar }: Partial<Access>, grid: Grid) =>
  typeof pillar === 'number' && pillar > 0 ? pillar / grid.metres_per_unit : 0;

const standsAs = (one: Access, other: Partial<Access>) =>
  (['x', 'y', 'z', 'gradient'] as const).every((key) => (one[key] ?? null) === (other[key] ?? null));

/** An access that is not dug runs down to the model's floor. */
export const ways = computed((): Way[] => {
  const [grid, shown] = [model.value?.grid, onShow.value];
  if (!grid) return [];
  const possible = placedAccesses.value.map(([index, access]): Way => {
    const { name, x, y, gradient } = access;
    const z = groundAt(x, y) ?? access.z;
    const route = [z, Math.min(grid.origin[2], z)].map((height) => [x, y, height]);
    const pillar = pillarOf(access, grid);
    return { name: String(name), chosen: false, isRamp: Boolean(gradient), top: [x, y, z], route, pillar, index };
  });
  const line = shown?.design.accesses.find(({ chosen }) => chosen);
  if (!shown || !line) return possible;
  const solved: Partial<Access> = shown.scenario.accesses.find(({ name }) => name === line.name) ?? {};
  const unmoved = placedAccesses.value.filter(([, access]) => standsAs(access, solved));
  const [index, now] = unmoved.find(([, { name }]) => name === line.name) ?? unmoved.at(0) ?? [];
  const dug: Way = {
    name: now ? String(now.name) : `${line.name}, as solved`,
    chosen: true,
    isRamp: Boolean(line.gradient),
    top: line.top,
    route: routeOf(line, grid.metres_per_unit),
    pillar: pillarOf(now ?? solved, grid),
    index,
  };
  return [dug, ...possible.filter((way) => way.index !== index)];
});
