/** Where a value came from, or was expected. */
export type Source =
  'body' | 'query' | 'path' | 'header' | 'cookie' | 'env' | 'context' | 'ip' | 'user' | 'arguments';

export type FieldIssueKind = 'missing' | 'invalid' | 'unexpected';
export type RequestIssueKind = 'parse' | 'format' | 'unverified' | 'limit' | 'unsupported';

export type Path = readonly (string | number)[];
export type Literal = string | number | boolean | null;
export type Params = Readonly<Record<string, Literal | readonly Literal[]>>;

/** What is wrong, apart from where. */
export interface IssueDetail {
  /** A stable name for the issue, such as `too_short`. */
  readonly code: string;
  /** For a field, it reads on from the field's name: "must be at least 13". */
  readonly message: string;
  /** The figures in the message, such as `{ min: 13 }`. Never the submitted value. */
  readonly params: Params;
}

/** One thing that is wrong with a request. */
export interface Issue extends IssueDetail {
  /** `missing`, `invalid` or `unexpected`; or the error's code when the request as a whole was refused. */
  readonly kind: FieldIssueKind | RequestIssueKind;
  /** The names and positions that lead to the value, as the sender spelled them. */
  readonly path: Path;
  /** Where the value was sent, or should have been: the body, the query and so on. */
  readonly source: Source;
}

const NO_PARAMS: Params = Object.freeze({});

/** Marks what a container reports about itself at one of its keys, such as a repeated item. */
export function atKey(detail: IssueDetail): IssueDetail & { readonly isAtKey: true } {
  return { ...detail, isAtKey: true };
}

export function detailOf(code: string, message: string, params: Params = NO_PARAMS): IssueDetail {
  return { code, message, params };
}
