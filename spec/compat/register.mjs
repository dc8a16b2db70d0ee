// With this folder's tsconfig, "safe-input" is the installed package and not lib/.
import { join } from 'node:path';
import { register } from 'tsx/esm/api';

register({ tsconfig: join(import.meta.dirname, 'tsconfig.json') });
