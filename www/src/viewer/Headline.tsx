import { isProven } from '../panels/results/words';
import { guest, onShow, shownGradeUnit } from '../state/view';
import { isStale, result, search } from '../state/workspace';
import { format, Stat } from '../ui';

function Proof() {
  const solution = result.value?.solution;
  const latest = search.value?.history.at(-1);
  if (guest.value) return null;
  if (latest && search.value?.design) return <Stat label="Gap" value={format.gap(latest.gap)} note="searching…" />;
  if (!solution) return null;
  const ended =
    solution.status === 'optimal'
      ? 'proven optimal'
      : `${isProven(solution) ? 'proven in' : 'stopped at'} ${format.seconds(solution.seconds)}`;
  const note = solution.misfit ? 'for cuboids only' : ended;
  return <Stat label="Gap" value={format.gap(solution.status === 'optimal' ? 0 : solution.gap)} note={note} />;
}

/** The figures of the design on show, which stay in sight at every step. */
export function Headline() {
  if (!onShow.value?.design.access) return null;
  const { design, scenario, basis } = onShow.value;
  const { profit, ore, grade, recovered_metal, realisations } = design.risk;
  const measured = realisations > 1;
  const label = (name: string) => (measured ? `${name}, P50` : name);
  const range = `P10–P90 ${format.money(profit.p10)} to ${format.money(profit.p90)}`;
  return (
    <dl class={`headline ${isStale(basis) ? 'stale' : ''}`}>
      <Stat label={label('Profit')} value={format.money(profit.p50)} note={measured ? range : 'no risk measured'} />
      <Stat
        label={label('Ore')}
        value={format.tonnes(ore.p50)}
        note={`${format.count(design.stopes.length, 'stope')}, ${format.count(design.levels.length, 'level')}`}
      />
      <Stat
        label={label(format.gradeTitle(shownGradeUnit.value))}
        value={`${format.number(grade.p50)} ${shownGradeUnit.value}`}
        note="of the ore"
      />
      <Stat
        label={label(format.metalTitle(scenario.economics.price_unit))}
        value={format.metal(recovered_metal.p50, scenario.economics.price_unit)}
        note="recovered"
      />
      <Proof />
    </dl>
  );
}
