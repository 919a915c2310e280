import type { Options } from '../plan/unresolved.js';

export type OptionValue = string | number | boolean | null | undefined;
export type OptionValues = Readonly<Record<string, OptionValue>>;

/** The options of a reader or a writer. Their names ignore case. */
export abstract class WithOptions {
  /** @internal */
  protected given: Options = {};
  /** @internal */
  protected source: string | undefined;

  /** `parquet` or `csv`. */
  format(name: string): this {
    this.source = name;
    return this;
  }

  option(key: string, value: OptionValue): this {
    if (value !== undefined && value !== null) this.given = { ...this.given, [key.toLowerCase()]: String(value) };
    return this;
  }

  options(options: OptionValues): this {
    for (const [key, value] of Object.entries(options)) this.option(key, value);
    return this;
  }
}
