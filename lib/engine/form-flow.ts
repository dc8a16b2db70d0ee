import { InputError } from '../errors/input-error.js';
import { pathOfPointer } from '../errors/names.js';
import { assertFunction, assertKnownOptions, assertOption } from '../errors/options.js';
import { messagesByInput, type Messages } from '../errors/problem.js';
import type { Outcome, Reply, Responder, Submitted } from '../pipeline/contracts.js';
import { htmlReply, withHeaders } from './replies.js';
import {
  always,
  resolved,
  worded,
  type Failure,
  type ReplyOptions,
  type Template,
} from './responders.js';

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

export interface FormFlowOptions<Result, Input, Given> extends Omit<
  ReplyOptions<Result>,
  'status'
> {
  readonly view: Template<FormState>;
  /** Where to go on success. */
  readonly redirect: string | ((result: Result) => string);
  /**
   * Gives the stored values that an edit form starts from, by field name. Its input has only the
   * fields that do not come from the body, and it runs inside the advices.
   */
  readonly initial?: (input: Input, context: Given) => unknown;
}

/** GET shows the form, a failed POST shows it again, and success redirects with a 303. */
export function formFlow<Result, Input = unknown, Given = unknown>(
  options: FormFlowOptions<Result, Input, Given>,
): Responder<Result, Input, Given> {
  assertKnownOptions('formFlow()', options, ['view', 'redirect', 'messages', 'headers', 'initial']);
  const { view, redirect, messages, initial } = options;
  assertFunction(view, 'The view of formFlow()');
  assertOption(['string', 'function'].includes(typeof redirect), 'formFlow() needs a redirect');
  const page = async (status: number, state: FormState): Promise<Reply> =>
    htmlReply(status, await view(state), always(options));

  const respond = async (outcome: Outcome<Result>): Promise<Reply> => {
    if (outcome.ok) {
      const target = typeof redirect === 'string' ? redirect : redirect(outcome.result);
      const location = target.toWellFormed().replace(/[^!-~]+/g, encodeURIComponent);
      return {
        status: 303,
        headers: withHeaders({ location }, resolved(options.headers, outcome.result)),
        body: '',
      };
    }
    const { status, detail, title } = worded(outcome, messages);
    return page(
      status,
      formState(outcome.submitted(), errorsOf(outcome, messages), detail ?? title),
    );
  };
  const show = (values: Submitted = {}): Promise<Reply> =>
    page(200, formState(values, {}, undefined));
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
