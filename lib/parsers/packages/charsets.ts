import * as charsets from '@exodus/bytes/encoding.js';

export default (): Pick<typeof charsets, 'TextDecoder' | 'normalizeEncoding'> => charsets;
