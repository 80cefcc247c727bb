/** What the open plan or section shows: the cells that the core cuts, and the design on the same plane. */

import { computed, effect, signal } from '@preact/signals';
import { Vector2, Vector3 } from 'three';
import { CoreError, type CutCells } from '../../core';
import type { ColouredCells } from '../../scene/cutCells';
import type { Opening, StopeOutline } from '../../scene/cutDrawing';
import type { CutScene } from '../../scene/CutSheet';
import type { Point } from '../../scene/space';
import { crossing, outlineOf, type Sight, spansDepth } from '../../scene/sight';
import { cellLayout, type CellLayout } from '../../state/blocks';
import { client } from '../../state/client';
import { tellFailure } from '../../state/messages';
import { selectedStope, shownDesign } from '../../state/view';
import { lengthUnit, modelInFlux, scenario } from '../../state/workspace';
import { format } from '../../ui';
import { accesses, blockColours, palette } from '../scenery';
import { siteTraces } from '../siteScenery';
import { depth, seenOthers, seenStopes, type SeenStope, sight, wanted } from './stations';

interface Asked {
  sight: Sight;
  depth: number | null;
  layout: CellLayout;
}

const answered = signal<(Asked & { cut: CutCells | null }) | null>(null);
const isAsking = signal(false);

const current = computed(() => {
  const last = answered.value;
  return last?.sight === sight.value && last.layout === cellLayout.value ? last : null;
});

/** The plane moves only once its cells have come, so that no outline stands over the cells of another. */
export const shownDepth = computed(() => (current.value ? current.value.depth : depth.value));
export const isUpToDate = computed(() => cellLayout.value !== null && current.value?.depth === depth.value);

async function ask(asked: Asked): Promise<void> {
  isAsking.value = true;
  const plane = asked.sight.plane(asked.depth);
  const cut = await client.cut(scenario.peek() ?? {}, plane, asked.layout.boxes !== null).catch((error: unknown) => {
    // A setting that is refused shows its problem in the form.
    if (!(error instanceof CoreError) || error.kind === 'internal') tellFailure('The blocks could not be cut.', error);
    return null;
  });
  answered.value = { ...asked, cut };
  isAsking.value = false;
}

/** Asks for one cut at a time, so that a held key leaves no queue. Returns the function that stops it. */
export function keepCutting(): () => void {
  return effect(() => {
    const [from, layout] = [sight.value, cellLayout.value];
    if (!from || !layout || modelInFlux.value || isAsking.value || isUpToDate.value) return;
    void ask({ sight: from, depth: depth.value, layout });
  });
}

function outlinesOf(stopes: readonly SeenStope[]): StopeOutline[] {
  const cut = stopes.filter(({ box }) => spansDepth(box, shownDepth.value));
  return cut.map(({ stope, solid }) => ({ stope, points: outlineOf(solid, shownDepth.value) }));
}

export const cutStopes = computed(() => outlinesOf(seenStopes.value));
const cutOthers = computed(() => outlinesOf(seenOthers.value));
const cutLevels = computed(() => [...new Set(cutStopes.value.map(({ stope }) => stope.level))]);

/** A plan shows the drives of the levels that it cuts, though they lie on their floors. */
export const openings = computed((): Opening[] => {
  const [from, at] = [sight.value, shownDepth.value];
  if (!from) return [];
  const trace = (ends: readonly Point[], whole: boolean) => {
    const [a, b] = ends.map((end) => from.see(from.axes.space.place(end)));
    return whole || at === null ? [a, b].map(({ x, y }) => new Vector2(x, y)) : [crossing(a, b, at) ?? []].flat();
  };
  const inPlan = from.kind === 'plan';
  const levels = shownDesign.value?.levels.filter(({ id }) => !inPlan || cutLevels.value.includes(id)) ?? [];
  const drives = levels.flatMap(({ drift, crosscut }) => (crosscut ? [drift, crosscut] : [drift]));
  const ways = accesses.value.filter(({ chosen }) => chosen);
  return [
    ...drives.map((ends): Opening => ({ kind: 'drift', points: trace(ends, inPlan) })),
    ...ways.map(({ name, top, bottom }): Opening => ({
      kind: 'access',
      name,
      points: trace([top, bottom], false),
    })),
  ].filter(({ points }) => points.length > 0);
});

export const cutSite = computed(() => (sight.value ? siteTraces(sight.value, shownDepth.value) : []));

const cells = computed((): ColouredCells | null => {
  const [cut, colours, steps] = [current.value?.cut, blockColours.value, sight.value?.axes.steps ?? new Vector3()];
  return cut && colours ? { ...cut, ...colours, blockSize: Math.min(...steps) } : null;
});

export const cutScene = computed((): CutScene | null => {
  if (!sight.value) return null;
  const drawing = {
    sight: sight.value,
    unit: lengthUnit.value,
    stopes: cutStopes.value,
    others: cutOthers.value,
    selected: selectedStope.value,
    openings: openings.value,
    site: cutSite.value,
  };
  return { drawing, cells: cells.value, wanted: wanted.value, palette: palette.value };
});

/** `Level 3, elevation 1,011.25`, or `125 m along strike`. */
export const cutTitle = computed(() => {
  const [from, at, levels] = [sight.value, shownDepth.value, cutLevels.value];
  if (!from) return '';
  if (at === null) return 'Whole width, projected';
  const { name, offset, sign, relative } = from.rulers[2];
  const reading = format.plain(offset + sign * at);
  if (relative) return `${reading} ${lengthUnit.value} ${name.toLowerCase()}`;
  if (from.kind !== 'plan' || levels.length === 0) return `${name} ${reading}`;
  return `${levels.length > 1 ? 'Levels' : 'Level'} ${levels.join(', ')}, elevation ${reading}`;
});
