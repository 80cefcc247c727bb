/** The right of the workspace: the headline figures, the 3D view or a cut, and the search's chart while it runs. */

import { useEffect, useRef, useState } from 'preact/hooks';
import { Stage } from '../scene/Stage';
import { stopeOfTriangle } from '../scene/stopes';
import { keepFetchingBlocks } from '../state/blocks';
import { choiceProblems } from '../state/choices';
import { CUT_NAMES, cutKind, guest, tool, viewpoint } from '../state/view';
import { search } from '../state/workspace';
import { Notice } from '../ui';
import { Legends, StopeCard } from './Cards';
import { CutView } from './cuts/CutView';
import { keepFollowing } from './cuts/stations';
import { Stepper } from './cuts/Stepper';
import { activeStage, direct, mergedBlocks } from './direct';
import { minedStopes } from './growth/drawing';
import { Timeline } from './growth/Timeline';
import { HandButton, ToolHint } from './hand/Controls';
import { listenToHand } from './hand/gestures';
import { Headline } from './Headline';
import { clearOnEscape, CLICK_SLACK, pickStope, ZOOM_KEYS } from './picking';
import { caveats } from './scenery';
import { SearchDock } from './SearchDock';
import { keepFetchingSite } from './siteScenery';
import { Toolbar, Viewpoints } from './Toolbar';

const TURN = Math.PI / 24;
const TURN_KEYS: Record<string, [left: number, up: number]> = {
  ArrowLeft: [-TURN, 0],
  ArrowRight: [TURN, 0],
  ArrowUp: [0, -TURN],
  ArrowDown: [0, TURN],
};

function onKeyDown(event: KeyboardEvent): void {
  const { key, ctrlKey, metaKey, altKey } = event;
  clearOnEscape(event);
  if (ctrlKey || metaKey || altKey || !(key in TURN_KEYS || key in ZOOM_KEYS)) return;
  event.preventDefault();
  viewpoint.value = null;
  activeStage.value?.nudge(...(TURN_KEYS[key] ?? [0, 0]), ZOOM_KEYS[key] ?? 1);
}

function pick(event: MouseEvent): void {
  pickStope(stopeOfTriangle(minedStopes.value, activeStage.value?.pick('stopes', event)));
}

/** It stays behind a cut, hidden, and so keeps its camera. */
function View3D() {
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
  const stage = activeStage.value;
  useEffect(() => (stage && host.current ? listenToHand(host.current, stage) : undefined), [stage]);
  if (!drawable) {
    return cutKind.value ? null : (
      <div class="no-stage empty">
        <h2>No 3D view in this browser</h2>
        <p>WebGL is switched off or not supported. Plans, sections, solving and downloads all still work.</p>
      </div>
    );
  }
  return (
    <div
      ref={host}
      class={`stage ${tool.value ? 'holding' : ''}`}
      hidden={cutKind.value !== null}
      tabIndex={0}
      role="application"
      aria-label="3D view. Arrow keys turn it; plus and minus zoom; Page Down and Page Up pick a stope; L locks it and B bans it."
      onKeyDown={onKeyDown}
      onPointerDown={({ x, y }) => (pressed.current = { x, y })}
      onClick={(event) =>
        Math.hypot(event.x - pressed.current.x, event.y - pressed.current.y) < CLICK_SLACK && pick(event)
      }
    />
  );
}

/** Tells the stage what the toolbar and the legend leave of it, which is the element that is given the ref. */
function useClearView() {
  const [clear, stage] = [useRef<HTMLDivElement>(null), activeStage.value];
  useEffect(() => {
    const element = clear.current as HTMLElement;
    const resizes = new ResizeObserver(() => {
      const [inner, outer] = [element, element.closest('.scene') ?? element].map((box) => box.getBoundingClientRect());
      stage?.keepClear(inner.top - outer.top, outer.bottom - inner.bottom);
    });
    resizes.observe(element);
    return () => resizes.disconnect();
  }, [stage]);
  return clear;
}

function Scene() {
  const clear = useClearView();
  useEffect(keepFetchingBlocks, []);
  useEffect(keepFetchingSite, []);
  useEffect(keepFollowing, []);
  const kind = cutKind.value;
  return (
    <div class={`scene ${kind ? 'cutting' : ''}`}>
      <View3D />
      <div class="overlay">
        <Toolbar />
        <div class="viewbar">
          {kind ? <Stepper /> : activeStage.value && <Viewpoints />}
          <HandButton />
          {guest.value && (
            <Notice>
              Showing <strong>{guest.value.label}</strong> ·{' '}
              <button type="button" class="link" onClick={() => (guest.value = null)}>
                Close
              </button>
            </Notice>
          )}
          {!kind && mergedBlocks.value && (
            <span
              class="badge"
              title="There are too many to turn smoothly. A narrow slice, a plan or a section shows each."
            >
              Cells merged
            </span>
          )}
          {choiceProblems.value.length > 0 && <span class="badge error">Your choices have a problem</span>}
          {caveats.value.map((text) => (
            <span key={text} class="badge warning">
              {text}
            </span>
          ))}
        </div>
        <div ref={clear} class="viewport">
          {kind && <CutView name={CUT_NAMES[kind]} />}
          <StopeCard />
          <ToolHint />
        </div>
        {(kind ?? activeStage.value) && <Legends />}
      </div>
    </div>
  );
}

export function Viewer() {
  return (
    <section class="viewer" aria-label="Design">
      <Headline />
      <Scene />
      <Timeline />
      {search.value && <SearchDock />}
    </section>
  );
}
