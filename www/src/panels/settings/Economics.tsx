import type { ByProduct } from '../../core';
import { addItem } from '../../state/lists';
import { gradeUnit, model, scenario } from '../../state/workspace';
import { Disclosure, format, Section } from '../../ui';
import { ChoiceSetting, GRADE_UNITS, NumberSetting, PRICE_UNITS, useFaulty, useItems, useSetting } from '../form';
import { CostPresets } from './CostPresets';
import { AddButton, RemoveButton } from './ListButtons';

export function Economics() {
  const unit = useSetting<string>('economics.price_unit').value ?? 'unit';
  return (
    <Section title="Economics">
      <div class="fields">
        <NumberSetting
          path="economics.price"
          label={unit === '$' ? 'Revenue factor' : 'Metal price'}
          unit={`$/${unit}`}
          help={format.currency.value === '$' ? '$ stands for any currency.' : undefined}
        />
        <ChoiceSetting
          path="economics.price_unit"
          label="Price is per"
          choices={PRICE_UNITS}
          help={unit === '$' ? 'The grade is a value per tonne.' : 'Metal is reported in this unit.'}
        />
        <NumberSetting
          path="economics.recovery"
          label="Plant recovery"
          percent
          help={unit === '$' ? '100% if the values are net of it.' : 'Of the metal in the ore.'}
        />
        <NumberSetting
          path="economics.mining_cost"
          label="Mining cost"
          unit="$/t"
          help="For each tonne, ore or waste."
        />
        <NumberSetting
          path="economics.processing_cost"
          label="Processing cost"
          unit="$/t"
          help="For each tonne of ore."
        />
        <NumberSetting path="economics.drift_cost" label="Drift cost" unit="$/m" help="Along strike, on each level." />
        <NumberSetting
          path="economics.crosscut_cost"
          label="Crosscut cost"
          unit="$/m"
          placeholder="0"
          help="For every other metre on a level."
        />
      </div>
      <CostPresets />
    </Section>
  );
}

export function Capacities() {
  const paths = ['capacities', 'penalties'];
  const limits = Object.entries(scenario.value?.capacities ?? {}).filter(([, limit]) => limit != null);
  return (
    <Disclosure
      title="Capacities and penalties"
      summary={limits.length > 0 ? `Limits on ${limits.map(([name]) => name).join(' and ')}` : 'No limits'}
      reveal={useFaulty(...paths)}
    >
      <p class="muted">
        Limits are over the life of the mine. A design may exceed one, and pays a penalty for the excess. Each access
        has its own hoisting capacity.
      </p>
      <div class="fields">
        <NumberSetting
          path="capacities.processing"
          label="Processing capacity"
          unit="t"
          placeholder="No limit"
          help="Ore that the plant can treat."
        />
        <NumberSetting
          path="penalties.processing"
          label="Processing penalty"
          unit="×"
          placeholder="10"
          help="Times the processing cost."
        />
        <NumberSetting
          path="capacities.development"
          label="Development capacity"
          unit="m"
          placeholder="No limit"
          help="Drift that can be driven."
        />
        <NumberSetting
          path="penalties.development"
          label="Development penalty"
          unit="×"
          placeholder="10"
          help="Times the drift cost."
        />
        <NumberSetting
          path="penalties.hoisting"
          label="Hoisting penalty"
          unit="×"
          placeholder="1"
          help="Times the mining cost."
        />
        <NumberSetting
          path="penalties.metal"
          label={`${format.metalTitle(scenario.value?.economics?.price_unit)} left behind`}
          unit="×"
          placeholder="0"
          help="Times its price. A larger penalty mines more."
        />
      </div>
    </Disclosure>
  );
}

export function Dilution() {
  const { dilution, overbreak, recovery = 1 } = scenario.value?.mining ?? {};
  return (
    <Disclosure
      title="Dilution and mining recovery"
      summary={dilution || overbreak || recovery !== 1 ? 'Applied' : 'None'}
      reveal={useFaulty('mining')}
    >
      <div class="fields">
        <NumberSetting
          path="mining.dilution"
          label="Dilution"
          percent
          placeholder="0"
          help="Wall rock, as a share of a stope's tonnes."
        />
        <NumberSetting
          path="mining.overbreak"
          label="Overbreak"
          unit="m"
          placeholder="0"
          help="From each of the two walls, unless a zone's walls have their own."
        />
        <NumberSetting
          path="mining.dilution_grade"
          label={`Dilution ${format.gradeName(gradeUnit.value)}`}
          unit={gradeUnit.value}
          placeholder="0"
          help="Of that rock."
        />
        <NumberSetting
          path="mining.recovery"
          label="Mining recovery"
          percent
          placeholder="100"
          help="Broken rock that is drawn."
        />
      </div>
    </Disclosure>
  );
}

const OTHER_COSTS = ['royalty', 'selling_cost', 'level_cost', 'mining_cost_per_m_depth'] as const;

export function OtherCosts() {
  const economics = scenario.value?.economics;
  const used = OTHER_COSTS.filter((name) => economics?.[name]).length;
  return (
    <Disclosure
      title="Royalty and other costs"
      summary={used > 0 ? `${used} set` : 'None'}
      reveal={useFaulty(...OTHER_COSTS.map((name) => `economics.${name}`))}
    >
      <div class="fields">
        <NumberSetting path="economics.royalty" label="Royalty" percent placeholder="0" help="Of gross revenue." />
        <NumberSetting
          path="economics.selling_cost"
          label="Selling cost"
          unit={`$/${economics?.price_unit ?? 'unit'}`}
          placeholder="0"
          help={`To refine and sell recovered ${format.metalName(economics?.price_unit)}.`}
        />
        <NumberSetting
          path="economics.level_cost"
          label="Level cost"
          unit="$"
          placeholder="0"
          help="Fixed, for each level opened."
        />
        <NumberSetting
          path="economics.mining_cost_per_m_depth"
          label="Cost of depth"
          unit="$/t/m"
          placeholder="0"
          help="Added to the mining cost for each metre below the model's top."
        />
      </div>
    </Disclosure>
  );
}

export function ByProducts() {
  const list = 'economics.by_products';
  const metals = useItems<ByProduct>(list);
  const columns = model.value?.inspection.columns ?? [];
  return (
    <Disclosure
      title="By-products"
      summary={metals.length > 0 ? format.count(metals.length, 'metal') : 'None'}
      reveal={useFaulty(list)}
    >
      <p class="muted">
        Other metals that the ore pays for. Each has one grade column, which holds for every realisation.
      </p>
      {metals.map((metal, index) => (
        <div key={index} class="fields card">
          <ChoiceSetting
            path={`${list}[${index}].column`}
            label="Grade column"
            unset="Choose…"
            choices={columns.map((name) => [name, name] as const)}
          />
          <ChoiceSetting path={`${list}[${index}].grade_unit`} label="Grade unit" choices={GRADE_UNITS} />
          <NumberSetting path={`${list}[${index}].price`} label="Price" unit={`$/${metal.price_unit ?? 'unit'}`} />
          <ChoiceSetting path={`${list}[${index}].price_unit`} label="Price is per" choices={PRICE_UNITS} />
          <NumberSetting path={`${list}[${index}].recovery`} label="Plant recovery" percent />
          <NumberSetting
            path={`${list}[${index}].selling_cost`}
            label="Selling cost"
            unit={`$/${metal.price_unit ?? 'unit'}`}
            placeholder="0"
          />
          <div class="wide">
            <RemoveButton list={list} index={index} noun="by-product" />
          </div>
        </div>
      ))}
      <div>
        <AddButton onClick={() => addItem(list, { grade_unit: 'g/t', price_unit: 'oz' })}>Add a by-product</AddButton>
      </div>
    </Disclosure>
  );
}
