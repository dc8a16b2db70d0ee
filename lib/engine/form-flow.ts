import { InputError } from '../errors/input-error.js';
import { assertFunction, assertKnownOptions, assertOption } from '../errors/options.js';
import type { Messages } from '../errors/problem.js';
import type { Outcome, Reply, Responder, Submitted } from '../pipeline/contracts.js';
import { htmlReply, worded, type Template } from './responders.js';

/** What a form's template is given. Keys are input names, such as `address[city]`. */
export interface FormState {
  /** What was typed. Never secrets or files. It is the sender's text: escape it. */
  readonly values: Readonly<Record<string, string | undefined>>;
  /** The same, with every value of a name that was repeated, as by a multi-select. */
  readonly lists: Readonly<Record<string, readonly string[] | undefined>>;
  /** Each input's message. A list also has the message of its first faulty item. */
  readonly errors: Readonly<Record<string, string | undefined>>;
  /** A summary of what went wrong; undefined when the form is first shown. */
  readonly message: string | undefined;
}

export interface FormFlowOptions<Result> {
  readonly view: Template<FormState>;
  /** Where to go on success. */
  readonly redirect: string | ((result: Result) => string);
  /** Other wording for issues, by code. */
  readonly messages?: Messages;
}

/** GET shows the form, a failed POST shows it again, and success redirects with a 303. */
export function formFlow<Result>(options: FormFlowOptions<Result>): Responder<Result> {
  assertKnownOptions('formFlow()', options, ['view', 'redirect', 'messages']);
  const { view, redirect, messages } = options;
  assertFunction(view, 'The view of formFlow()');
  assertOption(['string', 'function'].includes(typeof redirect), 'formFlow() needs a redirect');
  const respond = async (outcome: Outcome<Result>): Promise<Reply> => {
    if (outcome.ok) {
      const target = typeof redirect === 'string' ? redirect : redirect(outcome.result);
      const location = target.toWellFormed().replace(/[^!-~]+/g, encodeURIComponent);
      return { status: 303, headers: { location }, body: '' };
    }
    const { status, detail, title } = worded(outcome, messages);
    const errors =
      outcome.error instanceof InputError ? outcome.error.fieldErrors({ messages }) : {};
    const state = formState(outcome.submitted(), errors, detail ?? title);
    return htmlReply(status, await view(state));
  };
  const show = async (): Promise<Reply> => htmlReply(200, await view(formState({}, {}, undefined)));
  return Object.assign(respond, { show, success: { status: 303 } });
}

function formState(
  sent: Submitted,
  errors: FormState['errors'],
  message: string | undefined,
): FormState {
  const lists = Object.entries(sent);
  return {
    values: dictionary(lists.map(([name, values]) => [name, values[0]])),
    lists: dictionary(lists),
    errors: dictionary(Object.entries(errors)),
    message,
  };
}

/** With no prototype, so that an input named "constructor" starts out blank too. */
function dictionary<Value>(entries: readonly (readonly [string, Value])[]): Record<string, Value> {
  const map = Object.fromEntries(entries);
  Object.setPrototypeOf(map, null);
  return map;
}
