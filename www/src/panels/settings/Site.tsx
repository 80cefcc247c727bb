import { batch } from '@preact/signals';
import { FolderOpen, Trash2 } from 'lucide-preact';
import type { ComponentChildren } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { ForbiddenGround, Surface } from '../../core';
import { client } from '../../state/client';
import { addItem, removeItem } from '../../state/lists';
import { addMeshes, type MeshRole, tidySite } from '../../state/site';
import { MESH_ENDINGS, siteFile } from '../../state/siteFiles';
import { isUnfinished, markAdded } from '../../state/unfinished';
import { lengthUnit, model, modelInFlux, scenario, setSetting } from '../../state/workspace';
import { Checkbox, type Choice, Disclosure, Field, format, SelectField } from '../../ui';
import { ListSetting, NumberSetting, useFaulty, useItems, useProblemAt, useSetting } from '../form';
import { AddButton } from './ListButtons';

type SurfaceKind = 'none' | 'file' | 'air_blocks' | 'elevation';

const SURFACES: Choice<SurfaceKind>[] = [
  ['none', 'None'],
  ['file', 'From a file'],
  ['air_blocks', "From the model's air blocks"],
  ['elevation', 'Level, at one elevation'],
];
/** A column with more values than this has them typed, not ticked. */
const MOST_TICKED = 12;

function FileButton({ fills, children }: { fills: MeshRole; children: ComponentChildren }) {
  const input = useRef<HTMLInputElement>(null);
  const onChosen = ({ currentTarget }: { currentTarget: HTMLInputElement }) => {
    void addMeshes([...(currentTarget.files ?? [])], fills);
    currentTarget.value = '';
  };
  return (
    <>
      <button type="button" class="button small" onClick={() => input.current?.click()}>
        <FolderOpen size={13} />
        {children}
      </button>
      <input
        ref={input}
        type="file"
        accept={MESH_ENDINGS.join()}
        multiple={fills === 'forbidden'}
        data-fills={fills}
        hidden
        onChange={onChosen}
      />
    </>
  );
}

function FileSetting({ path, label, help }: { path: MeshRole; label: string; help: string }) {
  const { value, field } = useSetting<string>(path);
  const isMissing = typeof value === 'string' && !siteFile(value);
  const error = isMissing ? 'This file is not open. Choose it, or drop it on the page.' : field.error;
  return (
    <>
      <Field label={label} help={help} name={path} error={error} wide>
        {(attributes) => <input {...attributes} type="text" readOnly placeholder="None yet" value={value ?? ''} />}
      </Field>
      <div class="wide">
        <FileButton fills={path}>{value && !isMissing ? 'Choose another file' : 'Choose a file'}</FileButton>
      </div>
    </>
  );
}

function kindOf(surface: Surface | null | undefined): SurfaceKind | undefined {
  if (surface == null) return 'none';
  if (surface.file != null) return 'file';
  if (surface.elevation != null) return 'elevation';
  return surface.air_blocks ? 'air_blocks' : undefined;
}

function SurfaceFields() {
  const { value } = useSetting<Surface | null>('site.surface');
  // A file that is yet to be chosen, or an elevation that is being typed, leaves the setting empty.
  const [chosen, setChosen] = useState<SurfaceKind>(kindOf(value) ?? 'file');
  const kind = kindOf(value) ?? (chosen === 'file' ? 'file' : 'elevation');
  const problems = [useProblemAt('site.surface'), useProblemAt('site.surface.air_blocks')];
  const choose = (next: SurfaceKind) => {
    const { origin = [0, 0, 0], counts = [0, 0, 0], size = [0, 0, 0], metres_per_unit = 1 } = model.value?.grid ?? {};
    const top = Math.round(1e3 * (origin[2] + (counts[2] * size[2]) / metres_per_unit)) / 1e3;
    const surfaces = { none: undefined, file: {}, air_blocks: { air_blocks: true }, elevation: { elevation: top } };
    setChosen(next);
    batch(() => {
      if (next === 'file') markAdded('site.surface');
      setSetting('site.surface', surfaces[next]);
      tidySite();
    });
  };
  useEffect(() => setChosen((before) => kindOf(value) ?? before), [value]);
  const lack = kind === 'file' ? 'Choose its file.' : 'Give its elevation.';
  return (
    <div class="fields">
      <SelectField
        label="Ground surface"
        name="site.surface"
        wide
        help="Stopes stay below it, and accesses start on it."
        error={kindOf(value) ? (problems[0] ?? problems[1]) : isUnfinished('site.surface') ? undefined : lack}
        value={kind}
        choices={SURFACES}
        onChange={choose}
      />
      {kind === 'file' && (
        <FileSetting
          path="site.surface.file"
          label="Surface file"
          help="DXF, OBJ, STL or PLY, in the model's coordinates."
        />
      )}
      {kind === 'elevation' && (
        <NumberSetting path="site.surface.elevation" label="Ground elevation" unit={lengthUnit.value} />
      )}
      {(useFaulty('site.crown_pillar') || kind !== 'none') && (
        <NumberSetting
          path="site.crown_pillar"
          label="Crown pillar"
          unit="m"
          placeholder="0"
          help="Rock left below the surface, measured vertically."
        />
      )}
    </div>
  );
}

/** The different values in a column of the model, once it has been read. */
function useColumnValues(column: string): string[] {
  const [found, setFound] = useState({ column: '', values: [] as string[] });
  const [open, isInFlux] = [model.value, modelInFlux.value];
  useEffect(() => {
    if (!column || isInFlux) return;
    client.request('column_values', { scenario: scenario.peek() ?? {}, column }).then(
      (values) => setFound({ column, values }),
      // The problem shows beside its setting.
      () => undefined,
    );
  }, [column, open, isInFlux]);
  return found.column === column ? found.values : [];
}

function ColumnFields({ at, ground }: { at: string; ground: Partial<ForbiddenGround> }) {
  const [column, values] = [String(ground.column ?? ''), Array.isArray(ground.values) ? ground.values.map(String) : []];
  const [offered, valuesProblem] = [useColumnValues(column), useProblemAt(`${at}.values`)];
  const columns = [...new Set([column, ...(model.value?.inspection.columns ?? [])])];
  const canTick = offered.length > 0 && offered.length <= MOST_TICKED && values.every((own) => offered.includes(own));
  const tick = (value: string, on: boolean) =>
    setSetting(
      `${at}.values`,
      offered.filter((other) => (other === value ? on : values.includes(other))),
    );
  const columnProblem = useProblemAt(`${at}.column`);
  return (
    <>
      <SelectField
        label="Column"
        name={`${at}.column`}
        wide
        help="The one that marks the ground."
        error={column || isUnfinished(`${at}.column`) ? columnProblem : 'Choose the column that marks the ground.'}
        value={column}
        choices={columns.map((name): Choice<string> => [name, name || 'Choose…'])}
        onChange={(name) => setSetting(at, { ...ground, column: name, values: [] })}
      />
      {canTick ? (
        <div class="field wide" role="group" aria-label="Values that are forbidden">
          {offered.map((value) => (
            <Checkbox
              key={value}
              name={`${at}.values`}
              label={value}
              checked={values.includes(value)}
              onChange={(on) => tick(value, on)}
            />
          ))}
          <p class={valuesProblem ? 'field-error' : 'field-help'}>Tick the values that are forbidden.</p>
        </div>
      ) : (
        column && (
          <ListSetting path={`${at}.values`} label="Values that are forbidden" placeholder="mined, filled" words wide />
        )
      )}
    </>
  );
}

function ForbiddenFields({ ground, index }: { ground: Partial<ForbiddenGround>; index: number }) {
  const at = `site.forbidden[${index}]` as const;
  const problem = useProblemAt(at);
  const remove = () =>
    batch(() => {
      removeItem('site.forbidden', index);
      tidySite();
    });
  return (
    <div class="fields forbidden-ground" role="group" aria-label={`Forbidden ground ${index + 1}`}>
      {ground.file != null ? (
        <FileSetting path={`${at}.file`} label="Forbidden solids" help="Closed, and in the model's coordinates." />
      ) : (
        <ColumnFields at={at} ground={ground} />
      )}
      <NumberSetting path={`${at}.standoff`} label="Standoff" unit="m" placeholder="0" help="In every direction." />
      {problem && <p class="field-error wide">{problem}</p>}
      <div class="wide">
        <button type="button" class="button small" onClick={remove}>
          <Trash2 size={13} />
          Remove forbidden ground
        </button>
      </div>
    </div>
  );
}

export function Site() {
  const grounds = useItems<ForbiddenGround>('site.forbidden');
  const [surface, crown] = [useSetting<Surface>('site.surface').value, useSetting<number>('site.crown_pillar').value];
  const parts = [
    surface && (Number(crown) > 0 ? `${format.plain(Number(crown))} m crown pillar` : 'Surface, no crown pillar'),
    grounds.length > 0 && 'forbidden ground',
  ].filter((part) => typeof part === 'string');
  return (
    <Disclosure
      title="Site"
      summary={format.capitalised(parts.join('; ')) || 'No surface or old workings'}
      reveal={useFaulty('site') || parts.length > 0}
    >
      <SurfaceFields />
      {grounds.map((ground, index) => (
        <ForbiddenFields key={index} ground={ground} index={index} />
      ))}
      <p class="field-help forbidden-ground">Old workings, or other ground that no stope may take:</p>
      <div class="row">
        <FileButton fills="forbidden">Add solids</FileButton>
        <AddButton onClick={() => addItem('site.forbidden', { column: '' })}>Add from a column</AddButton>
      </div>
    </Disclosure>
  );
}
