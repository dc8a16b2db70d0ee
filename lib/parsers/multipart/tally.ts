import { requestErrors } from '../../errors/request-errors.js';
import type { Limits } from '../limits.js';

/** Holds the parts of a form to the limits. */
export class PartTally {
  private parts = 0;
  private files = 0;
  private textBytes = 0;

  constructor(private readonly limits: Limits) {}

  addPart(nameBytes: number): void {
    const { parameters } = this.limits;
    if (++this.parts > parameters) throw requestErrors.limit('parameters', parameters);
    this.addText(nameBytes);
  }

  addFile(): void {
    if (++this.files > this.limits.files) throw requestErrors.limit('files', this.limits.files);
  }

  /** Text is decoded and validated, which costs far more than holding a file. */
  addText(bytes: number): void {
    this.textBytes += bytes;
    if (this.textBytes > this.limits.bytes) throw requestErrors.limit('bytes', this.limits.bytes);
  }
}
