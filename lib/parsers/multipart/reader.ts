import { InputError } from '../../errors/input-error.js';
import { inField } from '../../errors/request-errors.js';
import { ByteCollector, concatenated } from '../../support/bytes.js';
import { Body } from '../body.js';
import { UTF_8, charsetFromField, charsetNamed, decode, isUtf16 } from '../charset.js';
import { parameterOf, parseContentType, type ContentType } from '../content-type.js';
import { fileOf, memorySink, remember, type FileSink } from '../files.js';
import { nameReaderFor, type BracketName } from '../form/bracket-name.js';
import { Nest, undecoded, type IsIgnored } from '../form/nest.js';
import type { FormSyntax } from '../form/syntax.js';
import type { Limits } from '../limits.js';
import { tree, type Tree } from '../tree.js';
import { HeadReader, decodeHeaderText, type Head } from './head.js';
import { Splitter } from './split.js';
import { PartTally } from './tally.js';

export interface MultipartSettings extends FormSyntax {
  readonly charsetField: string;
  readonly keepsUndecodable: boolean;
}

/** `name` is undefined if it is not ASCII, since a later part may name its charset. */
export type SinkFor = (name: BracketName | undefined, contentType: string) => FileSink;

interface Part {
  readonly head: Head;
  readonly text: Uint8Array;
  readonly sink: FileSink | undefined;
}

const NO_TEXT = new Uint8Array();

/** The one multipart reader: `write` the body whole or in chunks, `end` it, and take its `tree`. */
export class MultipartReader {
  private readonly splitter: Splitter;
  private readonly heads = new HeadReader();
  private readonly tally: PartTally;
  private readonly parts: Part[] = [];
  private head: Head | undefined;
  private text = new ByteCollector();
  private sink: FileSink | undefined;

  constructor(
    private readonly settings: MultipartSettings,
    private readonly type: ContentType,
    private readonly limits: Limits,
    private readonly sinkFor: SinkFor = (_, contentType) => memorySink(contentType),
  ) {
    this.tally = new PartTally(limits);
    this.splitter = new Splitter(parameterOf(type, 'boundary'), {
      write: this.take.bind(this),
      endPart: this.endPart.bind(this),
    });
  }

  write(chunk: Uint8Array): void {
    this.splitter.write(chunk);
  }

  end(): void {
    this.splitter.end();
  }

  /** `isDecoded` says that the body was a string, to which no charset applies. */
  tree(isIgnored?: IsIgnored, isDecoded = false): Tree {
    const charset = isDecoded ? UTF_8 : this.charset();
    const headerCharset = isUtf16(charset) ? UTF_8 : charset;
    const nest = new Nest(this.limits.depth, this.settings, isIgnored);
    for (const part of this.parts) {
      const { head, sink } = part;
      let spelled: string | undefined;
      try {
        const name = this.readName((spelled = decodeHeaderText(head.name, headerCharset)));
        const value = inField(name.spelled, () => {
          if (sink) return sink.toFile(head.filename?.(headerCharset) ?? '');
          return isDecoded ? decode(part.text, UTF_8) : this.valueOf(part, charset);
        });
        nest.add(name, value);
      } catch (error) {
        nest.excuse(error, spelled ?? undecoded(head.name));
      }
    }
    return {
      ...tree(nest.root, 'text'),
      formatName: this.settings.charsetField,
      syntax: this.settings,
    };
  }

  private take(bytes: Uint8Array): void {
    const [head, content] = this.head ? [this.head, bytes] : (this.heads.write(bytes) ?? []);
    if (head === undefined || content === undefined) return;
    if (head !== this.head) this.begin(head);
    if (content.length === 0) return;
    if (head.filename) {
      (this.sink ?? this.beginFile(head)).write(content);
    } else {
      this.tally.addText(content.length);
      this.text.add(content);
    }
  }

  private begin(head: Head): Head {
    this.tally.addPart(head.name.length);
    if (head.filename && !head.mayBeUntouched) this.beginFile(head);
    return (this.head = head);
  }

  private beginFile({ name, contentType = '' }: Head): FileSink {
    this.tally.addFile();
    return (this.sink = this.sinkFor(this.earlyName(name), contentType));
  }

  private endPart(): void {
    const head = this.head ?? this.begin(this.heads.end());
    this.sink?.end();
    // A copy, which holds on to none of the chunks.
    const text = this.text.size === 0 ? NO_TEXT : concatenated(this.text.pieces());
    this.parts.push({ head, text, sink: this.sink });
    [this.head, this.sink, this.text] = [undefined, undefined, new ByteCollector()];
  }

  private readName(name: string): BracketName {
    return nameReaderFor(this.settings)(name);
  }

  private earlyName(name: string): BracketName | undefined {
    try {
      return /^[ -~]*$/.test(name) ? this.readName(decodeHeaderText(name, UTF_8)) : undefined;
    } catch {
      // It is refused when the tree is built.
      return undefined;
    }
  }

  private charset(): string {
    const stated = parameterOf(this.type, 'charset');
    if (stated !== undefined) return charsetNamed(stated);
    const { charsetField } = this.settings;
    const naming = this.parts.filter(({ head, sink }) => head.name === charsetField && !sink);
    return charsetFromField(
      charsetField,
      naming.map(({ text }) => decode(text, UTF_8)),
    );
  }

  private valueOf({ head: { contentType }, text }: Part, outer: string): string | File {
    try {
      const label = parameterOf(parseContentType(contentType ?? ''), 'charset');
      const charset = label === undefined ? outer : charsetNamed(label);
      if (!isUtf16(charset)) return decode(text, charset);
      return new Body(text, contentType ?? `;charset=${outer}`, this.limits).text();
    } catch (error) {
      if (!this.settings.keepsUndecodable || !(error instanceof InputError)) throw error;
      return remember(fileOf([text], '', contentType ?? 'text/plain'), [text]);
    }
  }
}
