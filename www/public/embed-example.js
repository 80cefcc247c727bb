// The embedding page's side of the messages in docs/embedding.md.

const frame = document.querySelector('iframe');
const form = document.querySelector('form');
const output = document.querySelector('output');
const frameOrigin = new URL(frame.src).origin;

form.addEventListener('submit', (event) => {
  event.preventDefault();
  const scenario = { economics: { price: form.elements.price.valueAsNumber } };
  frame.contentWindow.postMessage({ type: 'stopewise:set', scenario }, frameOrigin);
  frame.contentWindow.postMessage({ type: 'stopewise:solve' }, frameOrigin);
  output.textContent = 'Solving…';
});

addEventListener('message', ({ source, data }) => {
  if (source !== frame.contentWindow) return;
  if (data.type === 'stopewise:ready') {
    form.querySelector('button').disabled = false;
    output.textContent = 'Ready.';
  } else if (data.type === 'stopewise:result') {
    const { stopes, risk } = data.result;
    output.textContent = `${stopes.length} stopes, with a median profit of $${(risk.profit.p50 / 1e6).toFixed(1)} million.`;
  } else if (data.type === 'stopewise:error') {
    output.textContent = data.problems.map((problem) => problem.message).join('; ');
  } else if (data.type === 'stopewise:withheld') {
    output.textContent = 'The learner has kept their own result private.';
  }
});
