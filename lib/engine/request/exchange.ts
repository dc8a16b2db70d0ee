import { localeInfoIn, type Catalogue } from '../../errors/wording.js';
import { languageHeaders, type ChooseLanguage } from '../../http/languages.js';
import { normalizedPath, pathOf } from '../../http/paths.js';
import { addHeaders, type ReplyHeaders } from '../../http/reply.js';
import { headerMapOf, type HttpRequest } from '../../http/request.js';
import type { Http } from '../../pipeline/contracts.js';
import { INSPECT } from '../../seal/secrets.js';
import type { Awaitable } from '../../support/awaitable.js';
import { isError } from '../../support/built-ins.js';
import type { Caller } from './caller.js';

/** What an adapter knows of one request, beside the request itself. */
export interface Connection {
  /** The `caller` hook, if there is one. */
  readonly identify: (() => Awaitable<Caller | undefined>) | undefined;
  /** Has `listener` called if the client leaves before its reply is complete, or has left. */
  readonly onLeave: (listener: () => void) => void;
}

/** A log would show a getter as `[Getter]`. */
const AS_PLAIN_DATA = {
  value(this: Http): Http {
    return { ...this };
  },
};

/** One request on its way to its reply. Its parts are made only when they are asked for. */
export class Exchange {
  /** Those that were set before there was a reply. */
  headers: Record<string, ReplyHeaders[string]> | undefined = undefined;
  /** Undefined where a framework has matched the route. */
  routedPath: string | undefined = undefined;
  private view: Http | undefined = undefined;
  private controller: AbortController | undefined = undefined;

  constructor(
    readonly request: HttpRequest,
    readonly connection: Connection,
  ) {}

  get http(): Http {
    if (this.view) return this.view;
    const { request } = this;
    const { method, url, headers } = request;
    const path = this.routedPath ?? normalizedPath(pathOf(url));
    const setHeader: Http['setHeader'] = (name, value) => {
      this.addHeaders({ [name]: typeof value === 'number' ? String(value) : value });
    };
    if (!(Symbol.iterator in headers)) {
      return (this.view = { method, url, path, headers, setHeader });
    }
    let map: Http['headers'] | undefined;
    const view = {
      method,
      url,
      path,
      get headers() {
        return (map ??= headerMapOf(request));
      },
      setHeader,
    };
    return (this.view = Object.defineProperty(view, INSPECT, AS_PLAIN_DATA));
  }

  get signal(): AbortSignal {
    if (this.controller) return this.controller.signal;
    this.controller = new AbortController();
    this.connection.onLeave(() => {
      this.abort();
    });
    return this.controller.signal;
  }

  addHeaders(headers: ReplyHeaders | undefined): void {
    if (headers) addHeaders((this.headers ??= {}), headers);
  }

  /** Chooses the language of the reply, and says so in its headers. */
  chooseLanguage(choose: ChooseLanguage | undefined, stated?: string): Catalogue | undefined {
    const catalogue = choose?.(this.request.header('accept-language'), stated);
    this.addHeaders(languageHeaders(localeInfoIn(catalogue)));
    return catalogue;
  }

  abort(): void {
    (this.controller ??= new AbortController()).abort();
  }

  /** Whether an exception only says that work was stopped, since the client has left. */
  isAbort(error: unknown): boolean {
    const signal = this.controller?.signal;
    return (
      signal?.aborted === true &&
      (error === signal.reason || (isError(error) && error.name === 'AbortError'))
    );
  }
}
