/** What floats over the 3D view: the legend, and the picked stope's figures. */

import { X } from 'lucide-preact';
import { Key } from '../charts';
import type { KeyEntry } from '../charts/Plot';
import type { Legend } from '../scene/colours';
import { boundsOf, stopeCorners } from '../scene/hexahedron';
import { onShow, outlined, selectedStope, selectStope, shownGradeUnit } from '../state/view';
import { Facts, format } from '../ui';
import { accesses, legends, levels } from './scenery';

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

export function Legends() {
  const chosen = accesses.value.find((access) => access.chosen);
  const lines: KeyEntry[] = [];
  if (chosen) lines.push({ name: chosen.gradient ? 'Ramp' : 'Shaft', colour: 'var(--scene-access)' });
  if (levels.value.length > 0) lines.push({ name: 'Drift', colour: 'var(--scene-drift)' });
  if (accesses.value.some((access) => !access.chosen))
    lines.push({ name: chosen ? 'Rejected access' : 'Possible access', colour: 'var(--muted)', shape: 'dashed' });
  if (outlined.value) lines.unshift({ name: outlined.value.label, colour: 'var(--scene-outline)' });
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
        <Key entries={lines} />
      </div>
    </div>
  );
}

export function StopeCard() {
  const stope = selectedStope.value;
  if (!stope || !onShow.value) return null;
  const { design, scenario } = onShow.value;
  const measured = design.risk.realisations > 1;
  const { min, max } = boundsOf(stopeCorners(stope));
  const span = (axis: 'x' | 'y' | 'z') => `${format.plain(min[axis])} to ${format.plain(max[axis])}`;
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
      <Facts
        facts={[
          ['Tonnes', `${format.fixed(stope.tonnes)} t`],
          ['Grade', `${format.number(stope.grade)} ${shownGradeUnit.value}`],
          ['Metal', format.metal(stope.metal, scenario.economics.price_unit)],
          ['Value', format.money(stope.value)],
          ['Chance of loss', measured ? format.percent(stope.loss_probability) : 'Not measured'],
          ['Size', `${stope.size.map(format.plain).join(' × ')} m`],
          ['Zone', stope.zone],
          ['East', span('x')],
          ['North', span('y')],
          ['Elevation', span('z')],
        ]}
      />
    </div>
  );
}
