import { inputsAt } from '../../binding/form-inputs.js';
import { planOf } from '../../binding/plan.js';
import { InputError, translated } from '../../errors/input-error.js';
import type { Issue } from '../../errors/issue.js';
import { pathOfPointer } from '../../errors/names.js';
import { assertFunction, assertKnownOptions, assertOption } from '../../errors/options.js';
import { messagesByInput, type Problem } from '../../errors/problem.js';
import { localeInfoIn, summary } from '../../errors/wording.js';
import { pathInForm } from '../request/markers.js';
import type { Outcome, Reply, Responder } from '../../pipeline/contracts.js';
import { about, behind, type Failure } from '../responders/outcome.js';
import {
  errorHeaders,
  failureOf,
  staticHeaders,
  optionValue,
  successReply,
  textFrom,
  type Callback,
  type ReplyOptions,
  type Template,
} from '../responders/options.js';
import { errorPageReply, htmlReply } from '../responders/view.js';
import { inFormWords } from './form-issues.js';
import { drawForm, type Facts, type Form } from './form-state.js';

export interface FormFlowOptions<
  Result,
  Input,
  Given,
  Whole = Result,
  Stored = unknown,
  Data = unknown,
> extends Omit<ReplyOptions<Result, Whole>, 'status' | 'statuses'> {
  readonly view: Template<Form<Awaited<Data>>, undefined>;
  /** Where to go on success. */
  readonly redirect: string | Callback<Result, string, Whole>;
  /**
   * Gives the stored values that an edit form starts from, by field name, as they are before any
   * `map` or `lookup`. Its input has only the fields that do not come from the body, and it runs
   * inside the advices.
   */
  readonly initial?: (input: Input, context: Given) => Stored;
  /**
   * Gives the view's `form.data`, such as the choices of a select. It takes what `initial` takes, and
   * runs inside the advices, for the GET and again after a failed POST.
   */
  readonly load?: (input: Input, context: Given) => Data;
  /** A page for when the form cannot be shown. Without it, that is a problem document. */
  readonly error?: Template<Problem, undefined>;
}

type Shown = Pick<Facts, 'values' | 'errors' | 'message'>;

/** These hold for whatever the view draws, also after a failed POST. */
const ABOUT_THE_VIEW = /^content-(?:type|language)$/i;

/** GET shows the form, a failed POST shows it again, and success redirects with a 303. */
export function formFlow<
  Result,
  Input = unknown,
  Given = unknown,
  Whole = unknown,
  Stored = unknown,
  Data = undefined,
>(
  options: FormFlowOptions<Result, Input, Given, Whole, Stored, Data>,
): Responder<Result, Input, Given, string | Uint8Array, Whole, Awaited<Stored>> {
  assertKnownOptions('formFlow()', options, [
    'view',
    'redirect',
    'messages',
    'headers',
    'cookies',
    'initial',
    'load',
    'error',
  ]);
  const { view, redirect, initial, load, error } = options;
  assertFunction(view, 'The view of formFlow()');
  assertOption(['string', 'function'].includes(typeof redirect), 'formFlow() needs a redirect');
  for (const [name, callback] of Object.entries({ initial, load, error })) {
    if (callback !== undefined) assertFunction(callback, `"${name}" of formFlow()`);
  }
  const page = async (status: number, facts: Shown, outcome: Outcome): Promise<Reply> => {
    const known = behind(outcome);
    const plan = known && planOf(known.answer.spec);
    const language = known?.answer.language() ?? localeInfoIn(options.messages)?.language;
    const markup = await drawForm(
      { ...known?.page(), ...facts, plan, language },
      // Sound: the page's data is what `load` gave.
      (form) => view(form as Form<Awaited<Data>>, about(outcome)),
    );
    const headers = outcome.ok ? staticHeaders(options) : errorHeaders(options, ABOUT_THE_VIEW);
    return htmlReply(status, markup, headers);
  };

  const respond = async (outcome: Outcome<Result>): Promise<Reply> => {
    if (outcome.ok) {
      const target = await optionValue(redirect, outcome.result, outcome);
      const location = textFrom(target, 'The redirect of formFlow()')
        .toWellFormed()
        .replace(/[^!-~]+/g, encodeURIComponent);
      return successReply(options, outcome, { status: 303, headers: { location }, body: '' });
    }
    const faults = faultsOf(outcome, options);
    return page(outcome.problem.status, { values: outcome.submitted(), ...faults }, outcome);
  };
  const show: Responder['show'] = (values = {}, known) =>
    page(200, { values }, { ...known, ok: true, result: undefined });
  const described = { success: { status: 303 }, failure: failureOf(options, 'text/html') };
  const showError: Responder['showError'] =
    error && ((outcome) => errorPageReply(error, outcome, options, ABOUT_THE_VIEW));
  return Object.assign(
    respond,
    { show, ...described },
    { ...(initial && { initial }), ...(load && { load }), ...(showError && { showError }) },
  );
}

function faultsOf(
  outcome: Failure,
  { messages }: Pick<ReplyOptions<never>, 'messages'>,
): Pick<Facts, 'errors' | 'message'> {
  const { error, problem } = outcome;
  if (!(error instanceof InputError)) {
    const reported = (problem.errors ?? []).map(({ pointer, detail }) => ({
      path: pathOfPointer(pointer),
      message: detail,
    }));
    return { errors: messagesByInput(reported), message: problem.detail ?? problem.title };
  }
  const known = behind(outcome);
  const markers = known?.page().markers;
  const hasInput = ({ source, path }: Issue): boolean =>
    !known ||
    (source === 'body' &&
      path.length > 0 &&
      inputsAt(planOf(known.answer.spec), path.map(String)).length > 0);
  const worded = translated(error.issues.map(inFormWords), messages);
  const placed = worded.map(({ path, message }) => ({ path: pathInForm(path, markers), message }));
  // The summary names only the first few issues, and these can be shown nowhere else.
  const straysFirst = [...worded.filter((issue) => !hasInput(issue)), ...worded.filter(hasInput)];
  return { errors: messagesByInput(placed), message: summary(straysFirst, error.truncated) };
}
