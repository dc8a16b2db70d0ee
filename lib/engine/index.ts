export type {
  Advice,
  Call,
  Command,
  Context,
  ErrorMapper,
  Http,
  Outcome,
  Reply,
  Responder,
  StreamingResponder,
} from '../pipeline/contracts.js';
export { authorize } from './advices/authorize.js';
export { defineApp, type App, type Group, type SignedIn } from './define-app.js';
export { commandLog } from './advices/command-log.js';
export { logging, type LogEntry } from './advices/logging.js';
export { transaction } from './advices/transaction.js';
export type { Caller } from './request/caller.js';
export { Engine, type Actor } from './engine.js';
export { AccessError, CommandError, mapError } from './request/errors.js';
export { formFlow } from './forms/form-flow.js';
export type { Form, FormState } from './forms/form-state.js';
export { asIs } from './responders/as-is.js';
export { events } from './responders/events.js';
export { json } from './responders/json.js';
export { view } from './responders/view.js';
