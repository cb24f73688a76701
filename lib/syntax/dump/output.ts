import { fail } from '../diagnostic.ts';

/** Indentation makes a dump grow with the square of a template's size. */
const MAX_LENGTH = 64 * 1024 * 1024;

export class Output {
  text = '';

  add(piece: string): void {
    this.text += piece;
    if (this.text.length > MAX_LENGTH) {
      fail('dump-too-large', `The dump is over ${MAX_LENGTH} characters long`, 'Use pn or json, without pretty.');
    }
  }
}
