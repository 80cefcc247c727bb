/** The hill of value: the NPV over a grid of stope cut-offs and mining rates. */

import { signal } from '@preact/signals';
import { useEffect, useState } from 'preact/hooks';
import type { HillCell, Problem } from '../../core';
import { FormContext, ListSetting, NumberSetting } from '../../panels/form';
import { realisationsOf } from '../../panels/results/words';
import { yearlyRate } from '../../panels/schedule/words';
import { withValue } from '../../state/paths';
import { showScheduleSettings } from '../../state/schedule';
import { guest } from '../../state/view';
import { gradeUnit } from '../../state/workspace';
import { format, Section, Segmented } from '../../ui';
import { NOT_A_NUMBER, showNumber } from '../../ui/typedNumbers';
import { AssumedUncertainty, Launcher, Notes } from '../Frame';
import { type Finding, findingOf, refusal, runStudy } from '../state';
import { Cell } from './Cell';
import { asGuest, type FoundHill, isAtEdge } from './cells';
import { type Height, HillMap } from './HillMap';

type Found = Finding & { result: FoundHill };

const FIELDS = ['cutoffs', 'rates', 'exponent'] as const;
/** What the core takes if none is given. */
const USUAL_EXPONENT = 0.6;
const HEIGHTS = [
  ['npv', 'Mean NPV'],
  ['downside', 'Downside'],
] as const;

/** What the user has typed. It is fit to run only if it holds no text. */
const axes = signal<{ cutoffs?: number[]; rates?: number[]; exponent?: number }>({});

function unreadable(): Problem[] {
  const hasText = (typed: unknown) => [typed].flat().some((item) => typeof item === 'string');
  return FIELDS.filter((field) => hasText(axes.value[field])).map((field) => ({
    field,
    line: null,
    message: NOT_A_NUMBER,
  }));
}

function setAxis(path: string, value: unknown): void {
  axes.value = withValue(axes.value, path, value);
  if (refusal.value?.kind === 'hill') refusal.value = null;
}

function Findings({ found }: { found: Found }) {
  const hill = found.result;
  const { scaling, break_even_grade, setting } = hill;
  const [chosen, choose] = useState<Height>('npv');
  const [opened, setOpened] = useState<HillCell>();
  const open = (cell: HillCell) => {
    setOpened(cell);
    guest.value = asGuest(hill, cell, found);
  };
  useEffect(() => {
    open(hill.cells[hill.best ?? 0]);
    return () => (guest.value = null);
  }, [hill]);
  const shown = hill.cells.find((cell) => cell === opened);
  const hasRisk = hill.best_downside != null;
  const height = hasRisk ? chosen : 'npv';
  const tail = format.percent(hill.cells[0].scenario.risk?.tail ?? NaN);
  const { risk } = hill.designs[0];
  const top = hill.cells[(height === 'npv' ? hill.best : hill.best_downside) ?? -1];
  return (
    <>
      <Section
        title={height === 'npv' ? 'NPV before tax' : `NPV in the worst ${tail} of outcomes`}
        help={`${risk.realisations > 1 ? `On ${realisationsOf(risk)}. ` : ''}Choose a cell to open its design and its schedule.`}
        aside={hasRisk && <Segmented label="Height" value={height} choices={HEIGHTS} onChange={choose} />}
      >
        <AssumedUncertainty risk={risk} />
        <HillMap hill={hill} height={height} shown={shown} onOpen={open} />
        <ul class="sentences">
          <li>
            ★ is the highest{height === 'npv' && ', and ☆ may be as good'}.
            {top && isAtEdge(hill, top) && <strong> The top may lie beyond the grid.</strong>}
            {break_even_grade != null && ` Break-even is ${format.grade(break_even_grade, setting.unit)}.`}
          </li>
          <li id="scaling">
            At {yearlyRate(scaling.mining_rate)} the capital is {format.money(scaling.initial_capital)} and the fixed
            cost {format.money(scaling.fixed_cost)} a year. Both grow with the rate to the power of{' '}
            <strong>{format.plain(scaling.exponent)}</strong>.
          </li>
        </ul>
      </Section>
      {shown && <Cell hill={hill} cell={shown} basis={found} />}
      <Notes reply={found} risk={risk} mark="☆" />
    </>
  );
}

export function Hill() {
  const [found, typed] = [findingOf('hill') as Found | undefined, unreadable()];
  const problems = [...typed, ...(refusal.value?.kind === 'hill' ? refusal.value.problems : [])];
  return (
    <>
      <Launcher
        kind="hill"
        title="Hill of value"
        help="The mine is designed at each stope cut-off, and scheduled at each mining rate."
        action="Map the hill"
        run={typed.length > 0 ? null : () => runStudy({ kind: 'hill', ...axes.value })}
        fields={FIELDS}
      >
        <FormContext.Provider value={{ values: axes.value, problems, assumed: [], set: setAxis }}>
          <div class="fields hill-fields">
            <ListSetting path="cutoffs" label="Stope cut-offs" unit={gradeUnit.value} placeholder="auto, or a list" />
            <ListSetting path="rates" label="Mining rates" unit="t/year" placeholder="auto, or a list" />
            <NumberSetting path="exponent" label="Exponent" placeholder={showNumber(USUAL_EXPONENT)} />
          </div>
        </FormContext.Provider>
        <p class="field-help">
          The capital and the fixed cost come from the{' '}
          <button type="button" class="link" onClick={showScheduleSettings}>
            schedule's settings
          </button>
          , and grow with the rate by the exponent.
        </p>
      </Launcher>
      {found && <Findings found={found} />}
    </>
  );
}
