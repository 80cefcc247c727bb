import { useState } from 'preact/hooks';
import type { Access } from '../../core';
import { addItem } from '../../state/lists';
import { model } from '../../state/workspace';
import { Disclosure, format, Section } from '../../ui';
import { NumberSetting, TextSetting, useFaulty, useItems } from '../form';
import { AddButton, RemoveButton } from './ListButtons';

/** 1 in 8, the usual gradient for trucks. */
const RAMP_GRADIENT = 0.125;

function AccessFields({
  access,
  index,
  only,
  added,
}: {
  access: Partial<Access>;
  index: number;
  only: boolean;
  added: boolean;
}) {
  const at = `accesses[${index}]`;
  const unit = model.value?.inspection.reading.input?.length_unit ?? 'm';
  const place = [access.x, access.y].map((value) => format.plain(Number(value)));
  return (
    <Disclosure
      title={String(access.name ?? '') || 'Unnamed'}
      summary={`${access.gradient ? 'Ramp' : 'Shaft'} at ${place[0]} E, ${place[1]} N`}
      reveal={useFaulty(at) || added}
    >
      <div class="fields three">
        <NumberSetting path={`${at}.x`} label="Easting" unit={unit} />
        <NumberSetting path={`${at}.y`} label="Northing" unit={unit} />
        <NumberSetting path={`${at}.z`} label="Elevation" unit={unit} />
      </div>
      <div class="fields">
        <NumberSetting path={`${at}.cost_per_m`} label="Cost" unit="$/m" help="Down the shaft or along the ramp." />
        <NumberSetting
          path={`${at}.hoisting_capacity`}
          label="Hoisting capacity"
          unit="t"
          placeholder="No limit"
          help="Over the life of the mine."
        />
        <TextSetting path={`${at}.name`} label="Name" />
        <NumberSetting
          path={`${at}.gradient`}
          label="Ramp gradient"
          percent
          placeholder="A shaft"
          help="12.5% is 1 in 8."
        />
        <NumberSetting
          wide
          path={`${at}.pillar`}
          label="Access pillar"
          unit="m"
          placeholder="None"
          help="A radius. If this access is used, nothing is mined within it, at any depth."
        />
      </div>
      {!only && (
        <div>
          <RemoveButton list="accesses" index={index} noun="access" />
        </div>
      )}
    </Disclosure>
  );
}

export function Accesses() {
  const accesses = useItems<Access>('accesses');
  const [added, setAdded] = useState(-1);
  const add = (kind: string, gradient?: number) => {
    let number = 1;
    while (accesses.some(({ name }) => name === `${kind} ${number}`)) number += 1;
    const alike = accesses.findLast((access) => Boolean(access.gradient) === Boolean(gradient));
    addItem('accesses', {
      ...(alike ?? accesses.at(-1)),
      name: `${kind} ${number}`,
      gradient,
      cost_per_m: alike?.cost_per_m,
    });
    setAdded(accesses.length);
  };
  return (
    <Section
      title="Access"
      help="Where a shaft or ramp could start. The design uses the best one. Drag its ring in 3D to move it."
    >
      {accesses.map((access, index) => (
        <AccessFields key={index} access={access} index={index} only={accesses.length === 1} added={index === added} />
      ))}
      <div class="row">
        <AddButton onClick={() => add('Shaft')}>Add a shaft</AddButton>
        <AddButton onClick={() => add('Ramp', RAMP_GRADIENT)}>Add a ramp</AddButton>
      </div>
    </Section>
  );
}
