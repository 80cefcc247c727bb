import type { Zone } from '../../core';
import { model, setSetting } from '../../state/workspace';
import { Checkbox, Disclosure, format, Section, TextField } from '../../ui';
import { parseNumber } from '../../ui/typedNumbers';
import {
  ChoiceSetting,
  FlagSetting,
  ListSetting,
  NumberSetting,
  TextSetting,
  useFaulty,
  useItems,
  useSetting,
} from '../form';
import { AddButton, RemoveButton } from './ListButtons';

function ShapeList({ path }: { path: string }) {
  const { value, set, field } = useSetting<(number | string)[][]>(path);
  const parse = (text: string) =>
    text
      .split(/[,;]/)
      .filter((shape) => shape.trim())
      .map((shape) => shape.split(/[x×*]/i).map((size) => parseNumber(size) ?? size));
  return (
    <TextField
      {...field}
      wide
      label="Shapes"
      unit="m"
      help="Each as width × length × height, such as 10x20x30, 15x20x30."
      value={(value ?? []).map((shape) => [shape].flat().join('×')).join(', ')}
      onChange={(text) => set(parse(text).length > 0 ? parse(text) : [[]])}
    />
  );
}

function describe({ mineable, level_height }: Partial<Zone>): string {
  if (mineable === false) return 'Not mined';
  return typeof level_height === 'number' ? `Levels of ${format.plain(level_height)} m` : '';
}

function ZoneFields({ zone, index, only }: { zone: Partial<Zone>; index: number; only: boolean }) {
  const at = `zones[${index}]`;
  const listed = Array.isArray(zone.shapes) && zone.shapes.length > 0;
  const list = (on: boolean) => {
    const sizes = [zone.widths, zone.lengths, zone.heights];
    const { widths, lengths, heights, shapes, ...rest } = zone;
    const sizesAlong = (axis: number) => [...new Set(shapes?.map((shape) => shape[axis]))].filter(Boolean);
    const all = (widths ?? []).flatMap((width) =>
      (lengths ?? []).flatMap((length) => (heights ?? []).map((height) => [width, length, height])),
    );
    const library = on
      ? { shapes: sizes.every((size) => size?.length) ? all : [[]] }
      : { widths: sizesAlong(0), lengths: sizesAlong(1), heights: sizesAlong(2) };
    setSetting(at, { ...rest, ...library });
  };
  const zoned = Boolean(model.value?.inspection.zones.length);
  return (
    <Disclosure
      title={only && !zoned ? 'Whole model' : `Zone ${zone.name ?? index + 1}`}
      summary={describe(zone)}
      reveal={useFaulty(at) || index === 0}
    >
      {zone.mineable !== false && (
        <div class="fields">
          {listed ? (
            <ShapeList path={`${at}.shapes`} />
          ) : (
            <>
              <ListSetting path={`${at}.widths`} label="Stope widths" unit="m" help="Across strike, such as 10, 15." />
              <ListSetting path={`${at}.lengths`} label="Stope lengths" unit="m" help="Along strike." />
              <ListSetting path={`${at}.heights`} label="Stope heights" unit="m" help="Up to the level's height." />
            </>
          )}
          <NumberSetting path={`${at}.level_height`} label="Level height" unit="m" help="Floor to roof." />
          <NumberSetting
            path={`${at}.longitudinal_pillar`}
            label="Longitudinal pillar"
            unit="m"
            help="Between stopes side by side."
          />
          <NumberSetting path={`${at}.rib_pillar`} label="Rib pillar" unit="m" help="Between stopes end to end." />
          <NumberSetting path={`${at}.sill_pillar`} label="Sill pillar" unit="m" help="Between levels." />
          <NumberSetting
            path={`${at}.level_step`}
            label="Level step"
            unit="m"
            help="Between the floors that are tried."
          />
          {(zoned || !only) && <TextSetting path={`${at}.name`} label="Name" help="As in the model's zone column." />}
          <Checkbox
            label="List each shape"
            help="Otherwise each width goes with each length and height."
            checked={listed}
            onChange={list}
          />
        </div>
      )}
      {!only && (
        <div class="section-head">
          <FlagSetting path={`${at}.mineable`} label="May be mined" fallback />
          <RemoveButton list="zones" index={index} noun="zone" />
        </div>
      )}
    </Disclosure>
  );
}

export function Zones() {
  const zones = useItems<Zone>('zones');
  const key = (name: unknown) => String(name).trim().toLowerCase();
  const unset = model.value?.inspection.zones.find(({ name }) => !zones.some((zone) => key(zone.name) === key(name)));
  return (
    <Section title="Stopes, levels and pillars" help="Sizes are rounded to whole blocks.">
      <div class="fields">
        <ChoiceSetting
          path="strike"
          label="Strike"
          choices={[
            ['x', 'Along x (east)'],
            ['y', 'Along y (north)'],
          ]}
          help="Stope lengths and drifts follow it."
        />
        <ChoiceSetting
          path="missing_blocks"
          label="Cells with no block"
          choices={[
            ['waste', 'Are waste'],
            ['excluded', 'May not be mined'],
          ]}
          help="Many files list only the ore."
        />
      </div>
      {zones.map((zone, index) => (
        <ZoneFields key={index} zone={zone} index={index} only={zones.length === 1} />
      ))}
      {unset && (
        <div>
          <AddButton onClick={() => setSetting(`zones[${zones.length}]`, { ...zones.at(-1), name: unset.name })}>
            Add zone {unset.name}
          </AddButton>
        </div>
      )}
    </Section>
  );
}
