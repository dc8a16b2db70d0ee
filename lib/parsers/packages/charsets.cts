import type * as charsets from '@exodus/bytes/encoding.js';

// Sound: these are the package's own types.
export = (): typeof charsets => require('@exodus/bytes/encoding.js') as typeof charsets;
