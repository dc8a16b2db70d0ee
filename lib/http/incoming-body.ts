import { planOf, type Plan } from '../binding/plan.js';
import { refusals } from '../errors/request-faults.js';
import { Body } from '../parsers/body.js';
import { findParser, noParserFor, sizeLimitOf } from '../parsers/choose.js';
import { parseContentType, type ContentType } from '../parsers/content-type.js';
import { DEFAULT_LIMITS } from '../parsers/limits.js';
import { largestTextBody } from '../parsers/multipart/parser.js';
import type { Parser } from '../parsers/parser.js';
import type { Tree } from '../parsers/tree.js';
import type { Uploads } from '../pipeline/input-spec.js';
import { parsersOf } from '../pipeline/parsers-of.js';
import { RawInput, parseBody } from '../pipeline/raw-input.js';
import { uploadsOf } from '../pipeline/settings.js';
import type { Spec } from '../pipeline/spec.js';
import { codingsIn, decompressed, decompressedIfNeeded } from './decompress.js';
import { treeOfParsedBody } from './parsed-body.js';
import type { HttpRequest } from './request.js';
import { canStream, receiveUploads } from './uploads.js';

/** What a spec asks of a body. */
export interface Intake {
  readonly spec: Spec;
  readonly parsers: readonly Parser[];
  readonly plan: Plan;
  readonly uploads: Uploads | undefined;
}

const intakes = new WeakMap<Spec, Intake>();

export function intakeOf(spec: Spec): Intake {
  let intake = intakes.get(spec);
  if (intake === undefined) {
    intake = { spec, plan: planOf(spec), parsers: parsersOf(spec), uploads: uploadsOf(spec) };
    intakes.set(spec, intake);
  }
  return intake;
}

/** The bytes, decompressed and verified; undefined if there are too many; or their tree. */
type Received = Uint8Array | undefined | Tree;

/** One request's body on its way in: `read()` it, and give the result to `parse()`. */
export class IncomingBody {
  private readonly type: ContentType;
  private readonly parser: Parser | undefined;
  private readonly bound: Bound;
  private readonly secondHand: boolean;

  constructor(
    private readonly request: HttpRequest,
    private readonly intake: Intake,
  ) {
    this.type = parseContentType(request.headers['content-type'] ?? '');
    this.parser = findParser(this.type.mediaType, intake.parsers);
    this.bound = boundFor(this.parser, this.type, intake.plan);
    // A compressed body is inflated in memory, so it does not get the room that the disk has.
    if (intake.uploads && codingsIn(request.headers['content-encoding'] ?? '').length > 0) {
      const size = Math.min(this.bound.size, DEFAULT_LIMITS.multipartBytes);
      if (size < this.bound.size) this.bound = { ...this.bound, size, shown: size };
    }
    this.secondHand = request.secondHand();
  }

  read(mayStore = true): Promise<Received> {
    const parsedBody = this.request.parsedBody();
    if (parsedBody) return this.adopted(parsedBody);
    const spooled = this.intake.uploads && this.spooled(this.intake.uploads, mayStore);
    if (spooled) return spooled;
    const sent = this.request.readBody(this.bound.size);
    const isPlain =
      this.request.headers['content-encoding'] === undefined && !this.intake.spec.verify;
    return isPlain ? sent : this.unpacked(sent);
  }

  parse(bytes: Received): Tree {
    const { parser, bound, type } = this;
    const { parsers, plan } = this.intake;
    if (bytes === undefined) {
      throw parser
        ? refusals.limit(bound.limit, bound.shown ?? plan.limits[bound.limit])
        : noParserFor(type.mediaType, parsers);
    }
    if (!ArrayBuffer.isView(bytes)) return bytes;
    return parseBody(
      new Body(bytes, this.request.headers['content-type'], plan.limits),
      parsers,
      parser,
    );
  }

  /** Undefined for a body that must be read into memory after all. */
  private spooled({ directory }: Uploads, mayStore: boolean): Promise<Received> | undefined {
    const { request, parser, bound, intake } = this;
    const { 'content-type': contentType = '', 'content-encoding': encoding = '' } = request.headers;
    if (parser === undefined || !canStream(parser) || codingsIn(encoding).length > 0) {
      return undefined;
    }
    const spool = request.spool?.(directory);
    return (
      spool && receiveUploads(spool, parser, contentType, intake.plan, mayStore ? bound.size : 0)
    );
  }

  private async adopted(parsedBody: () => unknown): Promise<Received> {
    const { parser, bound, type, request, intake } = this;
    if (parser === undefined || Number(request.headers['content-length']) > bound.size) {
      return undefined;
    }
    return treeOfParsedBody(await parsedBody(), type.mediaType, parser, intake.plan.limits);
  }

  private async unpacked(sent: Promise<Uint8Array | undefined>): Promise<Uint8Array | undefined> {
    const { method, url, headers } = this.request;
    const { spec, plan } = this.intake;
    const { 'content-type': contentType, 'content-encoding': encoding } = headers;
    let bytes = await sent;
    if (bytes !== undefined && bytes.length > 0 && encoding !== undefined) {
      bytes = await (this.secondHand
        ? decompressedIfNeeded(bytes, encoding, headers['content-length'], this.bound.size)
        : decompressed(bytes, encoding, this.bound.size));
    }
    if (bytes === undefined || !spec.verify) return bytes;
    const raw = new RawInput(bytes, { contentType, limits: plan.limits });
    const verdict: unknown = await spec.verify(raw, { method, url, headers });
    if (verdict !== true) throw refusals.unverified();
    return bytes;
  }
}

/** How many bytes to take, and the limit to blame for more. */
interface Bound {
  readonly limit: 'bytes' | 'multipartBytes';
  readonly size: number;
  /** The figure to name, if it is not the limit's own. */
  readonly shown?: number;
}

function boundFor(
  parser: Parser | undefined,
  type: ContentType,
  { limits, takesFiles }: Plan,
): Bound {
  if (parser === undefined || sizeLimitOf(type.mediaType, parser) === 'bytes') {
    return { limit: 'bytes', size: limits.bytes };
  }
  const forText = takesFiles ? Infinity : largestTextBody(parser, type, limits);
  return forText < limits.multipartBytes
    ? { limit: 'bytes', size: forText }
    : { limit: 'multipartBytes', size: limits.multipartBytes };
}
