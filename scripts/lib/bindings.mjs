// Writes the TypeScript types, the scenario's JSON schema and the settings' labels, as the built wasm describes them.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** @param {string} folder */
export async function writeTypes(folder) {
  // A build may run twice in one process, and a module is cached by its URL.
  const core = await import(`${pathToFileURL(join(folder, 'stopewise.js'))}?${Date.now()}`);
  core.initSync({ module: readFileSync(join(folder, 'stopewise_bg.wasm')) });
  const { scenario, requests, labels } = JSON.parse(core.schemas());
  const { compile } = await import('json-schema-to-typescript');
  const types = await compile(JSON.parse(JSON.stringify(requests), simplify), 'Requests', {
    additionalProperties: false,
    bannerComment: '// Generated from the Rust types by `npm run build:wasm`.',
    unreachableDefinitions: true,
  });
  writeFileSync(join(folder, 'types.ts'), types.replace(/^ \* (This interface was referenced|via the `definition`).*\n/gm, ''));
  writeFileSync(join(folder, 'labels.json'), JSON.stringify(labels, null, 2));
  writeFileSync(join(folder, 'scenario.schema.json'), JSON.stringify(scenario, null, 2));
}

/**
 * Keeps a list that must not be empty from becoming a tuple, and a default from becoming part of a type.
 * @param {string} _
 * @param {Record<string, unknown> | null} schema
 */
function simplify(_, schema) {
  if (schema?.type === 'array' && schema.minItems !== schema.maxItems) {
    delete schema.minItems;
    delete schema.maxItems;
  }
  if (schema?.allOf) delete schema.default;
  return schema;
}
