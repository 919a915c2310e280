import { tableFromIPC, tableToIPC } from 'apache-arrow';
import Big from 'big.js';
import { ArrayType, DataType, DecimalType, functions as F, LongType, StructField, StructType } from 'kindling';
import t from 'tap';

import { onEachMaster } from '../support/sessions.js';
import { EVERY_TYPE } from './every-type.js';

const ROW = {
  b: true,
  y: 1,
  s: 2,
  i: 3,
  l: 4,
  f: Math.fround(1.1),
  d: 1e10,
  dec: new Big('12.5'),
  t: 'é',
  bin: new Uint8Array([0, 255]),
  day: new Date('2021-01-31'),
  ts: new Date('2021-01-31T01:02:03.456Z'),
  ntz: new Date(-1),
  ym: { months: 14 },
  dt: { microseconds: 5_400_000_000 },
  a: [1, null],
  m: new Map([['k', [1.5]]]),
  st: { x: 1, y: { z: null } },
  v: null,
};
const NULLS = Object.fromEntries(Object.keys(ROW).map((name) => [name, null]));

await onEachMaster(async (t, spark) => {
  const everyType = spark.sql(EVERY_TYPE).repartition(2);
  const ddl = (await everyType.dtypes()).map((pair) => pair.join(' ')).join(', ');

  t.strictSame(await everyType.collect(), [ROW], 'each type has its value');
  t.strictSame(
    await everyType.toJSON().collect(),
    [
      '{"b":true,"y":1,"s":2,"i":3,"l":4,"f":1.1,"d":1.0E10,"dec":12.50,"t":"é","bin":"AP8=","day":"2021-01-31",' +
        `"ts":"2021-01-31T01:02:03.456Z","ntz":"1969-12-31T23:59:59.999","ym":"INTERVAL '1-2' YEAR TO MONTH",` +
        `"dt":"INTERVAL '0 01:30:00' DAY TO SECOND","a":[1,null],"m":{"k":[1.5]},"st":{"x":1,"y":{}}}`,
    ],
    'toJSON',
  );
  t.strictSame(
    await spark.sql('SELECT 9007199254740991 a, 9007199254740993 a, -9223372036854775808 __proto__').collect(),
    [{ a: 9007199254740991, a_1: 9007199254740993n, ['__proto__']: -(2n ** 63n) }],
    'a BIGINT is never rounded, and no name is lost',
  );

  await t.test('createDataFrame takes what collect gives', async (t) => {
    const back = (rows, schema) => spark.createDataFrame(rows, schema).repartition(2).orderBy('i').collect();
    t.strictSame(await back([ROW, {}], ddl), [NULLS, ROW], 'objects and DDL');
    t.strictSame(await back([Object.values(ROW)], await everyType.schema()), [ROW], 'arrays and a StructType');
    t.strictSame(await back([], ddl), [], 'no rows');
    const edges = [
      [1, -0, "'\0\\"],
      [2, NaN, ''],
      [3, -Infinity, '😀'],
    ];
    t.strictSame((await back(edges, ['i', 'd', 't'])).map(Object.values), edges, 'edges');
  });

  await t.test('toArrow', async (t) => {
    const data = everyType.union(spark.createDataFrame([{}], ddl)).orderBy(F.desc('i'));
    const table = tableFromIPC(tableToIPC(await data.toArrow()));
    t.equal(
      table.schema.fields
        .map(({ type }) => String(type))
        .slice(0, 16)
        .join(' '),
      'Bool Int8 Int16 Int32 Int64 Float32 Float64 Decimal[4e+2] Utf8 Binary Date32<DAY> Timestamp<MICROSECOND, UTC> ' +
        'Timestamp<MICROSECOND> Interval<YEAR_MONTH> Duration<MICROSECOND> List<Int32>',
    );
    const row = table.get(0);
    t.strictSame(
      [
        row.b,
        row.y,
        row.l,
        row.f,
        String(row.dec),
        row.t,
        [...row.bin],
        row.day,
        row.dt,
        [...row.a],
        [...row.m.k],
        row.st.x,
      ],
      [true, 1, 4n, ROW.f, '1250', 'é', [0, 255], ROW.day.getTime(), 5_400_000_000n, [1, null], [1.5], 1],
    );
    t.equal(table.getChild('ts').data[0].values[0], 1612054923456789n, 'microseconds are kept');
    t.strictSame({ ...table.get(1).toJSON() }, NULLS);
    const none = tableFromIPC(tableToIPC(await everyType.filter('false').toArrow()));
    t.strictSame([none.numRows, none.schema.names], [0, Object.keys(ROW)]);
  });

  await t.test('the first rows', async (t) => {
    const data = spark.range(0, 100, 1, 4).orderBy('id', { ascending: false });
    t.strictSame(
      [await data.head(), await data.head(1), await data.offset(98).take(5), await data.count()],
      [{ id: 99 }, [{ id: 99 }], [{ id: 1 }, { id: 0 }], 100],
    );
    t.strictSame([await data.limit(0).first(), await data.limit(0).isEmpty()], [undefined, true]);
  });

  await t.test('inferred types', async (t) => {
    const schemaOf = async (...args) => (await spark.createDataFrame(...args).schema()).simpleString();
    t.equal(
      await schemaOf([
        { n: 1, x: 1, when: new Date(0) },
        { x: 0.5, price: new Big(1), tags: ['a'], at: { y: true } },
      ]),
      'struct<n:bigint,x:double,when:timestamp,price:decimal(38,18),tags:array<string>,at:struct<y:boolean>>',
    );
    t.equal(await schemaOf([[1, 'a']], ['k']), 'struct<k:bigint,_2:string>');
    t.equal(await schemaOf([1, 2], 'int'), 'struct<value:int>');
  });

  await t.test('rows that do not fit', async (t) => {
    for (const [rows, schema, message] of [
      [[], [], /CANNOT_INFER_EMPTY_SCHEMA/],
      [[[null]], [], /CANNOT_DETERMINE_TYPE/],
      [[[1], ['a']], [], /CANNOT_MERGE_TYPE/],
      [[[1], [128]], 'a TINYINT', /Row 2, field `a` is 128/],
      [[[1.5]], 'a INT', /no INT/],
      [[[null]], 'a INT NOT NULL', /FIELD_NOT_NULLABLE/],
      [[[1, 2]], 'a INT', /Row 1/],
    ])
      t.throws(() => spark.createDataFrame(rows, schema), message);
  });
});

await t.test('data type classes', async (t) => {
  const schema = StructType([StructField('a b', LongType(), false)]).add('c', new ArrayType(DecimalType(5, 2)));
  t.equal(schema.simpleString(), 'struct<a b:bigint,c:array<decimal(5,2)>>');
  t.equal(schema.toDDL(), '`a b` BIGINT NOT NULL,c ARRAY<DECIMAL(5,2)>');
  t.equal(StructType.fromDDL(schema.toDDL()).json(), schema.json());
  t.equal(StructType.fromJson(JSON.parse(JSON.stringify(schema))).json(), schema.json());
  t.ok(schema.fields[0].dataType instanceof LongType);
  t.strictSame(
    ['int', 'decimal(4,2)', 'interval minute', 'interval year'].map((ddl) => DataType.fromDDL(ddl).typeName()),
    ['integer', 'decimal', 'daytimeinterval', 'yearmonthinterval'],
  );
  t.equal(
    StructType.fromDDL('m map<string,int>, s struct<x:int not null>').toDDL(),
    'm MAP<STRING, INT>,s STRUCT<x: INT NOT NULL>',
  );
});
