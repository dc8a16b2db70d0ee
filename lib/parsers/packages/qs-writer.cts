import type qs from 'qs';

// Apart from qs.cts, whose stand-in for browsers leaves stringify() out. Sound: as there.
export = (): typeof qs => require('qs/dist/qs.js') as typeof qs;
