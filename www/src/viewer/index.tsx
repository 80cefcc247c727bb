/** The right of the workspace: the headline figures, the 3D view, and the search's chart while it runs. */

import { useEffect, useRef, useState } from 'preact/hooks';
import { resultsTab } from '../panels/results';
import { SearchChart } from '../panels/results/SearchChart';
import { Stage } from '../scene/Stage';
import { stopeOfTriangle } from '../scene/stopes';
import { guest, selectStope, viewpoint } from '../state/view';
import { search, step } from '../state/workspace';
import { format, Notice } from '../ui';
import { Legends, StopeCard } from './Cards';
import { activeStage, direct } from './direct';
import { Headline } from './Headline';
import { caveats, stopes } from './scenery';
import { Toolbar } from './Toolbar';

const TURN = Math.PI / 24;
const KEYS: Record<string, [left: number, up: number, zoom: number]> = {
  ArrowLeft: [-TURN, 0, 1],
  ArrowRight: [TURN, 0, 1],
  ArrowUp: [0, -TURN, 1],
  ArrowDown: [0, TURN, 1],
  '+': [0, 0, 1.25],
  '=': [0, 0, 1.25],
  '-': [0, 0, 0.8],
};
/** A pointer that moves further than this many pixels is turning the view, not picking. */
const CLICK_SLACK = 4;
/** A search that is over sooner shows no chart, so that the view does not jump for an instant. */
const DOCK_DELAY_MILLISECONDS = 700;

function onKeyDown(event: KeyboardEvent): void {
  const move = event.ctrlKey || event.metaKey || event.altKey ? undefined : KEYS[event.key];
  if (event.key === 'Escape') selectStope(undefined);
  if (!move) return;
  event.preventDefault();
  viewpoint.value = null;
  activeStage.value?.nudge(...move);
}

function pick(event: MouseEvent): void {
  const stope = stopeOfTriangle(stopes.value, activeStage.value?.pick('stopes', event));
  selectStope(stope);
  if (stope && step.value === 'results') resultsTab.value = 'stopes';
}

function Scene() {
  const host = useRef<HTMLDivElement>(null);
  const pressed = useRef({ x: 0, y: 0 });
  const [drawable, setDrawable] = useState(true);
  useEffect(() => {
    try {
      return direct(new Stage(host.current as HTMLElement, () => (viewpoint.value = null)));
    } catch (error) {
      console.warn(error);
      setDrawable(false);
      return undefined;
    }
  }, []);
  if (!drawable) {
    return (
      <div class="scene empty">
        <h2>No 3D view in this browser</h2>
        <p>WebGL is switched off or not supported. Solving, figures, charts and downloads all still work.</p>
      </div>
    );
  }
  return (
    <div class="scene">
      <div
        ref={host}
        class="stage"
        tabIndex={0}
        role="application"
        aria-label="3D view. Arrow keys turn it; plus and minus zoom."
        onKeyDown={onKeyDown}
        onPointerDown={({ x, y }) => (pressed.current = { x, y })}
        onClick={(event) =>
          Math.hypot(event.x - pressed.current.x, event.y - pressed.current.y) < CLICK_SLACK && pick(event)
        }
      />
      <div class="overlay">
        <Toolbar />
        {guest.value && (
          <Notice>
            Showing <strong>{guest.value.label}</strong> ·{' '}
            <button type="button" class="link" onClick={() => (guest.value = null)}>
              Close
            </button>
          </Notice>
        )}
        <div class="row wrap">
          {caveats.value.map((text) => (
            <span key={text} class="badge warning">
              {text}
            </span>
          ))}
        </div>
        <StopeCard />
        <span class="spacer" />
        <Legends />
      </div>
    </div>
  );
}

function SearchDock() {
  const [due, setDue] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setDue(true), DOCK_DELAY_MILLISECONDS);
    return () => clearTimeout(timer);
  }, []);
  if (!search.value || !due) return null;
  const { history } = search.value;
  const latest = history.at(-1);
  return (
    <div class="dock" role="group" aria-label="Search progress">
      <div class="row">
        <span class="spinner" />
        <h3>{latest ? 'Searching' : 'Valuing every possible stope…'}</h3>
        {latest && (
          <span class="muted ellipsis">
            best {format.money(latest.objective)} · bound {format.money(latest.bound)} ·{' '}
            {format.seconds(latest.seconds)}
          </span>
        )}
      </div>
      {latest && <SearchChart history={history} height={110} />}
    </div>
  );
}

export function Viewer() {
  return (
    <section class="viewer" aria-label="Design">
      <Headline />
      <Scene />
      {search.value && <SearchDock />}
    </section>
  );
}
