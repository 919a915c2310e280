// PySpark's functions, under PySpark's names. docs/functions.md has an example of each.
export * from './aggregates.js';
export * from './core.js';
export * from './dates.js';
export * from './numbers.js';
export * from './strings.js';
