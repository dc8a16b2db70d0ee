// By tag and not by `instanceof`: Jest's realm, and polyfills, have classes of their own.

interface Tagged {
  readonly Date: Date;
  readonly Error: Error;
  readonly FormData: FormData;
  readonly Generator: Generator;
  readonly Headers: Headers;
  readonly RegExp: RegExp;
  readonly Response: Response;
  readonly Uint8Array: Uint8Array;
  readonly URLSearchParams: URLSearchParams;
}

function testFor<Tag extends keyof Tagged>(tag: Tag): (value: unknown) => value is Tagged[Tag] {
  const spelled = `[object ${tag}]`;
  return (value): value is Tagged[Tag] =>
    typeof value === 'object' && Object.prototype.toString.call(value) === spelled;
}

export const isBytes = /* @__PURE__ */ testFor('Uint8Array');

export const isError = /* @__PURE__ */ testFor('Error');
export const isFormData = /* @__PURE__ */ testFor('FormData');
export const isGenerator = /* @__PURE__ */ testFor('Generator');
export const isHeaders = /* @__PURE__ */ testFor('Headers');
export const isRegExp = /* @__PURE__ */ testFor('RegExp');
export const isResponse = /* @__PURE__ */ testFor('Response');
export const isSearchParams = /* @__PURE__ */ testFor('URLSearchParams');

const hasDateTag = /* @__PURE__ */ testFor('Date');

/** Results have many, and most are of this realm. */
export function isDate(value: unknown): value is Date {
  return value instanceof Date || hasDateTag(value);
}

export function isBlob(value: unknown): value is Blob {
  return isFile(value) || Object.prototype.toString.call(value) === '[object Blob]';
}

export function isFile(value: unknown): value is File {
  if (typeof value !== 'object' || value === null) return false;
  const { [Symbol.toStringTag]: tag }: { readonly [Symbol.toStringTag]?: unknown } = value;
  // Bun tags a File as a Blob.
  return tag === 'File' || (tag === 'Blob' && value instanceof File);
}
