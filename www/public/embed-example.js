// The embedding page's side of the messages in docs/embedding.md.

const frame = document.getElementsByTagName('iframe')[0];
const [form] = document.forms;
const price = document.getElementsByTagName('input')[0];
const button = document.getElementsByTagName('button')[0];
const output = document.getElementsByTagName('output')[0];
const frameOrigin = new URL(frame.src).origin;

form.addEventListener('submit', (event) => {
  event.preventDefault();
  const scenario = { economics: { price: price.valueAsNumber } };
  frame.contentWindow?.postMessage({ type: 'stopewise:set', scenario }, frameOrigin);
  frame.contentWindow?.postMessage({ type: 'stopewise:solve' }, frameOrigin);
  output.textContent = 'Solving…';
});

addEventListener('message', ({ source, data }) => {
  if (source !== frame.contentWindow) return;
  if (data.type === 'stopewise:ready') {
    button.disabled = false;
    output.textContent = 'Ready.';
  } else if (data.type === 'stopewise:result') {
    const { stopes, risk } = data.result;
    const millions = (risk.profit.p50 / 1e6).toFixed(1);
    output.textContent = `${stopes.length} stopes, with a median profit of $${millions} million.`;
  } else if (data.type === 'stopewise:error') {
    /** @type {{ message: string }[]} */
    const problems = data.problems;
    output.textContent = problems.map((problem) => problem.message).join('; ');
  } else if (data.type === 'stopewise:withheld') {
    output.textContent = 'The learner has kept their own result private.';
  }
});
