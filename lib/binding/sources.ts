import type { Values } from '../description/description.js';
import type { Tree } from '../parsers/tree.js';
import type { Match } from '../validation/xml/matcher.js';

export type HeaderMap = Readonly<Record<string, string | readonly string[] | undefined>>;

/** Everything that a request offers besides its body. */
export interface RequestSources {
  readonly method: string | undefined;
  readonly query: Values | undefined;
  readonly path: Values | undefined;
  readonly env: Values | undefined;
  readonly context: object | undefined;
  readonly ip: string | undefined;
  readonly user: unknown;
  readonly header: HeaderMap | Headers | undefined;
  readonly cookie: string | Readonly<Record<string, string | undefined>> | undefined;
  /** The cookies as they were sent, once a field has asked for one. */
  jar: Values | undefined;
}

export const NO_SOURCES: RequestSources = {
  method: undefined,
  query: undefined,
  path: undefined,
  env: undefined,
  context: undefined,
  ip: undefined,
  user: undefined,
  header: undefined,
  cookie: undefined,
  jar: {},
};

/** The input of one validation. */
export interface Submission {
  readonly body: Tree;
  readonly sources: RequestSources;
  /** For an XML body, once its binding has arranged it. */
  readonly match?: Match | undefined;
  /** Present when the body is keyed by field name, wherever HTTP would carry each field. */
  readonly byName?:
    | {
        /** Textual values from a command line. */
        readonly arguments?: Values | undefined;
        /** Values that stand in for the server's own sources, from a command or a test. */
        readonly supplied?: Values | undefined;
      }
    | undefined;
}
