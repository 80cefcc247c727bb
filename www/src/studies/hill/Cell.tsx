/** The cell of the hill that is open: its design, and its schedule's figures and charts. */

import { Download } from 'lucide-preact';
import type { HillCell } from '../../core';
import { CashFlow } from '../../panels/schedule/CashFlow';
import { KeyFigures } from '../../panels/schedule/Figures';
import { Gantt } from '../../panels/schedule/Gantt';
import { Production } from '../../panels/schedule/Production';
import { client } from '../../state/client';
import { download } from '../../state/downloads';
import { endStep, tellOfChange } from '../../state/history';
import { adopt } from '../../state/schedule';
import { canSolve } from '../../state/solve';
import { type Basis, step, withCurrentReport } from '../../state/workspace';
import { Facts, format, Notice, Section } from '../../ui';
import { asResult, cellLabel, type FoundHill } from './cells';

export function Cell({ hill, cell, basis }: { hill: FoundHill; cell: HillCell; basis: Basis }) {
  const { schedule, scenario, explanation } = cell;
  const [design, label] = [hill.designs[cell.design], cellLabel(hill, cell)];
  if (!schedule)
    return (
      <Section title={label}>
        <Notice tone="warning">{format.sentence(explanation ?? 'It has no schedule')}</Notice>
      </Section>
    );
  const use = () => {
    endStep();
    adopt(asResult(hill, cell, basis));
    step.value = 'schedule';
    tellOfChange({ tone: 'good', text: `The settings and the result are now those of ${label}.` });
  };
  const save = () => download(() => client.download('workbook', withCurrentReport(scenario), design, { schedule }));
  const actions = (
    <div class="row">
      <button type="button" class="button small" aria-label="Download Workbook" onClick={() => void save()}>
        <Download size={14} />
        Workbook
      </button>
      <button type="button" class="button small" disabled={!canSolve.value} onClick={use}>
        Make it the result
      </button>
    </div>
  );
  return (
    <>
      <Section title={label} aside={actions}>
        <KeyFigures schedule={schedule} />
        <Facts
          facts={[
            [
              'Design',
              `${format.count(design.stopes.length, 'stope')} on ${format.count(design.levels.length, 'level')}`,
            ],
            ['Initial capital', format.money(schedule.settings.initial_capital)],
            ['Fixed cost', `${format.money(schedule.settings.fixed_cost)} a year`],
            ['Gap', `design ${format.gap(design.gap)}, schedule ${format.gap(schedule.gap)}`],
          ]}
        />
      </Section>
      <Production schedule={schedule} />
      <CashFlow schedule={schedule} />
      <Gantt schedule={schedule} design={design} />
    </>
  );
}
