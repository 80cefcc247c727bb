/** What the view shows of the site, fetched from the core when the part of the settings that it rests on changes. */

import { computed, effect, signal, type Signal } from '@preact/signals';
import { Matrix4 } from 'three';
import type { KeyEntry } from '../charts/Plot';
import { CoreError, type DraftScenario } from '../core';
import type { SiteTrace } from '../scene/cutDrawing';
import type { Sight } from '../scene/sight';
import { trace } from '../scene/site';
import { client } from '../state/client';
import { tellFailure } from '../state/messages';
import { valueAt, withValue } from '../state/paths';
import { forbiddenOf, siteFiles } from '../state/siteFiles';
import { model, type Model, modelInFlux, scenario } from '../state/workspace';

/** Typing fetches nothing until it pauses for this long. */
const PAUSE_MILLISECONDS = 120;

type Fetched<Picture> = Signal<{ of: Model; picture: Picture } | null>;

export const showsSite = signal(true);

const surface: Fetched<{ triangles: Float32Array; places: number[][]; elevations: (number | null)[] }> = signal(null);
const forbidden: Fetched<Float32Array> = signal(null);

function ofOpenModel<Picture>(fetched: Fetched<Picture>): Picture | null {
  return fetched.value?.of === model.value ? fetched.value.picture : null;
}

const unlessHidden = (triangles?: Float32Array | null) => (showsSite.value && triangles?.length ? triangles : null);
export const surfaceTriangles = computed(() => unlessHidden(ofOpenModel(surface)?.triangles));
export const forbiddenTriangles = computed(() => unlessHidden(ofOpenModel(forbidden)));

/** The surface's elevation at an access of the settings. One that has just moved keeps its last until the core answers. */
export function groundAt(x: number, y: number): number | undefined {
  const { places = [], elevations = [] } = ofOpenModel(surface) ?? {};
  const distances = places.map(([east, north]) => Math.hypot(east - x, north - y));
  return elevations[distances.indexOf(Math.min(...distances))] ?? undefined;
}

const accessPlaces = computed(() => {
  const accesses = Array.isArray(scenario.value?.accesses) ? scenario.value.accesses : [];
  return accesses.map((access): [number, number] => [access?.x, access?.y]).filter((at) => at.every(Number.isFinite));
});

/** As text, so that each changes only when its content does. Empty if there is nothing to draw. */
const surfaceBasis = computed(() => {
  const given = valueAt(scenario.value, 'site.surface');
  return given ? JSON.stringify([given, accessPlaces.value]) : '';
});
const forbiddenBasis = computed(() =>
  forbiddenOf(scenario.value)
    .map((entry) => JSON.stringify(withValue(entry, 'standoff', undefined)))
    .join(),
);

function keepFetching<Picture>(
  fetched: Fetched<Picture>,
  basis: { readonly value: string },
  fetch: (settings: DraftScenario) => Promise<Picture>,
): () => void {
  return effect(() => {
    const [of, isWanted] = [model.value, basis.value !== '', siteFiles.value];
    if (!isWanted) fetched.value = null;
    if (!of || !isWanted || modelInFlux.value) return undefined;
    let current = true;
    const fail = (error: unknown) => {
      fetched.value = null;
      // A setting that is refused shows its problem in the form.
      if (!(error instanceof CoreError) || error.kind === 'internal')
        tellFailure('The site could not be drawn.', error);
    };
    const timer = setTimeout(() => {
      fetch(scenario.peek() ?? {}).then(
        (picture) => current && (fetched.value = { of, picture }),
        (error: unknown) => current && fail(error),
      );
    }, PAUSE_MILLISECONDS);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  });
}

/** Returns the function that stops it. */
export function keepFetchingSite(): () => void {
  const stops = [
    keepFetching(surface, surfaceBasis, async (settings) => {
      const places = accessPlaces.peek();
      return { places, ...(await client.surfacePicture(settings, places)) };
    }),
    keepFetching(forbidden, forbiddenBasis, (settings) => client.forbiddenPicture(settings)),
  ];
  return () => stops.forEach((stop) => stop());
}

/** The crown pillar, in the scene's unit. */
const crownDepth = computed(() => {
  const metres = valueAt(scenario.value, 'site.crown_pillar');
  return typeof metres === 'number' && model.value ? metres / model.value.grid.metres_per_unit : 0;
});

/** Where a plan or section cuts the site. A projection has no plane, and shows none of it. */
export function siteTraces({ fromScene }: Sight, depth: number | null): SiteTrace[] {
  const lowered = fromScene.clone().multiply(new Matrix4().makeTranslation(0, 0, -crownDepth.value));
  const parts = [
    ['forbidden', forbiddenTriangles.value, fromScene],
    ['surface', surfaceTriangles.value, fromScene],
    ['crown', crownDepth.value > 0 ? surfaceTriangles.value : null, lowered],
  ] as const;
  return parts.flatMap(([kind, triangles, view]) =>
    triangles && depth !== null ? [{ kind, ends: trace(triangles, view, depth) }] : [],
  );
}

/** The legend's entries for what a cut shows of the site or, with none, for what the 3D view does. */
export function siteKey(traces: readonly SiteTrace[] | null): KeyEntry[] {
  const in3D = { surface: surfaceTriangles.value, crown: null, forbidden: forbiddenTriangles.value };
  const shape = traces ? 'line' : 'square';
  const entries = [
    ['surface', 'Surface', 'surface'],
    ['crown', 'Crown pillar (thin)', 'surface'],
    ['forbidden', 'Forbidden ground', 'forbidden'],
  ] as const;
  return entries
    .filter(([kind]) => (traces ? traces.some((own) => own.kind === kind && own.ends.length > 0) : in3D[kind]))
    .map(([, name, colour]) => ({ name, colour: `var(--scene-${colour})`, shape }));
}
