// The build replaces each file here by one that loads its packages on first use.
import qs from 'qs';

export default (): Pick<typeof qs, 'parse'> => qs;
