import type { ErrorKind, Problem } from './generated/types.ts';

/** Why a request gave no result. */
export class CoreError extends Error {
  override readonly name = 'StopewiseError';
  /** `input` is the user's file or settings, `stopped` is Stop, and `internal` is a fault or a crash. */
  readonly kind: ErrorKind;
  /** Every problem that was found, each with its field or line where it has one. */
  readonly problems: Problem[];

  constructor(kind: ErrorKind, cause: Problem[] | string) {
    const problems = typeof cause === 'string' ? [{ field: null, line: null, message: cause }] : cause;
    super(problems.map(inWords).join('\n'));
    this.kind = kind;
    this.problems = problems;
  }
}

function inWords({ line, field, message }: Problem): string {
  return (line === null ? '' : `line ${line}: `) + (field === null ? '' : `${field}: `) + message;
}
