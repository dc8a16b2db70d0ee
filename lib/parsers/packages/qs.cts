// Each file here is CommonJS, the one way to load a package on first use that is synchronous and
// that bundlers follow.
import type qs from 'qs';

// Its own bundle, since its modules ask for Node's "util". Sound: that has the same exports.
export = (): typeof qs => require('qs/dist/qs.js') as typeof qs;
