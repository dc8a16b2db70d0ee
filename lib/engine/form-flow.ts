import { InputError } from '../errors/input-error.js';
import { pathOfPointer } from '../errors/names.js';
import { assertFunction, assertKnownOptions, assertOption } from '../errors/options.js';
import { messagesByInput, type Messages } from '../errors/problem.js';
import type { Outcome, Reply, Responder, Submitted } from '../pipeline/contracts.js';
import { about, type Failure } from './outcome.js';
import {
  always,
  resolved,
  successReply,
  worded,
  type Callback,
  type ReplyOptions,
  type Template,
} from './reply-options.js';
import { htmlReply } from './responders.js';

/** What a form's template is given. Keys are input names, such as `address[city]`. */
export interface FormState {
  /** What was typed. Never secrets or files. It is the sender's text: escape it. */
  readonly values: Readonly<Record<string, string | undefined>>;
  /** The same, with every value of a name that was repeated, as by a multi-select. */
  readonly lists: Readonly<Record<string, readonly string[] | undefined>>;
  /** Each input's message. A list also has the message of its first invalid item. */
  readonly errors: Readonly<Record<string, string | undefined>>;
  /** A summary of what went wrong; undefined when the form is first shown. */
  readonly message: string | undefined;
}

export interface FormFlowOptions<Result, Input, Given, Whole = Result> extends Omit<
  ReplyOptions<Result, Whole>,
  'status' | 'statuses'
> {
  readonly view: Template<FormState, undefined>;
  /** Where to go on success. */
  readonly redirect: string | Callback<Result, string, Whole>;
  /**
   * Gives the stored values that an edit form starts from, by field name. Its input has only the
   * fields that do not come from the body, and it runs inside the advices.
   */
  readonly initial?: (input: Input, context: Given) => unknown;
}

/** GET shows the form, a failed POST shows it again, and success redirects with a 303. */
export function formFlow<Result, Input = unknown, Given = unknown, Whole = unknown>(
  options: FormFlowOptions<Result, Input, Given, Whole>,
): Responder<Result, Input, Given, string | Uint8Array, Whole> {
  assertKnownOptions('formFlow()', options, [
    'view',
    'redirect',
    'messages',
    'headers',
    'cookies',
    'initial',
  ]);
  const { view, redirect, messages, initial } = options;
  assertFunction(view, 'The view of formFlow()');
  assertOption(['string', 'function'].includes(typeof redirect), 'formFlow() needs a redirect');
  const page = async (status: number, state: FormState, outcome: Outcome): Promise<Reply> =>
    htmlReply(status, await view(state, about(outcome)), always(options));

  const respond = async (outcome: Outcome<Result>): Promise<Reply> => {
    if (outcome.ok) {
      const location = String(resolved(redirect, outcome))
        .toWellFormed()
        .replace(/[^!-~]+/g, encodeURIComponent);
      return successReply(options, outcome, { status: 303, headers: { location }, body: '' });
    }
    const { status, detail, title } = worded(outcome, options);
    return page(
      status,
      formState(outcome.submitted(), errorsOf(outcome, messages), detail ?? title),
      outcome,
    );
  };
  const show: Responder['show'] = (values = {}, { http } = {}) =>
    page(200, formState(values, {}, undefined), {
      ok: true,
      result: undefined,
      ...(http && { http }),
    });
  const described = { success: { status: 303 }, failure: { mediaType: 'text/html' } };
  return Object.assign(respond, { show, ...described }, initial && { initial });
}

function errorsOf(
  { error, problem }: Failure,
  messages: Messages | undefined,
): FormState['errors'] {
  if (error instanceof InputError) return error.fieldErrors({ messages });
  const reported = (problem.errors ?? []).map(({ pointer, detail }) => ({
    path: pathOfPointer(pointer),
    message: detail,
  }));
  return messagesByInput(reported);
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
