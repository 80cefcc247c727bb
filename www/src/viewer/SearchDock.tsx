/** Under the view while a search runs: what it is doing, its chart, and a notice if its gap has stopped closing. */

import { useEffect, useState } from 'preact/hooks';
import { SearchChart } from '../panels/results/SearchChart';
import { stop } from '../state/solve';
import { search } from '../state/workspace';
import { format, Notice, SaidOnce } from '../ui';

/** A search that is over sooner shows no chart, so that the view does not jump for an instant. */
const DOCK_DELAY_MILLISECONDS = 700;

function Stalled({ seconds, gap, hasDesign }: { seconds: number; gap: number; hasDesign: boolean }) {
  const waited = `${Math.round(seconds)} s`;
  const button = (
    <button type="button" class="button small" onClick={() => void stop()}>
      {hasDesign ? 'Stop and keep it' : 'Stop searching'}
    </button>
  );
  return (
    <Notice action={button}>
      {hasDesign ? (
        <>
          <strong>
            The gap has stayed near {format.gap(gap)} for {waited}.
          </strong>{' '}
          The design on show is valid, and proven within that of the best possible.
        </>
      ) : (
        <strong>No design that pays has been found in {waited}.</strong>
      )}
    </Notice>
  );
}

export function SearchDock() {
  const [due, setDue] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setDue(true), DOCK_DELAY_MILLISECONDS);
    return () => clearTimeout(timer);
  }, []);
  if (!search.value || !due) return null;
  const { history, design, stage, stalledSeconds } = search.value;
  const latest = history.at(-1);
  const figures = latest && `objective ${format.money(latest.objective)} · bound ${format.money(latest.bound)}`;
  return (
    <div class="dock" role="group" aria-label="Search progress">
      <div class="row">
        <span class="spinner" />
        <h3>{stage ? `${stage.words}…` : latest ? 'Searching' : 'Preparing the model…'}</h3>
        <span class="muted ellipsis">
          {stage ? format.seconds(stage.seconds) : latest && `${figures} · ${format.seconds(latest.seconds)}`}
        </span>
      </div>
      {latest && stalledSeconds != null && (
        <Stalled seconds={stalledSeconds} gap={latest.gap} hasDesign={design !== null} />
      )}
      <SaidOnce when={stalledSeconds != null}>
        The gap has stopped closing. You can stop the search and keep its best design.
      </SaidOnce>
      {latest && <SearchChart history={history} height={110} />}
    </div>
  );
}
