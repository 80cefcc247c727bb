// A browser optimises wasm only after it has run for a while, so a first solve takes several times as long as a second.
// While a visitor reads the welcome page, the core therefore solves a small example, and the result is thrown away.
import { client } from './client';

const EXAMPLE = 'lode-small';
/** Many short solves run each loop as long as a real model would, and never keep a visitor's file waiting. */
const [ROUNDS, SOLVES_IN_ROUND] = [3, 10];
/** Milliseconds without a request before the first solve, and for the compiler to catch up after each round. */
const [IDLE, REST] = [500, 250];
/** Memory is slow at its first use too. This much holds a model of three million grades. */
const CLAIMED_BYTES = 32 << 20;

const wait = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Ends as soon as the core is asked for anything else. */
export async function rehearse(): Promise<void> {
  let asked = client.requests;
  await wait(IDLE);
  if (client.requests !== asked++) return;
  const { file, scenario } = await client.example(EXAMPLE);
  for (let solve = 1; solve <= ROUNDS * SOLVES_IN_ROUND && client.requests === asked++; solve++) {
    await client.solveAside(file, scenario, { gap: 0.0001 });
    if (solve === SOLVES_IN_ROUND && client.requests === asked) client.claimMemory(CLAIMED_BYTES);
    if (solve % SOLVES_IN_ROUND === 0) await wait(REST);
  }
}
