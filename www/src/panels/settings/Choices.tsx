import { Vector3 } from 'three';
import type { Zone } from '../../core';
import { AXIS_NAMES } from '../../scene/sight';
import { Space } from '../../scene/space';
import { addChoice, type ChoiceList as List, entriesOf, type LevelList } from '../../state/choices';
import { markAdded } from '../../state/unfinished';
import { lengthUnit, model } from '../../state/workspace';
import { NumberField, Section, type Typed } from '../../ui';
import { ChoiceList } from '../choices/ChoiceList';
import { ChoiceSetting, NumberSetting, useItems, useSetting } from '../form';
import { AddButton } from './ListButtons';

/** An empty field is kept as null, because leaving it out would move the corner's other coordinates up. */
function Limit({ path, label }: { path: string; label: string }) {
  const { value, set, field } = useSetting<Typed>(path);
  return <NumberField {...field} label={label} unit={lengthUnit.value} value={value} onChange={set} />;
}

function BoxFields({ path }: { path: string }) {
  return (
    <div class="fields">
      {AXIS_NAMES.flatMap((name, axis) => [
        <Limit key={`min${axis}`} path={`${path}.min[${axis}]`} label={`${name} from`} />,
        <Limit key={`max${axis}`} path={`${path}.max[${axis}]`} label={`${name} to`} />,
      ])}
    </div>
  );
}

function LevelFields({ path }: { path: string }) {
  const names = useItems<Zone>('zones').map(({ name }) => [String(name), String(name)] as const);
  return (
    <div class="fields">
      <NumberSetting path={`${path}.floor`} label="Floor elevation" unit={lengthUnit.value} />
      <ChoiceSetting path={`${path}.zone`} label="Zone" choices={names} />
    </div>
  );
}

function fieldsOf(list: List, path: string) {
  if (list === 'boxes') return <BoxFields path={path} />;
  return list.endsWith('levels') ? <LevelFields path={path} /> : null;
}

/** It starts as the middle of the model, where it is easy to see. */
function addBox(): void {
  if (!model.value) return;
  const { bounds, origin } = new Space(model.value.grid);
  const [min, max] = [0.4, 0.6].map((share) =>
    new Vector3().lerpVectors(bounds.min, bounds.max, share).add(origin).round().toArray(),
  );
  addChoice('boxes', { min, max });
}

export function Choices() {
  const zone = useItems<Zone>('zones').find(({ mineable }) => mineable !== false)?.name;
  const addLevel = (list: LevelList) => {
    markAdded(`choices.${list}[${entriesOf(list).length}]`);
    addChoice(list, { zone });
  };
  return (
    <Section title="Your choices" help="Every layout keeps to these. Make them here or in the view.">
      <ChoiceList editor={fieldsOf} />
      <div class="row wrap">
        <AddButton onClick={() => addLevel('forced_levels')}>Force a level</AddButton>
        <AddButton onClick={() => addLevel('forbidden_levels')}>Forbid a level</AddButton>
        <AddButton onClick={addBox}>Add a box</AddButton>
      </div>
    </Section>
  );
}
