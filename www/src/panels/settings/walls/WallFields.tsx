import type { Overbreak, Walls } from '../../../core';
import { withValue } from '../../../state/paths';
import { model, scenario } from '../../../state/workspace';
import { type FieldProps, format, NumberField, type Typed } from '../../../ui';
import { azimuthOf, compassPoint, radians } from '../../../ui/bearings';
import { showNumber } from '../../../ui/typedNumbers';
import { NumberSetting, useProblemAt, useSetting } from '../../form';
import { Diagram } from './Diagram';

const isDip = (value: unknown): value is number => typeof value === 'number' && value > 0 && value < 180;
const amount = (value: unknown) => (typeof value === 'number' && value > 0 ? value : 0);

/** A level width as it is measured square to the walls, at the flattest and the steepest dip. */
function trueWidth(width: unknown, dip: readonly [number, number] | null): string {
  if (!dip || !amount(width)) return 'Level, at every corner.';
  const steepest = Math.min(Math.max(90, dip[0]), dip[1]);
  const widths = [...dip, steepest].map((angle) => amount(width) * Math.sin(radians(angle)));
  const ends = new Set([Math.min(...widths), Math.max(...widths)].map((metres) => format.fixed(metres, 1)));
  return `True width ${[...ends].join(' to ')}\u00a0m.`;
}

/** One end of the range. An empty field keeps its place in the pair. */
function DipField({ path, end, label, help }: { path: string; end: 0 | 1; label: string; help: string }) {
  const { value, set, field } = useSetting<Typed[]>(path);
  const [own, ofPair] = [useSetting(`${path}[${end}]`).field, useProblemAt(path)];
  const pair = [0, 1].map((index) => (Array.isArray(value) ? (value[index] ?? null) : null));
  return (
    <NumberField
      {...own}
      assumed={field.assumed}
      error={own.error ?? (end === 0 ? ofPair : undefined)}
      label={label}
      unit="°"
      help={help}
      value={pair[end]}
      onChange={(typed) => set(pair.with(end, typed))}
    />
  );
}

/** With neither wall's filled in the setting goes, and the overbreak of the whole mine holds again. */
function OverbreakField({ path, wall, ...props }: FieldProps & { path: string; wall: keyof Overbreak }) {
  const [both, own] = [useSetting<object | null>(path), useSetting<Typed>(`${path}.${wall}`)];
  const change = (typed: Typed) => {
    const next = withValue(both.value ?? {}, wall, typed ?? undefined);
    both.set(Object.keys(next).length > 0 ? next : undefined);
  };
  return <NumberField {...props} {...own.field} value={own.value} onChange={change} />;
}

/** The fields of a zone's `walls`, to stand in a `.fields` grid. */
export function WallFields({ path }: { path: string }) {
  const walls = useSetting<Partial<Walls>>(path).value ?? {};
  const azimuth = azimuthOf(scenario.value?.strike, model.value?.grid ?? { rotation: 0 });
  const [from, to]: unknown[] = Array.isArray(walls.dip) ? walls.dip : [];
  const dip = isDip(from) && isDip(to) && from <= to ? ([from, to] as const) : null;
  const usual = walls.overbreak ? 0 : amount(scenario.value?.mining?.overbreak);
  const overbreak = [walls.overbreak?.hanging_wall ?? usual, walls.overbreak?.footwall ?? usual];
  const skin = { path: `${path}.overbreak`, unit: 'm', placeholder: showNumber(usual) };
  return (
    <>
      {dip && amount(walls.min_width) > 0 ? (
        <Diagram
          azimuth={azimuth}
          dip={dip}
          turn={amount(walls.turn)}
          width={amount(walls.min_width)}
          overbreak={[amount(overbreak[0]), amount(overbreak[1])]}
        />
      ) : (
        <p class="walls-diagram wide muted">The sketch needs a minimum width and a range of dips.</p>
      )}
      <NumberSetting path={`${path}.min_width`} label="Minimum width" unit="m" help={trueWidth(walls.min_width, dip)} />
      <NumberSetting path={`${path}.max_width`} label="Maximum width" unit="m" help={trueWidth(walls.max_width, dip)} />
      <DipField
        path={`${path}.dip`}
        end={0}
        label="Dip from"
        help={`Below 90 dips to the ${compassPoint(azimuth + 90)}.`}
      />
      <DipField
        path={`${path}.dip`}
        end={1}
        label="Dip to"
        help={`Above 90 dips to the ${compassPoint(azimuth - 90)}.`}
      />
      <NumberSetting path={`${path}.turn`} label="Greatest turn" unit="°" help="Of a wall from the strike, in plan." />
      <NumberSetting
        path={`${path}.step`}
        label="Wall step"
        unit="m"
        placeholder="Automatic"
        help="Between the walls that are tried."
      />
      <OverbreakField wall="hanging_wall" label="Hanging wall overbreak" {...skin} help="Square to the wall." />
      <OverbreakField wall="footwall" label="Footwall overbreak" {...skin} help="Both are at the model's grades." />
    </>
  );
}
