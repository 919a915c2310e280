import type { Query } from '../plan/analyzer/analyzer.js';
import { bindViews, missingTable, type View } from '../plan/analyzer/views.js';
import type { Frame, Relation } from '../plan/unresolved.js';
import type { Statement } from '../sql/parser.js';
import { checkModifiable, settingText, withSetting, type Config } from '../types/config.js';
import { field, STRING } from '../types/data-type.js';
import { AnalysisException, locate } from '../types/errors.js';
import { quoteName } from '../types/names.js';
import { captureOrigin } from '../types/origin.js';
import { Engine } from './engine.js';

const NO_ROWS: Relation = { kind: 'local', fields: [], rows: [] };

/** What a session holds: its settings, its views, and its commands in progress. */
export class SessionState {
  readonly engine: Engine;
  readonly views = new Map<string, View>();
  private commands: Promise<void> = Promise.resolve();
  /** Errors of commands that no action has reported yet. */
  private readonly unreported: Error[] = [];

  constructor(public config: Config) {
    this.engine = new Engine(config);
  }

  frame(input: Relation): Frame {
    return { kind: 'frame', input, config: this.config, origin: captureOrigin() };
  }

  set(key: string, text: string): void {
    checkModifiable(key);
    this.config = withSetting(this.config, key, text);
  }

  addView(name: string, view: View, replace: boolean): void {
    if (!replace && this.views.has(name.toLowerCase())) {
      throw new AnalysisException(
        'TEMP_TABLE_OR_VIEW_ALREADY_EXISTS',
        `The view ${quoteName(name)} exists already. Replace it, or use another name.`,
      );
    }
    this.views.set(name.toLowerCase(), view);
  }

  /** A statement's result. A command starts at once. */
  execute(statement: Statement): Relation {
    switch (statement.kind) {
      case 'query':
        return bindViews(statement.query, this.views);
      case 'set': {
        const { key, value } = statement;
        if (value !== undefined) this.set(key, value);
        return {
          kind: 'local',
          fields: [field('key', STRING, false), field('value', STRING, false)],
          rows: [[key, settingText(this.config, key) ?? '<undefined>']],
        };
      }
      default:
        this.startCommand(statement.kind === 'createView' ? this.createView(statement) : this.dropView(statement));
        return NO_ROWS;
    }
  }

  /** Waits for the commands so far, and reports the first that failed. */
  async finishCommands(): Promise<void> {
    await this.commands;
    const error = this.unreported.shift();
    if (error) throw error;
  }

  /** Runs an action on a frame, and points its error at the user's call. */
  async act<T>(frame: Frame, action: (query: Query, config: Config) => Promise<T> | T): Promise<T> {
    const [origin, config] = [captureOrigin(), this.config];
    try {
      await this.finishCommands();
      return await action(await this.engine.analyzer.analyze(frame), config);
    } catch (error) {
      const isTooDeep = error instanceof RangeError && error.message.includes('call stack');
      throw locate(
        isTooDeep
          ? new AnalysisException('NESTING_LIMIT_EXCEEDED', 'The plan is too deep. Split it into steps.')
          : error,
        origin,
      );
    }
  }

  private startCommand(command: Promise<void>): void {
    const origin = captureOrigin();
    const outcome = command.then(
      () => undefined,
      (error: unknown) => locate(error as Error, origin),
    );
    this.commands = this.commands.then(async () => {
      const error = await outcome;
      if (error) this.unreported.push(error);
    });
  }

  /** The view is there at once for the next `spark.sql`, and is taken back if its query does not resolve. */
  private async createView({ name, query, replace }: Statement & { kind: 'createView' }): Promise<void> {
    const key = name.toLowerCase();
    const [previous, view] = [
      this.views.get(key),
      { frame: this.frame(query), bound: false, original: this.frame(bindViews(query, this.views)) },
    ];
    this.addView(name, view, replace);
    try {
      const bound = this.frame(bindViews({ kind: 'table', parts: [name] }, this.views));
      await this.commands;
      await this.engine.analyzer.analyze(bound);
    } catch (error) {
      if (this.views.get(key) === view) this.views.delete(key);
      if (previous && !this.views.has(key)) this.views.set(key, previous);
      throw error;
    }
  }

  private dropView({ name, ifExists }: Statement & { kind: 'dropView' }): Promise<void> {
    return this.views.delete(name.toLowerCase()) || ifExists
      ? Promise.resolve()
      : Promise.reject(missingTable({ parts: [name], known: [...this.views.keys()] }));
  }
}
