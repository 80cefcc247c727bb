import type { Zone } from '../../core';
import { addItem } from '../../state/lists';
import { model, setSetting } from '../../state/workspace';
import { Checkbox, Disclosure, format, Section, Segmented, TextField } from '../../ui';
import { parseShapes, showList, showShapes } from '../../ui/typedNumbers';
import {
  ChoiceSetting,
  FlagSetting,
  ListSetting,
  NumberSetting,
  TextSetting,
  useFaulty,
  useItems,
  useProblemAt,
  useSetting,
} from '../form';
import { HydraulicRadius } from './HydraulicRadius';
import { AddButton, RemoveButton } from './ListButtons';
import { MeasuredOre, StrikeFields } from './Strike';
import { sizeLists, takeCuboids, takeWalls } from './walls/switching';
import { WallFields } from './walls/WallFields';

function ShapeList({ path }: { path: string }) {
  const { value, set, field } = useSetting<(number | string)[][]>(path);
  return (
    <TextField
      {...field}
      wide
      label="Shapes"
      unit="m"
      help={`Each as width × length × height, such as ${showList(['10x20x30', '15x20x30'])}.`}
      value={showShapes(value ?? [])}
      onChange={(text) => set(parseShapes(text).length > 0 ? parseShapes(text) : [[]])}
    />
  );
}

function describe({ mineable, level_height, walls }: Partial<Zone>): string {
  if (mineable === false) return 'Not mined';
  const levels = typeof level_height === 'number' ? `, levels of ${format.plain(level_height)} m` : '';
  return `${walls ? 'Fitted walls' : 'Cuboids'}${levels}`;
}

function StopeKind({ zone, index }: { zone: Partial<Zone>; index: number }) {
  const [fitted, error] = [Boolean(zone.walls), useProblemAt(`zones[${index}].walls`)];
  const help = fitted
    ? 'The walls follow the ore. Widths are level, and hold at every corner.'
    : 'Upright boxes. Sizes are rounded to whole blocks.';
  return (
    <div class="field wide">
      <Segmented
        label="Stope shape"
        value={fitted}
        choices={[
          [false, 'Cuboids'],
          [true, 'Fitted walls'],
        ]}
        onChange={(next) => next !== fitted && (next ? takeWalls : takeCuboids)(index, zone)}
      />
      <p class={error ? 'field-error' : 'field-help'}>{error ?? help}</p>
    </div>
  );
}

function ZoneFields({ zone, index, only }: { zone: Partial<Zone>; index: number; only: boolean }) {
  const at = `zones[${index}]`;
  const listed = Array.isArray(zone.shapes) && zone.shapes.length > 0;
  const list = (on: boolean) => {
    const sizes = [zone.widths, zone.lengths, zone.heights];
    const { widths, lengths, heights, shapes, ...rest } = zone;
    const all = (widths ?? []).flatMap((width) =>
      (lengths ?? []).flatMap((length) => (heights ?? []).map((height) => [width, length, height])),
    );
    const library = on ? { shapes: sizes.every((size) => size?.length) ? all : [[]] } : sizeLists({ shapes });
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
          <StopeKind zone={zone} index={index} />
          {zone.walls && <WallFields path={`${at}.walls`} />}
          {listed ? (
            <ShapeList path={`${at}.shapes`} />
          ) : (
            <>
              {!zone.walls && (
                <ListSetting
                  path={`${at}.widths`}
                  label="Stope widths"
                  unit="m"
                  help={`Across strike, such as ${showList([10, 15])}.`}
                />
              )}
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
          <HydraulicRadius path={`${at}.max_hydraulic_radius`} face="walls" />
          <HydraulicRadius path={`${at}.max_hydraulic_radius`} face="roof" />
          {(zoned || !only) && <TextSetting path={`${at}.name`} label="Name" help="As in the model's zone column." />}
          {(listed || !zone.walls) && (
            <Checkbox
              label="List each shape"
              help="Otherwise each width goes with each length and height."
              checked={listed}
              onChange={list}
            />
          )}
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
    <Section title="Stopes, levels and pillars">
      <MeasuredOre />
      <div class="fields">
        <StrikeFields />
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
          <AddButton onClick={() => addItem('zones', { ...zones.at(-1), name: unset.name })}>
            Add zone {unset.name}
          </AddButton>
        </div>
      )}
    </Section>
  );
}
