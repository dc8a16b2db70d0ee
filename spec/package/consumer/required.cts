import { RawInput, integer } from 'safe-input';

const parsed = new RawInput('n=1', { contentType: 'application/x-www-form-urlencoded' }).parse();
export const n: number = parsed.validate({ required: { n: integer() } }).n;
