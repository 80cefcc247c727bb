import { byProductsOf, figuresOf, printMean } from '../panels/results/figures';
import { isProven, meansOf } from '../panels/results/words';
import { assumedSettings } from '../panels/schedule/words';
import { guest, onShow } from '../state/view';
import { isStale, result, search, staleSchedule } from '../state/workspace';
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
  const { design, scenario, basis, schedule } = onShow.value;
  const { risk, stopes, levels } = design;
  const range = `P10–P90 ${format.money(risk.profit.p10)} to ${format.money(risk.profit.p90)}`;
  const notes = {
    profit: risk.realisations > 1 ? range : undefined,
    ore: `${format.count(stopes.length, 'stope')}, ${format.count(levels.length, 'level')}`,
    grade: 'of the ore',
    recovered_metal: undefined,
  };
  return (
    <div class={`headline ${isStale(basis) ? 'stale' : ''}`}>
      <dl>
        {Object.values(figuresOf(scenario)).map((figure) => (
          <Stat key={figure.key} label={figure.name} value={printMean(design, figure)} note={notes[figure.key]} />
        ))}
        {byProductsOf(design, scenario).map(({ name, amount }) => (
          <Stat key={name} label={name} value={amount} note="by-product" />
        ))}
        {schedule && (
          <Stat
            label={!guest.value && staleSchedule.value ? 'NPV, stale' : 'NPV'}
            value={format.money(schedule.npv.mean)}
            note={`at ${format.plain(100 * schedule.settings.discount_rate)}%, before tax`}
          />
        )}
        <Proof />
      </dl>
      <p class="basis">
        {risk.realisations > 1 ? meansOf(risk) : 'From one estimate: no risk measured.'}
        <span class="wide-only"> Profit is undiscounted.</span>
        {schedule && assumedSettings(schedule) && ' NPV on assumed settings.'}
      </p>
    </div>
  );
}
