import { invoke, toColumn, type Column, type ColumnOrName } from '../column.js';

/** A string is a column's name here, and a number is itself. */
export type Operand = ColumnOrName | number;

export const operand = (value: Operand): Column | number => (typeof value === 'number' ? value : toColumn(value));

/** Calls a function on operands, of which the last may be left out. */
export const on = (name: string, ...operands: readonly (Operand | undefined)[]): Column =>
  invoke(
    name,
    ...operands
      .slice(0, operands.findLastIndex((each) => each !== undefined) + 1)
      .map((each) => operand(each as Operand)),
  );

export const unary =
  (name: string) =>
  (column: ColumnOrName): Column =>
    invoke(name, toColumn(column));
export const binary =
  (name: string) =>
  (left: Operand, right: Operand): Column =>
    invoke(name, operand(left), operand(right));
export const variadic =
  (name: string) =>
  (...columns: readonly (ColumnOrName | readonly ColumnOrName[])[]): Column =>
    on(name, ...columns.flat());

/** A function of a column and some text, where PySpark reads a string as the text itself. */
export const withText =
  (name: string) =>
  (column: ColumnOrName, text: Column | string): Column =>
    invoke(name, toColumn(column), text);

export const withOptionalText =
  (name: string) =>
  (column: ColumnOrName, text?: Column | string): Column =>
    invoke(name, toColumn(column), ...(text === undefined ? [] : [text]));
