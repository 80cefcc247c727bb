import type { Triple } from '../scene/blocks';
import type { MineAxes } from '../scene/mineAxes';
import { AXIS_NAMES } from '../scene/sight';
import { section } from '../state/view';
import { format, Slider } from '../ui';
import { mineAxes } from './scenery';

/** The name of the axis on which a pair of planes moves, and the position of a plane at a step along it. */
function rulerOf({ askew, steps, space }: MineAxes, axis: number): [string, (step: number) => number] {
  const { size, origin, rotation, metres_per_unit } = space.grid;
  if (askew && axis < 2) return [['Across strike', 'Along strike'][axis], (step) => step * steps.getComponent(axis)];
  const turned = rotation !== 0 && axis < 2;
  const name = turned ? `Grid ${'xy'[axis]}` : AXIS_NAMES[axis];
  return [name, (step) => (turned ? 0 : origin[axis]) + (step * size[axis]) / metres_per_unit];
}

export function SectionControls() {
  const axes = mineAxes.value;
  if (!axes) return null;
  const counts = axes.slices;
  const { low, high } = section.value ?? { low: [0, 0, 0] as Triple, high: counts };
  const planes = ([0, 1, 2] as const).map((axis) => {
    const [name, position] = rulerOf(axes, axis);
    const at = (step: number) => format.plain(position(step));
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
