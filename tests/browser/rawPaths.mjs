// People see labels. Every page that a test opens is watched for a setting's name as JSON has it.
import { readFileSync } from 'node:fs';

const FIELDS = Object.keys(
  JSON.parse(readFileSync(new URL('../../www/src/core/generated/labels.json', import.meta.url))),
);

/** A field that is one plain word, such as `density`, is also English. */
const PATTERN = FIELDS.filter((field) => /[._[]/.test(field))
  .map((field) => field.replaceAll('.', '\\.').replaceAll('[]', '(\\[[\\d*]*]|\\.\\d+)'))
  .map((field) => `(?<![\\w-])${field}(?!\\w)`)
  .join('|');

export const RAW_PATH = 'A raw path is on show:';

/** Logs each one on the page's console, in any frame. */
export function watchForRawPaths(page) {
  const watch = ([pattern, lead]) => {
    const path = new RegExp(pattern);
    const look = (text) => path.test(text ?? '') && console.warn(lead, text);
    const within = (node) => {
      if (!node.parentElement?.closest('#app')) return;
      if (node.nodeType === Node.TEXT_NODE) return void look(node.data);
      for (const name of ['title', 'aria-label', 'placeholder']) look(node.getAttribute?.(name));
      node.childNodes.forEach(within);
    };
    new MutationObserver((changes) =>
      changes.forEach(({ type, target, addedNodes }) => (type === 'childList' ? addedNodes : [target]).forEach(within)),
    ).observe(document, { subtree: true, childList: true, characterData: true });
  };
  return page.addInitScript(watch, [PATTERN, RAW_PATH]);
}
