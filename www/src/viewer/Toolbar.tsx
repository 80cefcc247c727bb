import { Boxes, Scissors } from 'lucide-preact';
import type { StopeMeasure } from '../scene/colours';
import type { CutKind } from '../scene/sight';
import {
  CUT_NAMES,
  cutKind,
  isolatedLevel,
  onShow,
  section,
  shownDesign,
  shownGradeUnit,
  shownLevel,
  shownMeasure,
  stopeMeasure,
  type Viewpoint,
  viewpoint,
} from '../state/view';
import { type Choice, format, Popover, Segmented, Select } from '../ui';
import { BlockControls } from './BlockControls';
import { openCut } from './cuts/stations';
import { activeStage } from './direct';
import { SectionControls } from './SectionControls';

const VIEWS: [CutKind | null, short: string][] = [
  [null, '3D'],
  ['plan', 'Plan'],
  ['cross', 'Cross'],
  ['long', 'Long'],
];

const VIEWPOINTS: Choice<Viewpoint>[] = [
  ['perspective', 'Oblique'],
  ['above', 'From above'],
  ['across', 'Across strike'],
  ['along', 'Along strike'],
];

/** The ways in which the 3D view's camera can look. */
export function Viewpoints() {
  return (
    <Segmented<Viewpoint | undefined>
      label="Camera"
      value={viewpoint.value?.name}
      choices={VIEWPOINTS}
      onChange={(name = 'perspective') => (viewpoint.value = { name })}
    />
  );
}

function show(kind: CutKind | null): void {
  if (kind) openCut(kind);
  else if (cutKind.value) cutKind.value = null;
  else viewpoint.value = { name: 'perspective' };
}

export function Toolbar() {
  const design = shownDesign.value;
  const in3D = !cutKind.value && activeStage.value !== null;
  const measures: Choice<StopeMeasure>[] = [
    ['grade', `By ${format.gradeName(shownGradeUnit.value)}`],
    ['value', 'By value'],
    ['loss', 'By chance of loss'],
    ['level', 'By level'],
    ['zone', 'By zone'],
  ];
  if (onShow.value?.schedule) measures.push(['year', 'By year']);
  const levels = design?.levels.map(({ id }): Choice<number | null> => [id, `Level ${id}`]) ?? [];
  return (
    <div class="toolbar">
      <div class="segmented" role="group" aria-label="View">
        {VIEWS.map(([kind, short]) => {
          const title = kind ? CUT_NAMES[kind] : short;
          return (
            <button
              key={short}
              type="button"
              aria-label={title}
              aria-pressed={cutKind.value === kind}
              onClick={() => show(kind)}
            >
              <span class="wide-only">{title}</span>
              <span class="narrow-only">{short}</span>
            </button>
          );
        })}
      </div>
      <span class="spacer" />
      {in3D && design && levels.length > 0 && (
        <>
          <Select
            label="Colour stopes"
            value={shownMeasure.value}
            choices={measures.filter(([measure]) => measure !== 'loss' || design.risk.realisations > 1)}
            onChange={(measure) => (stopeMeasure.value = measure)}
          />
          <Select
            label="Isolate a level"
            value={shownLevel.value?.id ?? null}
            choices={[[null, 'All levels'], ...levels]}
            onChange={(id) => (isolatedLevel.value = id)}
          />
        </>
      )}
      <Popover label="Blocks" icon={<Boxes size={15} />}>
        {() => <BlockControls />}
      </Popover>
      {in3D && (
        <Popover label="Slice" icon={<Scissors size={15} class={section.value ? 'in-use' : ''} />}>
          {() => <SectionControls />}
        </Popover>
      )}
    </div>
  );
}
