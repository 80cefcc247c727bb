import { X } from 'lucide-preact';
import { useEffect, useRef } from 'preact/hooks';
import { ProblemList } from '../panels/form';
import { consent } from '../state/embed';
import { busy, busyShare, dismiss, messages } from '../state/messages';
import { format, Notice } from '../ui';

export function Messages() {
  return (
    <div class="messages" role="status">
      {messages.value.map((message) => {
        const { tone, text, problems, action } = message;
        const act = () => {
          dismiss(message);
          action?.run();
        };
        const buttons = (
          <>
            {action && (
              <button type="button" class="button small" onClick={act}>
                {action.label}
              </button>
            )}
            <button type="button" class="button icon" aria-label="Dismiss" onClick={() => dismiss(message)}>
              <X size={15} />
            </button>
          </>
        );
        return (
          <Notice key={text} tone={tone} action={buttons}>
            <p>{text}</p>
            {problems?.length ? <ProblemList problems={problems} /> : null}
          </Notice>
        );
      })}
      {busy.value && (
        <div class="busy row">
          <span class="spinner" />
          {busy.value.label}
          {busyShare.value !== null && (
            <span class="muted" aria-hidden="true">
              {format.percent(busyShare.value)}
            </span>
          )}
          {busy.value.cancel && (
            <button type="button" class="button small" onClick={busy.value.cancel}>
              Cancel
            </button>
          )}
        </div>
      )}
    </div>
  );
}

/** Asks a learner before a result from their own model goes to the page that embeds this one. */
export function ConsentDialog() {
  const dialog = useRef<HTMLDialogElement>(null);
  const question = consent.value;
  useEffect(() => dialog.current?.showModal(), [question]);
  if (!question) return null;
  return (
    <dialog ref={dialog} aria-labelledby="consent-title" onCancel={() => question.answer(false)}>
      <div class="stack">
        <h2 id="consent-title">Share this result with {question.host || 'the page around this one'}?</h2>
        <p>
          It comes from a model that you opened. The page would receive the stopes' coordinates, tonnes, grades and
          values, and the risk figures. It never receives the block model.
        </p>
        <div class="row">
          <span class="spacer" />
          <button type="button" class="button primary" onClick={() => question.answer(false)}>
            Keep it private
          </button>
          <button type="button" class="button" onClick={() => question.answer(true)}>
            Share this result
          </button>
        </div>
      </div>
    </dialog>
  );
}
