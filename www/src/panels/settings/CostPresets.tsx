import { batch } from '@preact/signals';
import type { Access, CostPreset } from '../../core';
import { tellOfChange } from '../../state/history';
import { suggestion } from '../../state/ore';
import { assumed, setSetting } from '../../state/workspace';
import { useItems } from '../form';

/** Sets the costs of a kind of mine, and marks them as assumed. A ramp keeps its own. */
export function CostPresets() {
  const [presets, accesses] = [suggestion.value?.cost_presets ?? [], useItems<Access>('accesses')];
  const take = (preset: CostPreset) => {
    const costs: [path: string, cost: number][] = [
      ['economics.mining_cost', preset.mining_cost],
      ['economics.processing_cost', preset.processing_cost],
      ['economics.drift_cost', preset.drift_cost],
      ['economics.crosscut_cost', preset.drift_cost],
    ];
    for (const [index, { gradient }] of accesses.entries())
      if (gradient == null) costs.push([`accesses[${index}].cost_per_m`, preset.shaft_cost]);
    batch(() => {
      for (const [path, cost] of costs) setSetting(path, cost);
      assumed.value = [...assumed.value, ...costs.map(([path]) => path)];
    });
    tellOfChange({ tone: 'info', text: `The costs are now those of a ${preset.name} mine.` });
  };
  if (presets.length === 0) return null;
  return (
    <div class="row wrap" role="group" aria-label="Assumed costs">
      <span class="muted">Assume the costs of a mine that is</span>
      {presets.map((preset) => (
        <button
          key={preset.name}
          type="button"
          class="button small"
          title={preset.description}
          onClick={() => take(preset)}
        >
          {preset.name}
        </button>
      ))}
    </div>
  );
}
