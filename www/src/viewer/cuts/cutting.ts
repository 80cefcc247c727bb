/** What the open plan or section shows: the cells that the core cuts, and the design on the same plane. */

import { computed, effect, signal } from '@preact/signals';
import { Vector3 } from 'three';
import { CoreError, type CutCells } from '../../core';
import type { ColouredCells } from '../../scene/cutCells';
import type { StopeOutline } from '../../scene/cutDrawing';
import type { CutScene } from '../../scene/CutSheet';
import { outlineOf, type Sight, spansDepth } from '../../scene/sight';
import { cellLayout, type CellLayout } from '../../state/blocks';
import { client } from '../../state/client';
import { tellFailure } from '../../state/messages';
import { selectedStope } from '../../state/view';
import { lengthUnit, modelInFlux, scenario } from '../../state/workspace';
import { format } from '../../ui';
import { marks } from '../marks';
import { allTunnels, blockColours, palette } from '../scenery';
import { siteTraces } from '../siteScenery';
import { ways } from '../ways';
import { depth, seenOthers, seenStopes, type SeenStope, sight, wanted, whole } from './stations';
import { traceMarks, traceTunnels, traceWays } from './tracing';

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

export const traces = computed(() => {
  if (!sight.value) return [];
  const stopes = cutStopes.value.map(({ stope }) => stope);
  const cutting = { sight: sight.value, depth: shownDepth.value, stopes, whole: whole.value };
  return [
    ...traceMarks(marks.value, cutting),
    ...traceTunnels(allTunnels.value, cutting),
    ...traceWays(ways.value, cutting),
  ];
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
    traces: traces.value,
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
