// Apart from qs.ts, so that a browser bundle of the parsers can leave stringify() out.
import qs from 'qs';

export default (): Pick<typeof qs, 'stringify'> => qs;
