// What axe-core finds serious in the page as it stands, and whatever is wider than its place.
import assert from 'node:assert/strict';

/** The page must have evaluated `axe.source`. */
export async function audit(page, where) {
  const findings = await page.evaluate(async () => {
    const { violations } = await window.axe.run({ resultTypes: ['violations'], preload: false });
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    const spilling = ['html', '.panel-body'].filter(
      (name) => document.querySelector(name)?.scrollWidth > document.querySelector(name)?.clientWidth,
    );
    return [
      ...serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
      ...spilling.map((name) => `${name} is too wide`),
    ];
  });
  assert.deepEqual(findings, [], where);
}
