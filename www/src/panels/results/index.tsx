import { signal } from '@preact/signals';
import { canSolve, solve } from '../../state/solve';
import { model, result, search, stale, step } from '../../state/workspace';
import { Disclosure, format, Notice, Segmented } from '../../ui';
import { costInWords } from '../choices/cost';
import { Inventory } from './Inventory';
import { CompareOffer } from './LeadFigures';
import { Misfit } from './Misfit';
import { RiskView } from './RiskView';
import { Summary } from './Summary';
import { Levels, Stopes } from './Tables';
import { assumedInWords, isProven, verdict } from './words';

const TABS = [
  ['summary', 'Summary'],
  ['risk', 'Risk'],
  ['inventory', 'Inventory'],
  ['levels', 'Levels'],
  ['stopes', 'Stopes'],
] as const;
export const resultsTab = signal<(typeof TABS)[number][0]>('summary');

function Waiting() {
  if (search.value) {
    return (
      <div class="empty">
        <span class="spinner" />
        <h2>Searching for the best layout</h2>
        <p>The best so far is shown in 3D. You can stop at any time and keep it.</p>
      </div>
    );
  }
  return (
    <div class="empty">
      <h2>No design yet</h2>
      <p>Solve to choose the access, levels and stopes, and to see what they are worth.</p>
      <button type="button" class="button primary" disabled={!canSolve.value} onClick={() => void solve()}>
        Solve now
      </button>
    </div>
  );
}

export function ResultsPanel() {
  const run = result.value;
  if (!run || search.value) return <Waiting />;
  const { solution } = run;
  const tab = resultsTab.value;
  const mined = solution.stopes.length > 0;
  const guessed = assumedInWords(run.assumed);
  const cost = costInWords(run);
  const basis = [
    model.value?.example && 'a synthetic deposit',
    guessed,
    solution.risk.assumed_uncertainty && 'assumed uncertainty',
  ].filter((text) => typeof text === 'string');
  const settings = (
    <button type="button" class="link" onClick={() => (step.value = 'settings')}>
      Review the settings
    </button>
  );
  return (
    <>
      <div class="lead">
        {mined && (
          <Segmented label="Results" value={tab} onChange={(next) => (resultsTab.value = next)} choices={TABS} />
        )}
        {stale.value && (
          <Notice
            tone="warning"
            action={
              <button type="button" class="button small" disabled={!canSolve.value} onClick={() => void solve()}>
                Solve again
              </button>
            }
          >
            <strong>Stale.</strong> The settings have changed since.
          </Notice>
        )}
        {(tab === 'summary' || !mined) && <Misfit run={run} />}
        {!mined && (
          <Notice tone="warning">
            <p>{solution.explanation}</p>
            <p>{settings}</p>
          </Notice>
        )}
        {mined && tab === 'summary' && (
          <Notice tone={!isProven(solution) ? 'warning' : solution.misfit ? 'info' : 'good'}>
            <strong id="verdict">
              {verdict(solution)}
              {solution.misfit && ', for cuboids only'}.
            </strong>{' '}
            {format.count(solution.stopes.length, 'stope')} on {format.count(solution.levels.length, 'level')}, reached
            by {solution.access}.{!isProven(solution) && ' This layout is valid, but a better one may exist.'}
            {model.value?.example && basis.length === 1 && ' The deposit is synthetic.'}
            {solution.scope && (
              <p id="scope" class="scope">
                {format.sentence(solution.scope)}
              </p>
            )}
          </Notice>
        )}
        {cost && (tab === 'summary' || !mined) && (
          <Notice>
            <strong id="choices-cost">{cost.verdict}</strong> {cost.detail}
          </Notice>
        )}
        {mined && tab === 'summary' && (guessed || solution.risk.assumed_uncertainty) && (
          <Notice tone="warning">
            These figures rest on <strong>{new Intl.ListFormat('en-GB').format(basis)}</strong>. {settings}
          </Notice>
        )}
        {mined && tab === 'summary' && solution.risk.realisations > 1 && <CompareOffer />}
      </div>
      {mined && tab === 'summary' && <Summary run={run} />}
      {mined && tab === 'risk' && <RiskView run={run} />}
      {mined && tab === 'inventory' && <Inventory run={run} />}
      {mined && tab === 'levels' && <Levels run={run} />}
      {mined && tab === 'stopes' && <Stopes run={run} />}
      {tab === 'summary' && solution.warnings.length > 0 && (
        <Disclosure title="Warnings" summary={String(solution.warnings.length)} reveal>
          <Notice tone="warning">
            <ul>
              {solution.warnings.map((text) => (
                <li key={text}>{format.sentence(text)}</li>
              ))}
            </ul>
          </Notice>
        </Disclosure>
      )}
    </>
  );
}
