import { inMediaRange } from '../../parsers/media-range.js';

/** A file's first bytes, one character each. "?" is any byte. */
type Signature = string;

const ZIP = ['PK\x03\x04'];
const EBML = ['\x1aE\xdf\xa3'];
const OGG = ['OggS'];
const WAV = ['RIFF????WAVE'];
const BOX = ['????ftyp'];
const HEIF = ['heic', 'heix', 'hevc', 'mif1', 'msf1'].map((brand) => `????ftyp${brand}`);
const OFFICE = 'application/vnd.openxmlformats-officedocument.';

const SIGNATURES: Readonly<Record<string, readonly Signature[]>> = {
  'image/png': ['\x89PNG\r\n\x1a\n'],
  'image/jpeg': ['\xff\xd8\xff'],
  'image/gif': ['GIF87a', 'GIF89a'],
  'image/webp': ['RIFF????WEBP'],
  'image/avif': ['????ftypavif', '????ftypavis'],
  'image/heic': HEIF,
  'image/heif': HEIF,
  'image/bmp': ['BM????\0\0\0\0'],
  'image/tiff': ['II*\0', 'MM\0*', 'II+\0', 'MM\0+'],
  'audio/mpeg': ['ID3', '\xff\xfb', '\xff\xfa', '\xff\xf3', '\xff\xf2', '\xff\xe3', '\xff\xe2'],
  'audio/mp4': BOX,
  'audio/x-m4a': BOX,
  'audio/ogg': OGG,
  'audio/flac': ['fLaC'],
  'audio/wav': WAV,
  'audio/x-wav': WAV,
  'audio/webm': EBML,
  'video/mp4': BOX,
  'video/quicktime': [...BOX, '????moov', '????mdat', '????wide', '????free'],
  'video/webm': EBML,
  'video/x-matroska': EBML,
  'video/x-msvideo': ['RIFF????AVI '],
  'video/ogg': OGG,
  'application/pdf': ['%PDF-'],
  'application/zip': [...ZIP, 'PK\x05\x06'],
  'application/x-zip-compressed': [...ZIP, 'PK\x05\x06'],
  'application/gzip': ['\x1f\x8b\x08'],
  'application/x-gzip': ['\x1f\x8b\x08'],
  'application/epub+zip': ZIP,
  [`${OFFICE}wordprocessingml.document`]: ZIP,
  [`${OFFICE}spreadsheetml.sheet`]: ZIP,
  [`${OFFICE}presentationml.presentation`]: ZIP,
};

/** The types in a range that have a signature. */
export function sniffableIn(range: string): string[] {
  return Object.keys(SIGNATURES).filter((type) => inMediaRange(type, range));
}

export function signaturesOf(mediaType: string): readonly Signature[] {
  return (Object.hasOwn(SIGNATURES, mediaType) ? SIGNATURES[mediaType] : undefined) ?? [];
}

export function startsAs(mediaType: string, leading: Uint8Array): boolean {
  return signaturesOf(mediaType).some(
    (signature) =>
      signature.length <= leading.length &&
      Array.from(signature).every((sign, at) => sign === '?' || sign.charCodeAt(0) === leading[at]),
  );
}
