import { suggestion } from '../../state/ore';
import { model, scenario } from '../../state/workspace';
import { type Choice, Notice, NumberField, SelectField, type Typed } from '../../ui';
import { azimuthOf, dipSeenAlong, radians } from '../../ui/bearings';
import { useItems, useSetting } from '../form';
import { useOreInWords } from '../oreInWords';
import { chooseStrike, followOre } from './walls/switching';
import type { Zone } from '../../core';

/** The strike follows the ore if it lies within this many degrees of it, which a wall's usual turn makes up. */
const NEAR_DEGREES = 5;

/** To stand in a `.fields` grid. */
export function StrikeFields() {
  const { value, set, field } = useSetting<Typed>('strike');
  const kind = value === 'x' || value === 'y' ? value : 'azimuth';
  const turned = Boolean(model.value?.grid.rotation);
  const choices: Choice<typeof kind>[] = [
    ['x', turned ? "Along the grid's x" : 'Along x (east)'],
    ['y', turned ? "Along the grid's y" : 'Along y (north)'],
    ['azimuth', 'At an azimuth'],
  ];
  return (
    <>
      <SelectField
        {...(kind === 'azimuth' ? {} : field)}
        label="Strike"
        value={kind}
        choices={choices}
        onChange={chooseStrike}
        help="Stope lengths and drifts follow it."
      />
      {kind === 'azimuth' && (
        <NumberField
          {...field}
          label="Azimuth"
          unit="°"
          help="Clockwise from the file's north."
          value={value}
          onChange={(typed) => set(typed ?? undefined)}
        />
      )}
    </>
  );
}

/** What was measured of the ore, and an offer to follow it if the settings do not. */
export function MeasuredOre() {
  const [words, shape, zones] = [useOreInWords(), suggestion.value?.shape, useItems<Zone>('zones')];
  if (!words || !model.value) return null;
  if (!shape) return <p class="section-help">Measured from the model, the ore is {words}.</p>;
  const azimuth = azimuthOf(scenario.value?.strike, model.value.grid);
  const dip = dipSeenAlong(shape.dip, shape.azimuth, azimuth);
  const isFollowed =
    Math.abs(Math.sin(radians(azimuth - shape.azimuth))) <= Math.sin(radians(NEAR_DEGREES)) &&
    zones.every(({ mineable, walls }) => {
      const [least, most] = Array.isArray(walls?.dip) ? walls.dip : [90 - NEAR_DEGREES, 90 + NEAR_DEGREES];
      return mineable === false || (least <= dip && dip <= most);
    });
  return (
    <Notice
      action={
        !isFollowed && (
          <button type="button" class="button small" onClick={followOre}>
            Follow the ore
          </button>
        )
      }
    >
      Measured from the model, the ore is <strong>{words}</strong>.
    </Notice>
  );
}
