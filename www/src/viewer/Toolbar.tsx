import { Boxes, Scissors } from 'lucide-preact';
import type { Triple } from '../scene/blocks';
import type { StopeMeasure } from '../scene/colours';
import { realisationCount, realisationName } from '../state/blocks';
import {
  type BlockMeasure,
  blockMeasure,
  blockOpacity,
  blockRealisation,
  gradeFilter,
  isolatedLevel,
  section,
  shownDesign,
  shownLevel,
  stopeMeasure,
  type Viewpoint,
  viewpoint,
} from '../state/view';
import { gradeUnit, model } from '../state/workspace';
import { type Choice, format, Popover, Select, SelectField, Slider } from '../ui';
import { blockStride } from './direct';
import { lowestGrade, opacity, topGrade } from './scenery';

const VIEWPOINTS: [Viewpoint, name: string, short: string][] = [
  ['perspective', '3D', '3D'],
  ['plan', 'Plan', 'Plan'],
  ['long', 'Long section', 'Long'],
  ['cross', 'Cross section', 'Cross'],
];

function BlockControls() {
  const several = realisationCount.value > 1;
  const measures: Choice<BlockMeasure | 'none'>[] = [['mean', several ? 'Mean grade' : 'Grade']];
  if (several) measures.push(['realisation', 'One realisation'], ['spread', 'Spread (standard deviation)']);
  if (model.value?.inspection.zones.length) measures.push(['zone', 'Zone']);
  measures.push(['none', 'Hidden']);
  return (
    <div class="stack">
      <SelectField
        label="Show blocks by"
        value={blockMeasure.value}
        choices={measures}
        onChange={(measure) => (blockMeasure.value = measure)}
      />
      {blockMeasure.value === 'realisation' && (
        <Slider
          label="Realisation"
          shown={realisationName(blockRealisation.value)}
          value={blockRealisation.value}
          min={0}
          max={realisationCount.value - 1}
          step={1}
          onChange={(index) => (blockRealisation.value = index)}
        />
      )}
      {blockMeasure.value !== 'none' && (
        <>
          <Slider
            label="Lowest grade"
            shown={`${format.number(lowestGrade.value)} ${gradeUnit.value}`}
            value={lowestGrade.value}
            min={0}
            max={topGrade.value}
            step={topGrade.value / 200}
            onChange={(grade) => (gradeFilter.value = grade)}
          />
          <Slider
            label="Opacity"
            shown={format.percent(opacity.value)}
            value={opacity.value}
            min={0.04}
            max={1}
            step={0.04}
            onChange={(value) => (blockOpacity.value = value)}
          />
          {blockStride.value > 1 && (
            <p class="field-help">
              To stay smooth, one block in {blockStride.value} is drawn along each axis. Narrow the section to see them
              all.
            </p>
          )}
        </>
      )}
    </div>
  );
}

function SectionControls() {
  if (!model.value) return null;
  const { counts, size, origin, rotation, metres_per_unit } = model.value.grid;
  const { low, high } = section.value ?? { low: [0, 0, 0] as Triple, high: counts };
  const planes = ([0, 1, 2] as const).map((axis) => {
    const turned = rotation !== 0 && axis < 2;
    const name = turned ? `Grid ${'xy'[axis]}` : ['Easting', 'Northing', 'Elevation'][axis];
    const at = (cell: number) => format.plain((turned ? 0 : origin[axis]) + (cell * size[axis]) / metres_per_unit);
    const move = (from: number, to: number) =>
      (section.value = { low: low.with(axis, from) as Triple, high: high.with(axis, to) as Triple });
    return (
      <div key={axis}>
        <Slider
          label={`${name} from`}
          shown={at(low[axis])}
          value={low[axis]}
          min={0}
          max={counts[axis] - 1}
          step={1}
          onChange={(cell) => move(cell, Math.max(high[axis], cell + 1))}
        />
        <Slider
          label={`${name} to`}
          shown={at(high[axis])}
          value={high[axis]}
          min={1}
          max={counts[axis]}
          step={1}
          onChange={(cell) => move(Math.min(low[axis], cell - 1), cell)}
        />
      </div>
    );
  });
  return (
    <div class="stack">
      {planes}
      <button type="button" class="button small" onClick={() => (section.value = null)}>
        Show the whole model
      </button>
    </div>
  );
}

export function Toolbar() {
  const design = shownDesign.value;
  const measures: Choice<StopeMeasure>[] = [
    ['grade', 'By grade'],
    ['value', 'By value'],
    ['loss', 'By chance of loss'],
    ['level', 'By level'],
    ['zone', 'By zone'],
  ];
  const levels = design?.levels.map(({ id }): Choice<number | null> => [id, `Level ${id}`]) ?? [];
  return (
    <div class="toolbar">
      <div class="segmented" role="group" aria-label="View">
        {VIEWPOINTS.map(([name, title, short]) => (
          <button
            key={name}
            type="button"
            aria-label={title}
            aria-pressed={viewpoint.value?.name === name}
            onClick={() => (viewpoint.value = { name })}
          >
            <span class="wide-only">{title}</span>
            <span class="narrow-only">{short}</span>
          </button>
        ))}
      </div>
      <span class="spacer" />
      {design && levels.length > 0 && (
        <>
          <Select
            label="Colour stopes"
            value={stopeMeasure.value}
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
      <Popover label="Slice" icon={<Scissors size={15} class={section.value ? 'in-use' : ''} />}>
        {() => <SectionControls />}
      </Popover>
    </div>
  );
}
