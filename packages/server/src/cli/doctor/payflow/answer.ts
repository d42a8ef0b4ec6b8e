import type { Result } from '../../../core/gateway/payflow/client/index.js';
import type { Fault } from '../../../core/gateway/payflow/outcomes.js';
import { plain } from '../../terminal.js';

export function describeAnswer(answer: Result<object> | Fault): string {
  return plain(
    answer instanceof Error
      ? answer.message
      : `RESULT ${answer.result}, ${answer.message || answer.meaning}`,
  );
}
