// The core as the page sees it: `new Client(browserRuntime)`, and the types generated from the Rust ones.
export { browserRuntime } from './browser.ts';
export { Client } from './client.ts';
export type { BlockValues, CutCells, Method, Params, ProgressOf, Result } from './client.ts';
export type { Task } from './connection.ts';
export type { Draft, DraftScenario } from './draft.ts';
export { CoreError } from './error.ts';
/** Each setting's label, by its field with `[]` for a place in a list. */
export { default as settingLabels } from './generated/labels.json';
export { default as scenarioSchema } from './generated/scenario.schema.json';
export type * from './generated/types.ts';
