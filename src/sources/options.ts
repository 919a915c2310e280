import type { Options } from '../plan/unresolved.js';
import { AnalysisException, unsupported } from '../types/errors.js';
import { didYouMean } from '../types/names.js';
import { anyText, type Syntax } from '../types/settings.js';

/** Reads options, and then refuses any that nobody asked for, so that none is ever ignored. */
export class OptionReader {
  private readonly asked = new Set<string>();

  constructor(
    private readonly options: Options,
    private readonly what: string,
  ) {}

  /** `names` are Spark's spelling of an option, and its aliases, separated by spaces. */
  get<T>(names: string, syntax: Syntax<T>, fallback: T): T {
    for (const name of names.split(' ')) this.asked.add(name);
    const name = names.split(' ').find((each) => Object.hasOwn(this.options, each.toLowerCase()));
    const text = name === undefined ? undefined : this.options[name.toLowerCase()];
    const value = text === undefined ? fallback : syntax.read(text);
    if (value !== undefined) return value;
    throw new AnalysisException(
      'INVALID_OPTIONS',
      `The option ${name} for ${this.what} must be ${syntax.expected}, and is '${text}'.`,
    );
  }

  /** An option of Spark's for which we have one behaviour. */
  only(names: string, ...values: string[]): void {
    const text = this.get(names, anyText, values[0] ?? '');
    if (!values.some((value) => value.toLowerCase() === text.toLowerCase())) {
      throw unsupported(`${names.split(' ')[0]}=${text} for ${this.what}`, `It can only be ${values[0]}.`);
    }
  }

  refuseOthers(): void {
    const known = new Set([...this.asked].map((name) => name.toLowerCase()));
    const other = Object.keys(this.options).find((name) => !known.has(name));
    if (other !== undefined)
      throw unsupported(`the option ${other} for ${this.what}`, didYouMean(other, this.asked).trim() || 'Remove it.');
  }
}
