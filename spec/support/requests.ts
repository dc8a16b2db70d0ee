import { expect } from 'chai';
import { InputError, RawInput, unseal } from 'safe-input';

export const JSON_TYPE = 'application/json';
export const FORM = 'application/x-www-form-urlencoded';
export const XML = 'application/xml';
export const MULTIPART = 'multipart/form-data; boundary=B';

export const latin1 = (text) => Buffer.from(text, 'latin1');
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** A multipart body from pairs of Content-Disposition parameters and content. */
export function parts(...list) {
  const written = list.map(
    ([head, content]) => `--B\r\nContent-Disposition: form-data; ${head}\r\n\r\n${content}\r\n`,
  );
  return `${written.join('')}--B--\r\n`;
}

export function parse(contentType, body, { limits, parser } = {}) {
  return new RawInput(Buffer.from(body), { contentType, limits }).parse(parser);
}

export const tree = (contentType, body, options) => parse(contentType, body, options).unvalidated;
export const read = (contentType, body, spec) => unseal(parse(contentType, body).validate(spec));
export const fromJson = (data, spec) => parse(JSON_TYPE, JSON.stringify(data)).validate(spec);

/** The InputError that `action` must throw. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  return expect.fail('the input was accepted');
}

/** What `promise` must reject with. */
export function rejection(promise) {
  return promise.then(
    () => expect.fail('the promise was fulfilled'),
    (error) => error,
  );
}

/** Each issue as "path code". */
export const brief = (error) =>
  error.issues.map(({ path, code }) => `${path.join('.')} ${code}`.trim());

export const faults = (contentType, body, spec) =>
  brief(refusal(() => parse(contentType, body).validate(spec)));

/** An error about the whole request, as "error-code issue-code". */
export function parseFault(contentType, body, options) {
  const error = refusal(() => parse(contentType, body, options));
  return `${error.code} ${error.issues[0].code}`;
}
