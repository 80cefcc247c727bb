/** What floats over the view: the legend, and the picked stope's figures. */

import { X } from 'lucide-preact';
import { Key } from '../charts';
import type { KeyEntry } from '../charts/Plot';
import type { Scenario, StopeRow } from '../core';
import type { Legend } from '../scene/colours';
import { boundsOf, stopeCorners } from '../scene/hexahedron';
import { cutKind, onShow, outlined, selectedStope, selectStope, shownGradeUnit } from '../state/view';
import { model } from '../state/workspace';
import { Facts, format } from '../ui';
import { azimuthOf, dipping } from '../ui/bearings';
import { cutSite, openings } from './cuts/cutting';
import { openCut } from './cuts/stations';
import { accesses, legends, levels } from './scenery';
import { siteKey } from './siteScenery';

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

function drawnLines(): KeyEntry[] {
  const chosen = accesses.value.find((access) => access.chosen);
  const inView = (kind: string) => !cutKind.value || openings.value.some((opening) => opening.kind === kind);
  const lines: KeyEntry[] = [];
  if (outlined.value) lines.push({ name: outlined.value.label, colour: 'var(--scene-outline)' });
  if (cutKind.value && levels.value.length > 0) lines.push({ name: 'Stope', colour: 'var(--text)' });
  if (chosen && inView('access'))
    lines.push({ name: chosen.gradient ? 'Ramp' : 'Shaft', colour: 'var(--scene-access)' });
  if (levels.value.length > 0 && inView('drift')) lines.push({ name: 'Drift', colour: 'var(--scene-drift)' });
  if (!cutKind.value && accesses.value.some((access) => !access.chosen))
    lines.push({ name: chosen ? 'Rejected access' : 'Possible access', colour: 'var(--muted)', shape: 'dashed' });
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

export function StopeCard() {
  const stope = selectedStope.value;
  if (!stope || !onShow.value) return null;
  const { design, scenario } = onShow.value;
  const measured = design.risk.realisations > 1;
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
            [format.gradeTitle(shownGradeUnit.value), `${format.number(stope.grade)} ${shownGradeUnit.value}`],
            [
              format.containedTitle(scenario.economics.price_unit),
              format.metal(stope.metal, scenario.economics.price_unit),
            ],
            ['Value', format.money(stope.value)],
            ...wallFacts(stope, scenario),
            ['Chance of loss', measured ? format.percent(stope.loss_probability) : 'Not measured'],
            ['Size', `${stope.size.map(format.plain).join(' × ')} m`],
            ['Zone', stope.zone],
            ['East', span('x')],
            ['North', span('y')],
            ['Elevation', span('z')],
          ]}
        />
      </div>
    </div>
  );
}
