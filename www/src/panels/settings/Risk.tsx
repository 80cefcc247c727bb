import { model, scenario, setSetting } from '../../state/workspace';
import { Checkbox, Disclosure } from '../../ui';
import { ListSetting, NumberSetting, useFaulty, useSetting } from '../form';

export function RiskAppetite() {
  const firm = useSetting<boolean>('risk.firm_capacities');
  return (
    <Disclosure
      title="Risk appetite"
      summary={scenario.value?.risk?.weight ? 'Cautious' : 'Neutral'}
      reveal={useFaulty('risk', 'max_loss_probability')}
    >
      <div class="fields">
        <NumberSetting
          path="risk.weight"
          label="Weight on the downside"
          placeholder="0"
          help="On the mean profit of the worst realisations (CVaR). Zero optimises the average alone."
        />
        <NumberSetting
          path="risk.tail"
          label="Downside share"
          percent
          placeholder="20"
          help="The realisations that count as the worst."
        />
        <NumberSetting
          path="max_loss_probability"
          label="Highest chance of loss"
          percent
          placeholder="50"
          help="A stope that loses money in more of the design realisations is never mined."
        />
        <Checkbox
          {...firm.field}
          label="Keep capacities firm"
          help="A weight makes profit count for more. This makes the penalties keep pace with it."
          checked={firm.value ?? false}
          onChange={(checked) => firm.set(checked || undefined)}
        />
      </div>
    </Disclosure>
  );
}

/** Where the form starts: errors of 30%, related over five blocks. The user is told that they are assumed. */
export function assumeUncertainty(): void {
  const { grid, inspection } = model.value ?? {};
  const ranges = grid?.size.map((size) => Number((5 * size).toPrecision(2)));
  setSetting(
    'uncertainty',
    inspection?.reading.columns?.variance ? { ranges } : { coefficient_of_variation: 0.3, ranges },
  );
}

export function Uncertainty() {
  const on = Boolean(scenario.value?.uncertainty);
  const faulty = useFaulty('uncertainty');
  if (!on && model.value?.inspection.realisations !== 1) return null;
  return (
    <Disclosure title="Assumed uncertainty" summary={on ? 'On' : 'Off: no risk is measured'} reveal={faulty || on}>
      <Checkbox
        label="Generate realisations around the estimate"
        help="They are not conditioned on drillholes, so they show what your assumptions imply and no more."
        checked={on}
        onChange={(checked) => (checked ? assumeUncertainty() : setSetting('uncertainty', undefined))}
      />
      {on && (
        <div class="fields">
          <NumberSetting
            path="uncertainty.coefficient_of_variation"
            label="Block error"
            percent
            placeholder="From variance"
            help="Standard deviation over grade."
          />
          <ListSetting
            path="uncertainty.ranges"
            label="Ranges: x, y, z"
            unit="m"
            help="Errors are unrelated beyond them."
          />
          <NumberSetting
            path="uncertainty.realisations"
            label="Design realisations"
            placeholder="25"
            help="These choose the design."
          />
          <NumberSetting
            path="uncertainty.validation_realisations"
            label="Validation realisations"
            placeholder="25"
            help="These measure its risk."
          />
          <NumberSetting
            path="uncertainty.seed"
            label="Seed"
            placeholder="0"
            help="The same seed gives the same realisations."
          />
        </div>
      )}
    </Disclosure>
  );
}
