import { withValue } from '../../state/paths';
import { NumberField, type Typed } from '../../ui';
import { useSetting } from '../form';

const FACES = {
  walls: 'The greatest area over perimeter of a wall or an end.',
  roof: 'The greatest area over perimeter of the roof.',
};

/** With both fields empty the setting is left out, so that it is as it was before either was typed. */
export function HydraulicRadius({ path, face }: { path: string; face: keyof typeof FACES }) {
  const [both, { value, field }] = [useSetting<object>(path), useSetting<Typed>(`${path}.${face}`)];
  const change = (typed: Typed) => {
    const limits = withValue(both.value ?? {}, face, typed ?? undefined);
    both.set(Object.keys(limits).length > 0 ? limits : undefined);
  };
  return (
    <NumberField
      {...field}
      label={`Hydraulic radius, ${face}`}
      unit="m"
      placeholder="No limit"
      help={FACES[face]}
      value={value}
      onChange={change}
    />
  );
}
