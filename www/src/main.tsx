import { effect } from '@preact/signals';
import { render } from 'preact';
import { App } from './app/App';
import type { Scenario, Solution } from './core';
import { client } from './state/client';
import { serveHost } from './state/embed';
import { examples, openExample } from './state/examples';
import { keepHistory } from './state/history';
import { openModel, reopen } from './state/importing';
import { type Link, readLink } from './state/links';
import { attempt, busy, tell, tellFailure } from './state/messages';
import { rehearse } from './state/rehearsal';
import { keepCurrency } from './state/report';
import { canSolve, keepReviewing, solve } from './state/solve';
import { keepSaving, readStorage, saveState } from './state/storage';
import { applyTheme, restoreTheme } from './state/theme';
import { ownWork } from './state/work';
import { DEFAULT_OPTIONS, model, result, search, studyRunRequested } from './state/workspace';
import './styles/index.css';

async function follow(link: Link, example: string): Promise<void> {
  const work = { options: { ...DEFAULT_OPTIONS, ...link.options }, step: link.step, study: link.study };
  if (!(await openExample(example, link.seed, link.settings, work)) || !link.run) return;
  if (link.study) studyRunRequested.value = true;
  else void solve();
}

/** An embedded page starts from its URL each time, and neither reads nor writes the browser's storage. */
async function openFirstWork(link: Link): Promise<void> {
  const last = link.embed ? null : await readStorage();
  if (!link.embed) keepSaving();
  if (!link.example) return last ? reopen(last) : undefined;
  await follow(link, link.example);
  if (link.embed) return;
  // From here on a reload must bring back the work, and not the link's settings.
  history.replaceState(null, '', location.pathname);
  const own = ownWork.value;
  if (own)
    tell({
      tone: 'info',
      text: `Your work on ${own.files[0].name} is kept.`,
      action: { label: 'Back to it', run: () => void reopen(own) },
    });
}

async function workOffline(): Promise<void> {
  if (!import.meta.env.PROD || !document.querySelector('link[rel=manifest]') || !('serviceWorker' in navigator)) return;
  // In a sandboxed frame even looking at `serviceWorker` throws.
  await navigator.serviceWorker.register('service-worker.js');
}

/** For `npm run solve:browser`, which times the core and can take a screenshot. It is no public interface. */
function show(files: File[], scenario: Scenario, solution: Solution): Promise<boolean> {
  return openModel({ files, example: null }, scenario, {
    scenario,
    step: 'results',
    result: { scenario, solution, history: [], assumed: [] },
  });
}

const link = readLink(location.search);
restoreTheme();
applyTheme(link.theme);
keepReviewing();
keepHistory();
keepCurrency();
const listed = client.examples().then(
  (list) => (examples.value = list),
  (error: unknown) => tellFailure('Stopewise could not start.', error),
);

const opened = attempt('Starting…', 'Stopewise could not start.', () => openFirstWork(link));
const rehearsed = Promise.all([listed, opened])
  .then(() => (link.embed || model.value ? undefined : rehearse()))
  .catch((error: unknown) => console.warn(error));
Object.assign(window, { stopewise: { client, show, rehearsed } });
if (link.embed && parent !== window) serveHost(opened);
render(<App />, document.getElementById('app') as HTMLElement);
addEventListener('load', () => void workOffline().catch((error: unknown) => console.warn(error)));
addEventListener(
  'keydown',
  ({ key, ctrlKey, metaKey }) => key === 'Enter' && (ctrlKey || metaKey) && canSolve.value && void solve(),
);

effect(() => {
  document.title = model.value ? `${model.value.files[0].name} · Stopewise` : 'Stopewise';
  // What scripts that drive the page wait for.
  document.body.dataset.state = busy.value
    ? 'busy'
    : search.value
      ? 'solving'
      : result.value
        ? 'solved'
        : model.value
          ? 'ready'
          : 'empty';
  document.body.dataset.storage = saveState.value;
});
