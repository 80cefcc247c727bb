/** The schedule's settings. One that is left empty shows what the last schedule assumed for it. */

import { labelOf } from '../../state/labels';
import { valueAt } from '../../state/paths';
import { countsAsNone, HELD, runSchedule, scheduleProblems, setScheduleSetting } from '../../state/schedule';
import { assumed, result, scenario } from '../../state/workspace';
import { type FieldProps, format, Section } from '../../ui';
import { showNumber } from '../../ui/typedNumbers';
import { ChoiceSetting, FormContext, NumberSetting } from '../form';
import { NUMERIC } from './words';

type Key = (typeof NUMERIC)[number];

/** The core assumes each of these that is left out. */
const ASSUMABLE = NUMERIC.filter((key) => key !== 'processing_rate' && key !== 'horizon').map(
  (key) => `schedule.${key}`,
);

function Setting({ of, ...props }: Partial<FieldProps> & { of: Key; percent?: boolean }) {
  const path = `schedule.${of}`;
  const isEmpty = [scenario.value, result.value?.scenario].every((values) => valueAt(values, path) == null);
  const taken = isEmpty ? result.value?.schedule?.assumed.find(({ field }) => field === path) : undefined;
  const suggested = taken ? showNumber(taken.value * (props.percent ? 100 : 1)) : 'Suggested';
  const usual = countsAsNone(path) ? 'None' : suggested;
  const reason = assumed.value.includes(path) ? HELD : taken?.reason;
  return <NumberSetting path={path} label={labelOf(path)} placeholder={usual} {...props} help={reason ?? props.help} />;
}

export function ScheduleSettings() {
  const values = scenario.value;
  const marked = [...assumed.value, ...ASSUMABLE.filter((path) => valueAt(values, path) == null)];
  const horizon = values?.schedule?.horizon == null ? result.value?.schedule?.settings.horizon : undefined;
  const onKeyDown = ({ key, target, ctrlKey, metaKey }: KeyboardEvent) => {
    if (key === 'Enter' && !ctrlKey && !metaKey && target instanceof HTMLInputElement) void runSchedule();
  };
  return (
    <FormContext.Provider
      value={{ values, problems: scheduleProblems.value, assumed: marked, set: setScheduleSetting }}
    >
      <div onKeyDown={onKeyDown}>
        <Section title="Rates" help="An empty field takes the value that it shows in grey.">
          <div class="fields">
            <Setting of="mining_rate" unit="t/year" help="Rock from all stopes." />
            <Setting of="development_rate" unit="m/year" help="Drives and crosscuts, on all levels together." />
            <Setting of="sinking_rate" unit="m/year" help="Down the shaft, or along the ramp." />
            <Setting
              of="processing_rate"
              unit="t/year"
              placeholder="No limit"
              help="Ore above it is charged the processing penalty."
            />
          </div>
        </Section>
        <Section title="Money">
          <div class="fields">
            <Setting of="initial_capital" unit="$" help="Paid at the start, for all but the access and the levels." />
            <Setting of="fixed_cost" unit="$/year" help="Paid for as long as the mine lasts." />
            <Setting of="discount_rate" percent help="For a year, in real terms." />
          </div>
        </Section>
        <Section title="Order and time">
          <div class="fields">
            <ChoiceSetting
              path="schedule.stope_order"
              label="Stopes on a level"
              unset="Any order"
              choices={[['retreat', 'Retreat to the access']]}
            />
            <ChoiceSetting
              path="schedule.level_order"
              label="Levels"
              unset="Any order"
              choices={[
                ['top-down', 'Top down'],
                ['bottom-up', 'Bottom up'],
              ]}
            />
            <Setting of="period" unit="years" help="0.25 is a quarter." />
            <Setting
              of="horizon"
              unit="years"
              placeholder={horizon ? `Ample (${format.plain(horizon)})` : 'Ample'}
              help="All work must end within it."
            />
          </div>
        </Section>
      </div>
    </FormContext.Provider>
  );
}
