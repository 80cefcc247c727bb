/** A plan or section, with what lies under the pointer. */

import { effect, useSignal } from '@preact/signals';
import { Maximize, Minus, Plus } from 'lucide-preact';
import { useEffect, useRef } from 'preact/hooks';
import { type Vector2, Vector3 } from 'three';
import { cellAt } from '../../scene/cutCells';
import { CutSheet } from '../../scene/CutSheet';
import { encloses } from '../../scene/sight';
import { blockValues } from '../../state/blocks';
import { gradeUnit, model } from '../../state/workspace';
import { format } from '../../ui';
import { clearOnEscape, pickStope } from '../picking';
import { cutScene, cutStopes, isUpToDate, keepCutting, shownDepth } from './cutting';
import { lensOf, listenForGestures, pixelOf, zoom } from './gestures';
import { moveCut } from './stations';

const BUTTON_ZOOM = 1.6;
const HINT = 'Arrows step, drag pans, scroll zooms.';

function stopeAt(point: Vector2) {
  return cutStopes.value.find(({ points }) => encloses(points, point))?.stope;
}

function valueAt(point: Vector2): string | undefined {
  const [cells, field] = [cutScene.value?.cells, blockValues.value];
  const cell = cells ? cellAt(cells, point) : undefined;
  if (cell === undefined || !field) return undefined;
  const value = field.values[cell];
  return field.measure === 'zone' ? model.value?.inspection.zones[value]?.name : format.grade(value, gradeUnit.value);
}

function Readout({ point }: { point: { value: Vector2 | null } }) {
  const [at, sight] = [point.value, cutScene.value?.drawing.sight];
  if (!at || !sight) return <p class="readout muted">{HINT}</p>;
  const coordinates = sight.inFile(new Vector3(at.x, at.y, shownDepth.value ?? 0)).toArray();
  const position = coordinates.map((value, axis) => `${['E', 'N', 'Elev.'][axis]} ${format.fixed(value, 1)}`);
  const stope = stopeAt(at);
  // A point of a projection is a whole line of sight, so only its elevation is known.
  const parts = [valueAt(at), stope && `Stope ${stope.id}`, ...position.slice(shownDepth.value === null ? 2 : 0)];
  return <p class="readout">{parts.filter(Boolean).join(' · ')}</p>;
}

export function CutView({ name }: { name: string }) {
  const host = useRef<HTMLCanvasElement>(null);
  const canvas = () => host.current as HTMLCanvasElement;
  const pointed = useSignal<Vector2 | null>(null);
  useEffect(() => {
    const sheet = new CutSheet(canvas());
    const stops = [
      keepCutting(),
      effect(() => sheet.show(cutScene.value)),
      listenForGestures(canvas(), (pixel) => pickStope(stopeAt(lensOf(canvas()).fromPixel(pixel)))),
      () => sheet.dispose(),
    ];
    return () => stops.forEach((stop) => stop());
  }, []);
  // So that the arrow keys step a cut as soon as it is opened.
  useEffect(() => canvas().focus({ preventScroll: true }), [name]);
  const point = (event: PointerEvent) => {
    const [lens, pixel] = [lensOf(canvas()), pixelOf(canvas(), event)];
    pointed.value = lens.area.containsPoint(pixel) ? lens.fromPixel(pixel) : null;
  };
  const buttons = [
    ['Zoom in', Plus, () => zoom(canvas(), BUTTON_ZOOM)],
    ['Zoom out', Minus, () => zoom(canvas(), 1 / BUTTON_ZOOM)],
    ['Fit the view', Maximize, () => moveCut({ wanted: undefined })],
  ] as const;
  return (
    <div class="cut">
      <canvas
        ref={host}
        tabIndex={0}
        role="application"
        aria-label={`${name}. Arrow keys step it, and with Shift pan it; plus and minus zoom; Home fits it.`}
        aria-busy={!isUpToDate.value}
        onKeyDown={clearOnEscape}
        onPointerMove={point}
        onPointerLeave={() => (pointed.value = null)}
      />
      <div class="cut-tools">
        {buttons.map(([label, Icon, act]) => (
          <button key={label} type="button" class="button" aria-label={label} title={label} onClick={act}>
            <Icon size={14} />
          </button>
        ))}
      </div>
      <Readout point={pointed} />
    </div>
  );
}
