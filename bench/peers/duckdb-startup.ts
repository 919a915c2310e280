// The least that a Node program must do to get an answer from DuckDB.
import { DuckDBInstance } from '@duckdb/node-api';

const instance = await DuckDBInstance.create();
const connection = await instance.connect();
const result = await connection.runAndReadAll('SELECT 1');
console.log(String(result.value(0, 0)));
