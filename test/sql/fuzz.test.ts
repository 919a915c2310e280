import { AnalysisException, SparkSession } from 'kindling';
import t from 'tap';

const QUERIES = [
  "WITH t ( a , b ) AS ( VALUES ( 1 , 'x' ) , ( 2 , NULL ) ) SELECT DISTINCT t . * , a + 1 AS c FROM t ORDER BY 1 DESC NULLS LAST LIMIT 2",
  'SELECT id % 2 k , sum ( id ) FILTER ( WHERE id > 1 ) FROM range ( 1 , 9 ) GROUP BY k HAVING count ( * ) > 0 ORDER BY max ( id )',
  'SELECT * FROM ( SELECT 1 id ) l FULL JOIN range ( 3 ) r USING ( id ) UNION ALL SELECT 1.5e3',
  "SELECT CASE WHEN 1 IN ( 1 , 2 ) THEN CAST ( '1' AS DECIMAL ( 5 , 2 ) ) END , array ( 1 ) [ 0 ] , NULL :: MAP < INT , STRUCT < a : INT > >",
  "SELECT DATE '2021-01-01' + INTERVAL '1 2' DAY TO HOUR , trim ( BOTH 'x' FROM 'y' ) NOT LIKE 'a' ESCAPE '!' , - 1 BETWEEN 0 AND 2",
].map((query) => query.split(' '));
const TOKENS = [...QUERIES.flat(), ..."' ` /* /*+ -- \\ ; \0 😀 1e999 0 constructor __proto__ toString".split(' ')];

let seed = 1;
const below = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
const pick = (items) => items[below(items.length)];

const spark = SparkSession.builder().master('local[1]').getOrCreate();
t.teardown(() => spark.stop());

const crashes = [];
let accepted = 0;
for (let round = 0; round < 1500; round++) {
  const tokens = [...pick(QUERIES)];
  for (let edits = 1 + below(2); edits > 0; edits--)
    tokens.splice(below(tokens.length), below(3), ...(below(3) > 0 ? [pick(TOKENS)] : []));
  try {
    await spark.sql(tokens.join(' ')).schema();
    accepted++;
  } catch (error) {
    if (!(error instanceof AnalysisException)) crashes.push(`${tokens.join(' ')}: ${error.message}`);
  }
}
t.strictSame(crashes, [], 'damaged SQL gets only analysis errors');
t.ok(accepted > 20, 'some of it reaches the end of the analyzer');
