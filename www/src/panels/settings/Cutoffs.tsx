import { gradeUnit } from '../../state/workspace';
import { format, Section } from '../../ui';
import { NumberSetting } from '../form';

export function Cutoffs() {
  const [unit, grade] = [gradeUnit.value, format.gradeName(gradeUnit.value)];
  return (
    <Section
      title="Cut-offs"
      help="A stope cut-off decides which stopes may be mined, and is what planners mean by cut-off. With none, a stope only has to pay."
    >
      <div class="fields">
        <NumberSetting
          path="economics.stope_cutoff"
          label={`Stope cut-off, ${grade}`}
          unit={unit}
          placeholder="None"
          help={`The least ${grade} of a whole stope, with its dilution.`}
        />
        <NumberSetting
          path="economics.stope_cutoff_value"
          label="Stope cut-off, revenue"
          unit="$/t"
          placeholder="None"
          help="The least for a whole stope, net of recovery, royalty and selling costs."
        />
        <NumberSetting
          wide
          path="economics.cutoff"
          label={`Block cut-off, ${grade}`}
          unit={unit}
          placeholder="None"
          help="This one sorts the rock inside a stope: a block below it is mined and paid for, but is not processed."
        />
      </div>
    </Section>
  );
}
