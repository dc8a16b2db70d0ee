import { planOf } from '../../binding/plan.js';
import { InputError } from '../../errors/input-error.js';
import type { MessagesByLanguage } from '../../errors/issue.js';
import { pathOfPointer } from '../../errors/names.js';
import { assertFunction, assertKnownOptions, assertOption } from '../../errors/options.js';
import { messagesByInput } from '../../errors/problem.js';
import type { Outcome, Reply, Responder } from '../../pipeline/contracts.js';
import { about, behind, type Failure } from '../responders/outcome.js';
import {
  errorHeaders,
  failureOf,
  staticHeaders,
  optionValue,
  successReply,
  textFrom,
  problemFor,
  type Callback,
  type ReplyOptions,
  type Template,
} from '../responders/options.js';
import { htmlReply } from '../responders/view.js';
import { formFrom, type Form, type FormState } from './form-state.js';

export interface FormFlowOptions<
  Result,
  Input,
  Given,
  Whole = Result,
  Stored = unknown,
> extends Omit<ReplyOptions<Result, Whole>, 'status' | 'statuses'> {
  readonly view: Template<Form, undefined>;
  /** Where to go on success. */
  readonly redirect: string | Callback<Result, string, Whole>;
  /**
   * Gives the stored values that an edit form starts from, by field name, as they are before any
   * `map` or `lookup`. Its input has only the fields that do not come from the body, and it runs
   * inside the advices.
   */
  readonly initial?: (input: Input, context: Given) => Stored;
}

type Shown = Omit<Parameters<typeof formFrom>[0], 'plan' | 'language'>;

/** These hold for whatever the view draws, also after a failed POST. */
const ABOUT_THE_VIEW = /^content-(?:type|language)$/i;

/** GET shows the form, a failed POST shows it again, and success redirects with a 303. */
export function formFlow<
  Result,
  Input = unknown,
  Given = unknown,
  Whole = unknown,
  Stored = unknown,
>(
  options: FormFlowOptions<Result, Input, Given, Whole, Stored>,
): Responder<Result, Input, Given, string | Uint8Array, Whole, Awaited<Stored>> {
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
  const page = async (status: number, facts: Shown, outcome: Outcome): Promise<Reply> => {
    const { spec, language } = behind(outcome) ?? {};
    const form = formFrom({ ...facts, plan: spec && planOf(spec), language });
    const headers = outcome.ok ? staticHeaders(options) : errorHeaders(options, ABOUT_THE_VIEW);
    return htmlReply(status, await view(form, about(outcome)), headers);
  };

  const respond = async (outcome: Outcome<Result>): Promise<Reply> => {
    if (outcome.ok) {
      const target = await optionValue(redirect, outcome.result, outcome);
      const location = textFrom(target, 'The redirect of formFlow()')
        .toWellFormed()
        .replace(/[^!-~]+/g, encodeURIComponent);
      return successReply(options, outcome, { status: 303, headers: { location }, body: '' });
    }
    const { status, detail, title } = problemFor(outcome, options);
    const errors = errorsOf(outcome, messages);
    return page(status, { sent: outcome.submitted(), errors, message: detail ?? title }, outcome);
  };
  const show: Responder['show'] = (sent = {}, known) =>
    page(200, { sent }, { ...known, ok: true, result: undefined });
  const described = { success: { status: 303 }, failure: failureOf(options, 'text/html') };
  return Object.assign(respond, { show, ...described }, initial && { initial });
}

function errorsOf(
  { error, problem }: Failure,
  messages: MessagesByLanguage | undefined,
): FormState['errors'] {
  if (error instanceof InputError) return error.fieldErrors({ messages });
  const reported = (problem.errors ?? []).map(({ pointer, detail }) => ({
    path: pathOfPointer(pointer),
    message: detail,
  }));
  return messagesByInput(reported);
}
