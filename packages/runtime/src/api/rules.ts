/** The vocabulary in which every package checks its arguments and options. */
export {
  address,
  checkCode,
  mailboxLimit,
  name,
  owner,
  pid,
  refuseForeignDefinition,
} from "../definition/arguments.ts";
export {
  abortSignal,
  boolean,
  callback,
  checkArgument,
  checkOptions,
  duration,
  either,
  integer,
  interval,
  invalid,
  isRecord,
  limit,
  oneOf,
  type Rule,
  type Rules,
  required,
  rule,
  shape,
  text,
} from "../errors/options.ts";
export { grace, restart } from "../loader/define.ts";
export { placement } from "../placement/threads.ts";
export { warnOfMisplacedOptions } from "../process/misplaced-options.ts";
export { spanOption } from "../report/tracing.ts";
export { WAIT_OPTIONS } from "../server/call.ts";
export { TASK_OPTIONS } from "../task/start-task.ts";
export { backoff } from "../timers/backoff.ts";
