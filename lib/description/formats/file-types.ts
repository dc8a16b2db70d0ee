import { inMediaRange } from '../../parsers/media-range.js';
import { once } from '../../support/bounded-cache.js';

/**
 * A file's first bytes, one character each. "?" is any byte. With "~" before it, a signature can
 * confirm a file's label or extension, but is too common to tell its type alone.
 */
type Signature = string;

/** The media type, its extensions, its signatures, and the other subtypes or types that clients use. */
type FileType = readonly [
  type: string,
  extensions: string,
  signatures?: readonly Signature[],
  aliases?: string,
];

const ZIP = 'PK\x03\x04';
const EBML = ['\x1aE\xdf\xa3'];
const OGG = ['OggS'];
const BOX = '????ftyp';
const HEIF = ['heic', 'heix', 'hevc', 'mif1', 'msf1'].map((brand) => BOX + brand);
const MP3_FRAMES = Array.from('\xfb\xfa\xf3\xf2\xe3\xe2', (second) => `\xff${second}`);
const OFFICE = 'application/vnd.openxmlformats-officedocument.';
// An encrypted document is not a ZIP file, but a compound file as the old formats were.
const OFFICE_STARTS = [ZIP, '~\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1'];

/** Of the types that share a signature, the first is the one that it tells. */
const FILE_TYPES: readonly FileType[] = [
  ['image/png', 'png', ['\x89PNG\r\n\x1a\n'], 'x-png'],
  ['image/jpeg', 'jpg jpeg jpe jfif', ['\xff\xd8\xff'], 'jpg pjpeg'],
  ['image/gif', 'gif', ['GIF87a', 'GIF89a']],
  ['image/webp', 'webp', ['RIFF????WEBP']],
  ['image/avif', 'avif', [`${BOX}avif`, `${BOX}avis`]],
  ['image/heic', 'heic', HEIF],
  ['image/heif', 'heif', HEIF],
  ['image/bmp', 'bmp', ['BM????\0\0\0\0'], 'x-bmp x-ms-bmp'],
  ['image/tiff', 'tif tiff', ['II*\0', 'MM\0*', 'II+\0', 'MM\0+'], 'tif x-tiff'],
  ['image/svg+xml', 'svg'],
  ['image/vnd.microsoft.icon', 'ico', [], 'x-icon'],
  ['audio/mpeg', 'mp3', ['ID3', ...MP3_FRAMES], 'mp3 x-mp3 mpeg3 x-mpeg x-mpeg-3'],
  ['audio/mp4', 'm4a', [`${BOX}M4A`, `~${BOX}`], 'x-m4a m4a'],
  ['audio/ogg', 'ogg oga opus', OGG, 'application/ogg'],
  ['audio/flac', 'flac', ['fLaC'], 'x-flac'],
  ['audio/wav', 'wav', ['RIFF????WAVE'], 'x-wav wave vnd.wave'],
  ['audio/aac', 'aac', [], 'x-aac'],
  [
    'video/quicktime',
    'mov',
    [`${BOX}qt`, ...['ftyp', 'moov', 'mdat', 'wide', 'free'].map((atom) => `~????${atom}`)],
  ],
  ['video/mp4', 'mp4 m4v', [BOX], 'x-m4v'],
  ['video/webm', 'webm', EBML],
  ['audio/webm', 'weba', EBML],
  ['video/x-matroska', 'mkv', EBML, 'matroska'],
  ['video/x-msvideo', 'avi', ['RIFF????AVI '], 'avi msvideo vnd.avi'],
  ['video/ogg', 'ogv', OGG],
  ['application/pdf', 'pdf', ['%PDF-'], 'x-pdf'],
  ['application/zip', 'zip', [ZIP, 'PK\x05\x06'], 'x-zip-compressed x-zip'],
  ['application/gzip', 'gz tgz', ['\x1f\x8b\x08'], 'x-gzip'],
  ['application/epub+zip', 'epub', [ZIP]],
  [`${OFFICE}wordprocessingml.document`, 'docx', OFFICE_STARTS],
  [`${OFFICE}spreadsheetml.sheet`, 'xlsx', OFFICE_STARTS],
  [`${OFFICE}presentationml.presentation`, 'pptx', OFFICE_STARTS],
  ['application/msword', 'doc'],
  ['application/vnd.ms-excel', 'xls'],
  ['application/rtf', 'rtf', [], 'text/rtf'],
  ['application/json', 'json', [], 'text/json'],
  ['application/xml', 'xml', [], 'text/xml'],
  ['application/yaml', 'yaml yml', [], 'x-yaml text/yaml text/x-yaml'],
  ['text/csv', 'csv', [], 'comma-separated-values x-comma-separated-values x-csv application/csv'],
  ['text/tab-separated-values', 'tsv'],
  ['text/markdown', 'md', [], 'x-markdown'],
  ['text/calendar', 'ics'],
  ['text/vcard', 'vcf', [], 'x-vcard'],
  ['text/html', 'html htm'],
  ['text/plain', 'txt'],
];

/** What may stand before a signature. */
const PADDING: Readonly<Record<string, RegExp>> = {
  'application/pdf': /^(?:\xef\xbb\xbf)?[\t\n\f\r ]*/,
  'audio/mpeg': /^\0*/,
};

function namesIn([type, , , aliases]: FileType): string[] {
  const group = type.slice(0, type.indexOf('/') + 1);
  const others = aliases?.split(' ').map((alias) => (alias.includes('/') ? alias : group + alias));
  return [type, ...(others ?? [])];
}

const byName = /* @__PURE__ */ once(
  () => new Map(FILE_TYPES.flatMap((row) => namesIn(row).map((name) => [name, row]))),
);

/** Every name of a media type, the usual one first. */
export function namesOfType(mediaType: string): string[] {
  const row = byName().get(mediaType);
  return row ? namesIn(row) : [mediaType];
}

export function usualExtension(mediaType: string): string | undefined {
  return byName().get(mediaType)?.[1].split(' ')[0];
}

export function typeByExtension(fileName: string): string | undefined {
  const extension = /\.(\w+)$/.exec(fileName.slice(-8))?.[1]?.toLowerCase() ?? '';
  return FILE_TYPES.find(([, extensions]) => extensions.split(' ').includes(extension))?.[0];
}

export function signaturesOf(mediaType: string): readonly Signature[] {
  return byName().get(mediaType)?.[2] ?? [];
}

/** The types in a range that have a signature. */
export function sniffableIn(range: string): string[] {
  const types = range.includes('*') ? FILE_TYPES.map(([type]) => type) : [range];
  return types.filter((type) => inMediaRange(type, range) && signaturesOf(type).length > 0);
}

/** `leading` is the start of a file, one character for each byte. */
export function startsAs(
  mediaType: string,
  leading: string,
  signatures = signaturesOf(mediaType),
): boolean {
  const padding = PADDING[namesOfType(mediaType)[0] ?? '']?.exec(leading)?.[0].length ?? 0;
  return signatures.some((signature) =>
    Array.from(signature.replace(/^~/, '')).every((sign, at) =>
      sign === '?' ? padding + at < leading.length : sign === leading[padding + at],
    ),
  );
}

export function typeByContent(leading: string): string | undefined {
  return FILE_TYPES.find(([type, , signatures = []]) =>
    startsAs(
      type,
      leading,
      signatures.filter((signature) => !signature.startsWith('~')),
    ),
  )?.[0];
}
