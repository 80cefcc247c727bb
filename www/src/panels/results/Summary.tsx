import type { Solved } from '../../state/workspace';
import { Capacities } from './Capacities';
import { Development } from './Development';
import { LeadFigures } from './LeadFigures';
import { Proof } from './Proof';

export function Summary({ run }: { run: Solved }) {
  return (
    <>
      <LeadFigures run={run} />
      <Development solution={run.solution} />
      <Capacities solution={run.solution} />
      <Proof run={run} />
    </>
  );
}
