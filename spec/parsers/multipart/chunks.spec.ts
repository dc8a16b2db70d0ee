import { expect } from 'chai';
import fc from 'fast-check';
import { parseContentType } from '../../../lib/parsers/content-type.ts';
import { resolveLimits } from '../../../lib/parsers/limits.ts';
import { MultipartReader } from '../../../lib/parsers/multipart/reader.ts';
import { sample } from '../../support/property.ts';
import { latin1 } from '../../support/requests.ts';

const SETTINGS = { dots: false, charsetField: '_charset_', keepsUndecodable: false };
const LIMITS = resolveLimits({ bytes: 40, parameters: 4, files: 2 });

async function outcome(boundary, chunks) {
  try {
    const reader = new MultipartReader(
      SETTINGS,
      parseContentType(`multipart/form-data; boundary=${boundary}`),
      LIMITS,
    );
    for (const chunk of chunks) reader.write(chunk);
    reader.end();
    const shown = async (value) =>
      value instanceof File ? [value.name, value.type, await value.bytes()] : value;
    const entries = Object.entries(reader.tree().data).map(async ([name, value]) => [
      name,
      await Promise.all([value].flat().map(shown)),
    ]);
    return { read: await Promise.all(entries) };
  } catch (error) {
    return { refused: error.issues[0].message };
  }
}

function anyBody(boundary) {
  const noise = fc.constantFrom(
    '',
    'x',
    '\r',
    '\n',
    '\r\n',
    '-',
    '--',
    '\r\n--',
    ' ',
    '\xe9',
    '\xc3\xa9',
    '\xef\xbb\xbf',
    `\r\n--${boundary.slice(0, -1)}`,
    `--${boundary}`,
  );
  const content = fc.array(noise, { maxLength: 4 }).map((pieces) => pieces.join(''));
  const head = fc.constantFrom(
    'name=a',
    'name="b[]"',
    'name=f; filename=f',
    'name=g; filename=""',
    `name=h\r\nX: ${'y'.repeat(16_340)}`,
  );
  const part = fc
    .tuple(fc.constantFrom('', ' \t'), head, content)
    .map(
      ([padding, parameters, text]) =>
        `--${boundary}${padding}\r\nContent-Disposition: form-data; ${parameters}\r\n\r\n${text}\r\n`,
    );
  const sound = fc
    .tuple(
      fc.constantFrom('', '\xef\xbb\xbf', 'preamble\r\n'),
      fc.array(part, { maxLength: 5 }),
      content,
    )
    .map(([start, parts, end]) => `${start}${parts.join('')}--${boundary}--${end}`);
  const damaged = fc
    .tuple(sound, fc.nat(), fc.nat(3), noise)
    .map(([text, choice, length, stray]) => {
      const at = choice % text.length;
      return text.slice(0, at) + stray + text.slice(at + length);
    });
  return fc.oneof(sound, damaged).map(latin1);
}

describe('the multipart reader, given a body in chunks', () => {
  it('gives the same result, or the same error, wherever it is cut', async () => {
    const counts = { read: 0, refused: 0 };
    for (const boundary of ['B', '--', 'abab']) {
      const cuts = fc.array(fc.nat(), { maxLength: 12 });
      for (const [body, choices] of sample(
        fc.tuple(anyBody(boundary), cuts),
        400 * (process.env.SCALE ?? 1),
      )) {
        const whole = await outcome(boundary, [body]);
        const places = [0, ...choices.map((choice) => choice % body.length).sort((a, b) => a - b)];
        const atRandom = places.map((start, index) => body.subarray(start, places[index + 1]));
        const byByte = body.length < 999 ? Array.from(body, (byte) => Uint8Array.of(byte)) : [body];
        for (const chunks of [atRandom, byByte]) {
          expect(
            await outcome(boundary, chunks),
            JSON.stringify(body.toString('latin1')),
          ).to.deep.equal(whole);
        }
        counts[Object.keys(whole)[0]]++;
      }
    }
    expect(Math.min(counts.read, counts.refused)).to.be.above(200);
  });
});
