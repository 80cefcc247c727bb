/** What floats over the view: the legend, and the picked stope's figures. */

import { X } from 'lucide-preact';
import { Key } from '../charts';
import type { KeyEntry } from '../charts/Plot';
import type { Scenario, Schedule, StopeRow } from '../core';
import { METAL_FIGURES, metalsOf, perTonne, printMetal } from '../panels/results/metals';
import { realisationsOf } from '../panels/results/words';
import type { Legend } from '../scene/colours';
import { boundsOf, stopeCorners } from '../scene/hexahedron';
import type { Trace } from '../scene/traces';
import { cutKind, onShow, outlined, selectedStope, selectStope, shownGradeUnit } from '../state/view';
import { model } from '../state/workspace';
import { Facts, format } from '../ui';
import { azimuthOf, dipping } from '../ui/bearings';
import { cutSite, traces } from './cuts/cutting';
import { openCut } from './cuts/stations';
import { LevelChoices, StopeChoices } from './hand/Controls';
import { marks } from './marks';
import { legends, levels, tunnels } from './scenery';
import { siteKey } from './siteScenery';
import { ways } from './ways';

const PILLAR_TINT = 'color-mix(in srgb, var(--scene-access) 30%, transparent)';

function Scale({ legend }: { legend: Legend }) {
  if (legend.kind === 'classes')
    return <Key entries={legend.classes.map((entry) => ({ ...entry, shape: 'square' }))} />;
  const stops = Array.from({ length: 9 }, (_, stop) => legend.colour(stop / 8));
  return (
    <>
      <div class="ramp" style={{ background: `linear-gradient(to right, ${stops.join()})` }} />
      <div class="ramp-labels">
        {legend.labels.map((label, index) => (
          <span key={index}>{label}</span>
        ))}
      </div>
    </>
  );
}

/** Whether the 3D view or the open cut has any of a kind of line. */
function isDrawn(kind: Trace['kind']): boolean {
  if (cutKind.value) return traces.value.some((trace) => trace.kind === kind);
  if (kind === 'kept' || kind === 'barred') return Object.values(marks.value[kind]).some(({ length }) => length > 0);
  if (kind === 'access' || kind === 'pillar')
    return ways.value.some(({ chosen, pillar }) => (kind === 'access' ? chosen : pillar > 0));
  return tunnels.value.some((tunnel) => tunnel.kind === kind);
}

function drawnLines(): KeyEntry[] {
  const chosen = ways.value.find((way) => way.chosen);
  const kinds: [Trace['kind'], KeyEntry][] = [
    ['access', { name: chosen ? (chosen.isRamp ? 'Ramp' : 'Shaft') : 'Access', colour: 'var(--scene-access)' }],
    ['pillar', { name: 'Pillar', colour: PILLAR_TINT, shape: 'square' }],
    ['drive', { name: 'Drive', colour: 'var(--scene-drift)' }],
    ['crosscut', { name: 'Crosscut', colour: 'var(--scene-crosscut)' }],
    ['kept', { name: 'Must mine', colour: 'var(--scene-kept)' }],
    ['barred', { name: 'Keep out', colour: 'var(--scene-barred)', shape: 'dashed' }],
  ];
  const lines: KeyEntry[] = [];
  if (outlined.value) lines.push({ name: outlined.value.label, colour: 'var(--scene-outline)' });
  if (cutKind.value && levels.value.length > 0) lines.push({ name: 'Stope', colour: 'var(--text)' });
  lines.push(...kinds.filter(([kind]) => isDrawn(kind)).map(([, entry]) => entry));
  if (!cutKind.value && ways.value.some((way) => !way.chosen))
    lines.push({ name: chosen ? 'Other access' : 'Possible access', colour: 'var(--muted)', shape: 'dashed' });
  return [...lines, ...siteKey(cutKind.value ? cutSite.value : null)];
}

export function Legends() {
  return (
    <div class="card legend" role="group" aria-label="Legend">
      {legends.value.map((legend, index) => (
        <div key={index} class="scale">
          <h3>{legend.title}</h3>
          <Scale legend={legend} />
          {legend.note && <p class="muted">{legend.note}</p>}
        </div>
      ))}
      <div class={`drawing-key ${outlined.value ? 'needed' : ''}`}>
        <Key entries={drawnLines()} />
      </div>
    </div>
  );
}

/** Nothing for a cuboid. */
function wallFacts({ dips, true_width, planned_dilution }: StopeRow, { strike }: Scenario): [string, string][] {
  if (!dips || !model.value) return [];
  const azimuth = azimuthOf(strike, model.value.grid);
  return [
    ['True width', `${format.fixed(true_width ?? NaN, 1)} m`],
    ['Planned dilution', format.percent(planned_dilution ?? NaN)],
    ['Footwall dip', dipping(dips[0], azimuth)],
    ['Hanging wall dip', dipping(dips[1], azimuth)],
  ];
}

/** Nothing for a stope that was stored without them. */
function reachFacts({ hydraulic_radius: radius, crosscut_metres: metres = 0 }: StopeRow): [string, string][] {
  if (!radius) return [];
  return [
    ['Hydraulic radius, walls', `${format.fixed(radius.walls, 1)} m`],
    ['Hydraulic radius, roof', `${format.fixed(radius.roof, 1)} m`],
    ['Own crosscut', metres > 0 ? `${format.fixed(metres, 1)} m` : 'None'],
  ];
}

/** What each metal earns. The main metal's grade and amount stand above them. */
function metalFacts({ metals = [], value_per_tonne }: StopeRow, scenario: Scenario): [string, string][] {
  const named = metalsOf(scenario);
  const facts = metals.flatMap((row, place) =>
    METAL_FIGURES.filter(([figure]) => place > 0 || figure === 'recovered' || figure === 'revenue').map(
      ([figure, title]): [string, string] => [
        metals.length > 1 ? `${named[place].name} ${figure}` : title,
        printMetal(named[place], figure, row[figure]),
      ],
    ),
  );
  return value_per_tonne == null ? [] : [['Value per tonne', perTonne(value_per_tonne)], ...facts];
}

function timeFacts({ id }: StopeRow, schedule: Schedule | null | undefined): [string, string][] {
  const span = schedule?.stope_periods.find(({ stope }) => stope === id);
  if (!schedule || !span) return [];
  const [first, last] = [span.first, span.last].map((period) => schedule.periods[period - 1]);
  return [['Mined in years', `${format.plain(first.start)} to ${format.plain(last.end)}`]];
}

export function StopeCard() {
  const stope = selectedStope.value;
  if (!stope || !onShow.value) return null;
  const { design, scenario, schedule } = onShow.value;
  const measured = design.risk.realisations > 1;
  const level = design.levels.find(({ id }) => id === stope.level);
  const { min, max } = boundsOf(stopeCorners(stope));
  // A box around corners that lie anywhere needs no centimetres.
  const print = (axis: string) => (stope.corners && axis !== 'z' ? format.fixed : format.plain);
  const span = (axis: 'x' | 'y' | 'z') => [min[axis], max[axis]].map((end) => print(axis)(end)).join(' to ');
  return (
    <div class="card stope-card" role="status" aria-label="Picked stope">
      <div class="section-head">
        <h3>
          Stope {stope.id} <span class="muted">· level {stope.level}</span>
        </h3>
        <button
          type="button"
          class="button icon"
          aria-label="Clear the picked stope"
          onClick={() => selectStope(undefined)}
        >
          <X size={15} />
        </button>
      </div>
      <StopeChoices stope={stope} />
      {level && <LevelChoices level={level} named />}
      <div class="row" role="group" aria-label="Go to it">
        {(['plan', 'cross'] as const).map((kind) => (
          <button key={kind} type="button" class="button small" onClick={() => openCut(kind)}>
            {kind === 'plan' ? 'In plan' : 'In section'}
          </button>
        ))}
      </div>
      <div class="stope-facts" role="group" aria-label="Its figures" tabIndex={0}>
        <Facts
          facts={[
            ['Tonnes', `${format.fixed(stope.tonnes)} t`],
            [format.gradeTitle(shownGradeUnit.value), format.grade(stope.grade, shownGradeUnit.value)],
            [
              format.containedTitle(scenario.economics.price_unit),
              format.metal(stope.metal, scenario.economics.price_unit),
            ],
            ['Value', format.money(stope.value)],
            ...timeFacts(stope, schedule),
            ...wallFacts(stope, scenario),
            ['Chance of loss', measured ? format.percent(stope.loss_probability) : 'Not measured'],
            ...metalFacts(stope, scenario),
            ['Size', `${stope.size.map(format.plain).join(' × ')} m`],
            ...reachFacts(stope),
            ['Zone', stope.zone],
            ['East', span('x')],
            ['North', span('y')],
            ['Elevation', span('z')],
          ]}
        />
        {measured && <p class="field-help">On {realisationsOf(design.risk)}.</p>}
      </div>
    </div>
  );
}
