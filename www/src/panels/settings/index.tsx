import {
  assumed,
  assumptionNotes,
  gradeUnit,
  isOfSchedule,
  model,
  options,
  review,
  scenario,
  setSetting,
} from '../../state/workspace';
import { optionProblems } from '../../state/solve';
import { shownProblems, waitingProblems } from '../../state/unfinished';
import { withValue } from '../../state/paths';
import { Disclosure, format, Notice } from '../../ui';
import { FormContext, NumberSetting, ProblemList } from '../form';
import { Accesses } from './Accesses';
import { Choices } from './Choices';
import { Cutoffs } from './Cutoffs';
import { ByProducts, Capacities, Dilution, Economics, OtherCosts } from './Economics';
import { Report } from './Report';
import { RiskAppetite, Uncertainty } from './Risk';
import { Site } from './Site';
import { WasteClasses } from './WasteClasses';
import { Zones } from './Zones';

function Search() {
  const { gap, time_limit } = options.value;
  const problems = optionProblems.value;
  const set = (path: string, value: unknown) => (options.value = withValue(options.value, path, value ?? null));
  const summary = `Within ${format.plain(100 * gap)}%${time_limit ? `, or ${format.plain(time_limit)} s` : ''}`;
  return (
    <FormContext.Provider value={{ values: options.value, problems, assumed: [], set }}>
      <Disclosure
        title="When to stop searching"
        summary={problems.length > 0 ? '' : summary}
        reveal={problems.length > 0}
      >
        <div class="fields">
          <NumberSetting path="gap" label="Gap" percent help="Stop once no layout can be better by more than this." />
          <NumberSetting
            path="time_limit"
            label="Time limit"
            unit="s"
            placeholder="None"
            help="Then keep the best layout so far."
          />
        </div>
      </Disclosure>
    </FormContext.Provider>
  );
}

export function SettingsPanel() {
  const [problems, { warnings }] = [shownProblems.value, review.value];
  return (
    <FormContext.Provider value={{ values: scenario.value, problems, assumed: assumed.value, set: setSetting }}>
      <div class="lead">
        {!assumed.value.every(isOfSchedule) && (
          <Notice tone="warning">
            <p>
              Values marked <strong>assumed</strong> were fitted to your model so that it solves at once. Put in your
              own before you rely on a result, or{' '}
              <button type="button" class="link" onClick={() => (assumed.value = assumed.value.filter(isOfSchedule))}>
                confirm them all
              </button>
              .
            </p>
            {(assumed.value.includes('economics.price') || scenario.value?.economics?.price == null) &&
              assumptionNotes.value.map((note) => <p key={note}>{note}</p>)}
          </Notice>
        )}
      </div>
      <Economics />
      <Cutoffs />
      <Zones />
      <Accesses />
      <Site />
      <Choices />
      <Capacities />
      <Dilution />
      <OtherCosts />
      <ByProducts />
      <WasteClasses />
      <RiskAppetite />
      <Uncertainty />
      <Report />
      <Search />
      {warnings.length > 0 && (
        <div class="section">
          <Notice>
            <ul>
              {warnings.map((text) => (
                <li key={text}>{format.sentence(text)}</li>
              ))}
            </ul>
          </Notice>
        </div>
      )}
    </FormContext.Provider>
  );
}

/** Stays in sight under the forms, so that the break-even grade can be watched while typing. */
export function SettingsFooter() {
  const [problems, { breakEven }] = [shownProblems.value, review.value];
  if (problems.length > 0)
    return (
      <div class="footer-problems">
        <Notice tone="error">
          <ProblemList problems={problems} onRemove={(field) => setSetting(field, undefined)} />
        </Notice>
      </div>
    );
  const waiting = waitingProblems.value.at(0);
  if (waiting)
    return (
      <p id="to-fill-in" class="muted">
        Still to fill in: {waiting.label}
      </p>
    );
  const grade = (value: number) => format.grade(value, gradeUnit.value);
  return (
    <p id="break-even" aria-live="polite">
      {breakEven === null ? (
        `No ${format.gradeName(gradeUnit.value)} breaks even at this price.`
      ) : (
        <>
          Break-even {format.gradeName(gradeUnit.value)} <strong>{grade(breakEven)}</strong>
        </>
      )}
      <span class="muted"> · model mean {grade(model.value?.inspection.mean_grade ?? NaN)}</span>
    </p>
  );
}
