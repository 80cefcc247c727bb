// Holds a search still until Stop comes, so that no test depends on how long a search takes.

/**
 * At the first gap of the page's next request of `method`, ten seconds pass on the worker's clock. The search then lets
 * the worker hear its messages, which takes until Stop is among them.
 */
export function holdUntilStop(page, method) {
  return page.workers()[0].evaluate((method) => {
    const [now, tell, breathe] = [
      performance.now.bind(performance),
      self.postMessage.bind(self),
      MessagePort.prototype.postMessage,
    ];
    let id, release, gate;
    const hear = ({ data }) => {
      if (data.method === method) id ??= data.id;
      if (data.type === 'stop' && data.id === id) release?.();
    };
    self.addEventListener('message', hear);
    performance.now = () => now() + (gate ? 10_000 : 0);
    self.postMessage = (message, options) => {
      if (message.id === id && message.progress?.gap != null) gate ??= new Promise((resolve) => (release = resolve));
      tell(message, options);
    };
    MessagePort.prototype.postMessage = function (...values) {
      void Promise.resolve(gate).then(() => breathe.apply(this, values));
    };
  }, method);
}
