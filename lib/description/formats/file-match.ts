import { fileIssues } from '../../errors/field-issues.js';
import type { IssueDetail } from '../../errors/issue.js';
import { parseContentType } from '../../parsers/content-type.js';
import { labelOf, leadingBytesOf } from '../../parsers/files.js';
import { inMediaRange } from '../../parsers/media-range.js';
import { byteString } from '../../support/bytes.js';
import {
  namesOfType,
  signaturesOf,
  sniffableIn,
  startsAs,
  typeByContent,
  typeByExtension,
} from './file-types.js';

/** Decides which files a field takes. */
export interface FileMatcher {
  /** The allowed type that the file is taken as, or why it is not. */
  typeOf(file: File): string | IssueDetail;
  /** Whether a file with this label may be taken, before its content and any name are known. */
  mayTake(label: string, hasName: boolean): boolean;
}

interface Allowed {
  readonly types: readonly string[];
  readonly sniff: boolean;
}

/** The labels of a sender that does not know the type. */
const GENERIC =
  /^(?:|binary\/octet-stream|application\/(?:octet-stream|unknown|(?:x-|force-)?download))$/;
const EXCEL = 'application/vnd.ms-excel';

/** The name under which the field allows a media type, if it does. */
function allowedAs({ types, sniff }: Allowed, mediaType: string): string | undefined {
  const isInRange = (name: string): boolean => types.some((range) => inMediaRange(name, range));
  // With `sniff`, the type is ours to say, so an alias stays only if the field lists that very name.
  const keepsName = sniff ? types.includes(mediaType) : types.length === 0 || isInRange(mediaType);
  if (keepsName) return mediaType;
  const [usual = '', ...aliases] = namesOfType(mediaType);
  if (isInRange(usual)) return usual;
  return isInRange(mediaType) ? mediaType : aliases.find((alias) => types.includes(alias));
}

/** The type that a file's name gives it, where its label says less. */
function typeByName(label: string, name: string): string | undefined {
  const named = typeByExtension(name);
  if (GENERIC.test(label)) return named;
  // Windows labels a CSV file by the program that opens it.
  if (label === EXCEL) return named === 'text/csv' ? named : undefined;
  return label === 'text/plain' && /^text\/|json|xml$|yaml/.test(named ?? '') ? named : undefined;
}

function mayBeTaken(shape: Allowed, label: string, hasName: boolean): boolean {
  if (allowedAs(shape, label) !== undefined) return true;
  if (shape.sniff) return hasName || GENERIC.test(label) || signaturesOf(label).length > 0;
  return hasName && (GENERIC.test(label) || label === EXCEL || label === 'text/plain');
}

/** What a file may be, the likeliest first. `own` is its media type. */
function possibleTypes({ sniff }: Allowed, file: File, own: string): (string | undefined)[] {
  if (!sniff) return [own, typeByName(labelOf(file), file.name)];
  const leading = byteString(leadingBytesOf(file));
  const claimed = [own, typeByExtension(file.name)];
  return [...claimed.filter((type) => type && startsAs(type, leading)), typeByContent(leading)];
}

export function fileMatcher(allowed: Allowed): FileMatcher {
  return {
    mayTake: (label, hasName) => mayBeTaken(allowed, label, hasName),
    typeOf(file) {
      const own = parseContentType(file.type).mediaType;
      const byLabel = allowedAs(allowed, own);
      if (byLabel !== undefined && !allowed.sniff) return byLabel;
      for (const type of possibleTypes(allowed, file, own)) {
        const name = type === undefined ? undefined : allowedAs(allowed, type);
        if (name !== undefined) return name;
      }
      if (byLabel === undefined) return fileIssues.fileType(allowed.types);
      return fileIssues.fileContent(allowed.types.flatMap(sniffableIn));
    },
  };
}
