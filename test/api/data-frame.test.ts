// Each DataFrame has the schema and the rows, or the error, that PySpark gave.
import { functions as F } from 'kindling';

import { onEachMaster } from '../support/sessions.js';

const casesOf = (spark, a, b, big = a.filter('k > 1'), counts = a.groupBy('k').count()) => [
  [
    () => a.select('*', a.col('k').plus(1), F.lit(1), F.lit('x'), F.lit(1.5), F.lit(null), F.lit(true)),
    'struct<k:int,x:string,(k + 1):int,1:int,x:string,1.5:double,NULL:void,true:boolean>',
    '{"k":1,"x":"a","(k + 1)":2,"1":1,"x":"x","1.5":1.5,"true":true} {"k":2,"x":"b","(k + 1)":3,"1":1,"x":"x","1.5":1.5,"true":true} {"x":"c","1":1,"x":"x","1.5":1.5,"true":true}',
  ],
  [
    () => a.select(['x', 'K']).select(F.col('x').alias('y').alias('z'), F.col('k').cast('string')),
    'struct<z:string,k:string>',
    '{"z":"a","k":"1"} {"z":"b","k":"2"} {"z":"c"}',
  ],
  [
    () =>
      a.select(
        F.col('k').plus(1).cast('string'),
        F.col('k').alias('j').plus(1),
        F.col('k').neq(1),
        F.col('k').gt(1).not(),
        F.col('k').between(1, 2),
        F.col('k').isin(1, 5),
        F.col('k').eqNullSafe(null),
      ),
    'struct<CAST((k + 1) AS STRING):string,(k AS j + 1):int,(NOT (k = 1)):boolean,(NOT (k > 1)):boolean,((k >= 1) AND (k <= 2)):boolean,(k IN (1, 5)):boolean,(k <=> NULL):boolean>',
    '{"(k <=> NULL)":true} {"CAST((k + 1) AS STRING)":"2","(k AS j + 1)":2,"(NOT (k = 1))":false,"(NOT (k > 1))":true,"((k >= 1) AND (k <= 2))":true,"(k IN (1, 5))":true,"(k <=> NULL)":false} {"CAST((k + 1) AS STRING)":"3","(k AS j + 1)":3,"(NOT (k = 1))":true,"(NOT (k > 1))":false,"((k >= 1) AND (k <= 2))":true,"(k IN (1, 5))":false,"(k <=> NULL)":false}',
  ],
  [
    () => a.select(F.col('k').isin([])),
    'struct<(k IN ()):boolean>',
    '{"(k IN ())":false} {"(k IN ())":false} {"(k IN ())":false}',
  ],
  [
    () =>
      a.select(
        F.col('x').startswith('a'),
        F.col('x').contains('a'),
        F.col('x').substr(1, 1),
        F.col('x').like('a%'),
        F.col('x').rlike('a'),
        F.col('k').isNull(),
        F.when(F.col('k').gt(1), 'y').otherwise('n'),
      ),
    'struct<startswith(x, a):boolean,contains(x, a):boolean,substr(x, 1, 1):string,x LIKE a%:boolean,RLIKE(x, a):boolean,(k IS NULL):boolean,CASE WHEN (k > 1) THEN y ELSE n END:string>',
    '{"startswith(x, a)":false,"contains(x, a)":false,"substr(x, 1, 1)":"b","x LIKE a%":false,"RLIKE(x, a)":false,"(k IS NULL)":false,"CASE WHEN (k > 1) THEN y ELSE n END":"y"} {"startswith(x, a)":false,"contains(x, a)":false,"substr(x, 1, 1)":"c","x LIKE a%":false,"RLIKE(x, a)":false,"(k IS NULL)":true,"CASE WHEN (k > 1) THEN y ELSE n END":"n"} {"startswith(x, a)":true,"contains(x, a)":true,"substr(x, 1, 1)":"a","x LIKE a%":true,"RLIKE(x, a)":true,"(k IS NULL)":false,"CASE WHEN (k > 1) THEN y ELSE n END":"n"}',
  ],
  [
    () => a.select(F.col('k').cast('long').cast('string'), F.col('k').alias('j').cast('long').cast('string')),
    'struct<k:string,j:string>',
    '{"k":"1","j":"1"} {"k":"2","j":"2"} {}',
  ],
  [() => a.select(), 'struct<>', '{} {} {}'],
  [
    () => a.selectExpr('k + 1 AS j', '*', 'upper(x)'),
    'struct<j:int,k:int,x:string,upper(x):string>',
    '{"j":2,"k":1,"x":"a","upper(x)":"A"} {"j":3,"k":2,"x":"b","upper(x)":"B"} {"x":"c","upper(x)":"C"}',
  ],
  [() => a.selectExpr('count(*)', 'max(k) m'), 'struct<count(1):bigint,m:int>', '{"count(1)":3,"m":2}'],
  [() => a.filter('k > 1').where(a.col('x').isNotNull()), 'struct<k:int,x:string>', '{"k":2,"x":"b"}'],
  [() => a.select('x').filter(F.col('k').eq(1)), 'struct<x:string>', '{"x":"a"}'],
  [() => a.select('x').filter(a.col('k').eq(1)), 'struct<x:string>', '{"x":"a"}'],
  [() => a.drop('k').orderBy(F.desc('k')), 'struct<x:string>', '{"x":"b"} {"x":"a"} {"x":"c"}'],
  [() => a.withColumnRenamed('k', 'j').filter('k = 1'), 'struct<j:int,x:string>', '{"j":1,"x":"a"}'],
  [() => a.withColumnRenamed('k', 'j').select(a.col('k')), 'MISSING_ATTRIBUTES'],
  [() => a.withColumn('k', F.col('k').plus(1)).filter(a.col('k').eq(1)), 'struct<k:int,x:string>', '{"k":2,"x":"a"}'],
  [
    () => a.withColumn('K', F.col('k').multiply(2)).withColumn('a.b', F.lit(0)),
    'struct<K:int,x:string,a.b:int>',
    '{"K":2,"x":"a","a.b":0} {"K":4,"x":"b","a.b":0} {"x":"c","a.b":0}',
  ],
  [
    () => a.withColumns({ k: F.lit(0), j: F.col('k') }),
    'struct<k:int,x:string,j:int>',
    '{"k":0,"x":"a","j":1} {"k":0,"x":"b","j":2} {"k":0,"x":"c"}',
  ],
  [() => a.withColumn('m', F.max('k')), 'MISSING_GROUP_BY'],
  [() => a.withColumn('m', F.col('*')), 'INVALID_USAGE_OF_STAR_OR_REGEX'],
  [
    () => a.withColumnRenamed('K', 'x').withColumnRenamed('none', 'z').toDF('p', 'q'),
    'struct<p:int,q:string>',
    '{"p":1,"q":"a"} {"p":2,"q":"b"} {"q":"c"}',
  ],
  [
    () => a.withColumnsRenamed({ k: 'j', j: 'i' }),
    'struct<i:int,x:string>',
    '{"i":1,"x":"a"} {"i":2,"x":"b"} {"x":"c"}',
  ],
  [() => a.toDF('p', 'q').filter('k = 1'), 'struct<p:int,q:string>', '{"p":1,"q":"a"}'],
  [() => a.toDF('p'), 'ASSIGNMENT_ARITY_MISMATCH'],
  [() => a.drop('K', 'none'), 'struct<x:string>', '{"x":"a"} {"x":"b"} {"x":"c"}'],
  [() => a.drop(F.col('k'), F.col('none')), 'struct<x:string>', '{"x":"a"} {"x":"b"} {"x":"c"}'],
  [() => a.alias('t').drop('t.k'), 'struct<k:int,x:string>', '{"k":1,"x":"a"} {"k":2,"x":"b"} {"x":"c"}'],
  [() => a.alias('t').drop(F.col('t.k')), 'struct<x:string>', '{"x":"a"} {"x":"b"} {"x":"c"}'],
  [() => a.alias('t').select('x').filter('t.k = 1'), 'struct<x:string>', '{"x":"a"}'],
  [() => a.select('x').alias('t').filter('k = 1'), 'UNRESOLVED_COLUMN'],
  [() => a.dropDuplicates(['x']).select('x').orderBy('k'), 'struct<x:string>', '{"x":"c"} {"x":"a"} {"x":"b"}'],
  [() => a.join(b, 'k'), 'struct<k:int,x:string,y:string>', '{"k":2,"x":"b","y":"p"}'],
  [
    () => a.join(b, ['k'], 'outer').select('k', a.col('k').alias('l'), b.col('k').alias('r')),
    'struct<k:int,l:int,r:int>',
    '{"k":1,"l":1} {"k":2,"l":2,"r":2} {"k":3,"r":3} {} {}',
  ],
  [
    () => a.join(b, 'k', 'left').filter(b.col('k').isNull()),
    'struct<k:int,x:string,y:string>',
    '{"k":1,"x":"a"} {"x":"c"}',
  ],
  [() => a.join(b, 'k', 'left').select(b.col('*')), 'struct<k:int,y:string>', '{"k":2,"y":"p"} {} {}'],
  [() => a.join(b, 'k', 'left').withColumn('z', F.lit(1)).select(b.col('k')), 'struct<k:int>', '{"k":2} {} {}'],
  [() => a.join(b, 'k', 'left').filter('x < "c"').select(b.col('k')), 'struct<k:int>', '{"k":2} {}'],
  [
    () => a.join(b, 'k', 'left').drop(b.col('k')),
    'struct<k:int,x:string,y:string>',
    '{"k":1,"x":"a"} {"k":2,"x":"b","y":"p"} {"x":"c"}',
  ],
  [
    () => a.join(b, 'k', 'right').drop(a.col('k')),
    'struct<k:int,x:string,y:string>',
    '{"k":2,"x":"b","y":"p"} {"k":3,"y":"q"} {"y":"r"}',
  ],
  [
    () => a.join(b, 'k', 'full').drop(a.col('k')),
    'struct<k:int,x:string,y:string>',
    '{"k":1,"x":"a"} {"k":2,"x":"b","y":"p"} {"k":3,"y":"q"} {"x":"c"} {"y":"r"}',
  ],
  [
    () => a.alias('l').join(b.alias('r'), 'k', 'left').withColumn('z', F.lit(1)).select('r.k', 'l.x'),
    'struct<k:int,x:string>',
    '{"k":2,"x":"b"} {"x":"a"} {"x":"c"}',
  ],
  [
    () => a.join(b, a.col('k').eq(b.col('k')), 'left').drop(b.col('k')),
    'struct<k:int,x:string,y:string>',
    '{"k":1,"x":"a"} {"k":2,"x":"b","y":"p"} {"x":"c"}',
  ],
  [() => a.join(b, a.col('k').eq(b.col('k'))).drop('k'), 'struct<x:string,y:string>', '{"x":"b","y":"p"}'],
  [() => a.join(b, a.col('k').eq(b.col('k'))).drop(F.col('k')), 'AMBIGUOUS_REFERENCE'],
  [() => a.join(b, a.col('k').eq(b.col('k'))).select('k'), 'AMBIGUOUS_REFERENCE'],
  [
    () =>
      a
        .join(b, a.col('k').eq(b.col('k')))
        .withColumn('k', F.lit(0))
        .toDF('p', 'q', 'r', 's'),
    'struct<p:int,q:string,r:int,s:string>',
    '{"p":0,"q":"b","r":0,"s":"p"}',
  ],
  [
    () =>
      a
        .join(b, a.col('k').lt(b.col('k')))
        .dropDuplicates(['k'])
        .select('x', 'y'),
    'struct<x:string,y:string>',
    '{"x":"a","y":"p"} {"x":"a","y":"q"} {"x":"b","y":"q"}',
  ],
  [
    () => a.join(b, [a.col('k').lt(b.col('k')), b.col('y').eq('q')], 'left_anti'),
    'struct<k:int,x:string>',
    '{"x":"c"}',
  ],
  [() => a.join(b, a.col('k').eq(b.col('k')), 'semi').select(b.col('k')), 'MISSING_ATTRIBUTES'],
  [
    () =>
      a
        .join(F.broadcast(b), a.col('k').eq(b.col('k')), 'full')
        .groupBy(b.col('k'))
        .count(),
    'struct<k:int,count:bigint>',
    '{"count":3} {"k":2,"count":1} {"k":3,"count":1}',
  ],
  [
    () => a.crossJoin(b).select(a.col('*'), b.col('y')),
    'struct<k:int,x:string,y:string>',
    '{"k":1,"x":"a","y":"p"} {"k":1,"x":"a","y":"q"} {"k":1,"x":"a","y":"r"} {"k":2,"x":"b","y":"p"} {"k":2,"x":"b","y":"q"} {"k":2,"x":"b","y":"r"} {"x":"c","y":"p"} {"x":"c","y":"q"} {"x":"c","y":"r"}',
  ],
  [() => a.join(b, 'k', 'cross'), 'struct<k:int,x:string,y:string>', '{"k":2,"x":"b","y":"p"}'],
  [() => a.join(b, 'k', 'sideways'), 'UNSUPPORTED_JOIN_TYPE'],
  [
    () => a.join(a, 'k').toDF('k', 'l', 'r'),
    'struct<k:int,l:string,r:string>',
    '{"k":1,"l":"a","r":"a"} {"k":2,"l":"b","r":"b"}',
  ],
  [
    () => a.join(a, a.col('k').eq(a.col('k'))).toDF('p', 'q', 'r', 's'),
    'struct<p:int,q:string,r:int,s:string>',
    '{"p":1,"q":"a","r":1,"s":"a"} {"p":2,"q":"b","r":2,"s":"b"}',
  ],
  [
    () =>
      a
        .alias('l')
        .join(a.alias('r'), F.col('l.k').lt(F.col('r.k')))
        .select('l.x', F.col('r.x').alias('y')),
    'struct<x:string,y:string>',
    '{"x":"a","y":"b"}',
  ],
  [
    () => a.join(big, a.col('k').eq(big.col('k'))).toDF('p', 'q', 'r', 's'),
    'struct<p:int,q:string,r:int,s:string>',
    '{"p":2,"q":"b","r":2,"s":"b"}',
  ],
  [
    () =>
      big
        .join(a, big.col('k').eq(a.col('k')), 'right')
        .drop(big.col('k'))
        .drop(big.col('x')),
    'struct<k:int,x:string>',
    '{"k":1,"x":"a"} {"k":2,"x":"b"} {"x":"c"}',
  ],
  [
    () => a.join(counts, a.col('k').eq(counts.col('k'))).select(a.col('x'), counts.col('count')),
    'struct<x:string,count:bigint>',
    '{"x":"a","count":1} {"x":"b","count":1}',
  ],
  [() => a.select(big.col('k')), 'struct<k:int>', '{"k":1} {"k":2} {}'],
  [() => a.select(b.col('k')), 'MISSING_ATTRIBUTES'],
  [() => a.union(b).filter(a.col('k').eq(2)), 'struct<k:int,x:string>', '{"k":2,"x":"b"} {"k":2,"x":"p"}'],
  [() => a.union(b).select(b.col('k')), 'MISSING_ATTRIBUTES'],
  [() => a.unionAll(a).distinct(), 'struct<k:int,x:string>', '{"k":1,"x":"a"} {"k":2,"x":"b"} {"x":"c"}'],
  [
    () => a.unionByName(a.select('x', F.col('K').cast('double'))),
    'struct<k:double,x:string>',
    '{"k":1.0,"x":"a"} {"k":1.0,"x":"a"} {"k":2.0,"x":"b"} {"k":2.0,"x":"b"} {"x":"c"} {"x":"c"}',
  ],
  [() => a.unionByName(b), 'UNRESOLVED_COLUMN_AMONG_FIELD_NAMES'],
  [
    () => a.unionByName(b, true),
    'struct<k:int,x:string,y:string>',
    '{"k":1,"x":"a"} {"k":2,"x":"b"} {"k":2,"y":"p"} {"k":3,"y":"q"} {"x":"c"} {"y":"r"}',
  ],
  [() => a.union(a).dropDuplicates(['x']), 'struct<k:int,x:string>', '{"k":1,"x":"a"} {"k":2,"x":"b"} {"x":"c"}'],
  [() => a.dropDuplicates([]).select(F.count('*')), 'struct<count(1):bigint>', '{"count(1)":1}'],
  [() => a.dropDuplicates(['none']), 'UNRESOLVED_COLUMN_AMONG_FIELD_NAMES'],
  [
    () => a.union(b).orderBy(F.desc('x')).dropDuplicates(['k']),
    'struct<k:int,x:string>',
    '{"k":1,"x":"a"} {"k":2,"x":"p"} {"k":3,"x":"q"} {"x":"r"}',
  ],
  [
    () => a.groupBy('k').agg(F.count('*'), F.max('x'), F.countDistinct('x'), F.count(F.lit(1)).alias('n')),
    'struct<k:int,count(1):bigint,max(x):string,count(DISTINCT x):bigint,n:bigint>',
    '{"count(1)":1,"max(x)":"c","count(DISTINCT x)":1,"n":1} {"k":1,"count(1)":1,"max(x)":"a","count(DISTINCT x)":1,"n":1} {"k":2,"count(1)":1,"max(x)":"b","count(DISTINCT x)":1,"n":1}',
  ],
  [
    () => a.groupBy(F.col('k').mod(2).alias('m')).count().filter('m = 1'),
    'struct<m:int,count:bigint>',
    '{"m":1,"count":1}',
  ],
  [
    () => a.groupBy(F.col('k').mod(2), F.lit(1)).count(),
    'struct<(k % 2):int,1:int,count:bigint>',
    '{"(k % 2)":0,"1":1,"count":1} {"(k % 2)":1,"1":1,"count":1} {"1":1,"count":1}',
  ],
  [() => a.groupBy('k').sum(), 'struct<k:int,sum(k):bigint>', '{"k":1,"sum(k)":1} {"k":2,"sum(k)":2} {}'],
  [() => a.groupBy().avg('k'), 'struct<avg(k):double>', '{"avg(k)":1.5}'],
  [
    () => a.groupBy('k').agg({ x: 'max' }),
    'struct<k:int,max(x):string>',
    '{"k":1,"max(x)":"a"} {"k":2,"max(x)":"b"} {"max(x)":"c"}',
  ],
  [() => a.agg({ '*': 'count' }), 'struct<count(1):bigint>', '{"count(1)":3}'],
  [() => a.groupBy('k').agg(F.col('x')), 'MISSING_AGGREGATION'],
  [
    () => a.groupBy('k').agg(F.max('x').alias('m')).filter(F.count('*').gt(0)),
    'struct<k:int,m:string>',
    '{"k":1,"m":"a"} {"k":2,"m":"b"} {"m":"c"}',
  ],
  [
    () => a.groupBy('k').count().orderBy(F.max('x').desc()),
    'struct<k:int,count:bigint>',
    '{"count":1} {"k":2,"count":1} {"k":1,"count":1}',
  ],
  [() => a.groupBy('k').count().filter(F.col('x').eq('a')), 'UNRESOLVED_COLUMN'],
  [() => a.groupBy('k').count().select('k').filter('count = 1'), 'struct<k:int>', '{"k":1} {"k":2} {}'],
  [() => a.groupBy('k').agg(F.max('x').alias('x')).select(F.min('x')), 'struct<min(x):string>', '{"min(x)":"a"}'],
  [
    () => a.select(F.struct('k', 'x').alias('s')).groupBy('s.k').count(),
    'struct<k:int,count:bigint>',
    '{"count":1} {"k":1,"count":1} {"k":2,"count":1}',
  ],
  [
    () =>
      a
        .select(F.struct('k', 'x').alias('s'))
        .select(F.col('s').getField('k'), 's.x', F.col('s.k').cast('long').alias('j')),
    'struct<s.k:int,x:string,j:bigint>',
    '{"s.k":1,"x":"a","j":1} {"s.k":2,"x":"b","j":2} {"x":"c"}',
  ],
  [
    () =>
      a
        .select(F.struct('k', 'x').alias('s'))
        .select(F.col('s.k').cast('long'), F.col('s').getField('x').cast('string')),
    'struct<CAST(s.k AS BIGINT):bigint,CAST(s.x AS STRING):string>',
    '{"CAST(s.k AS BIGINT)":1,"CAST(s.x AS STRING)":"a"} {"CAST(s.k AS BIGINT)":2,"CAST(s.x AS STRING)":"b"} {"CAST(s.x AS STRING)":"c"}',
  ],
  [() => a.orderBy(F.col('k').asc_nulls_last()).limit(2), 'struct<k:int,x:string>', '{"k":1,"x":"a"} {"k":2,"x":"b"}'],
  [
    () => a.orderBy(F.desc('k')).withColumn('j', F.lit(1)).filter('x < "c"'),
    'struct<k:int,x:string,j:int>',
    '{"k":2,"x":"b","j":1} {"k":1,"x":"a","j":1}',
  ],
  [() => a.orderBy(F.desc('x')).coalesce(1).select('k'), 'struct<k:int>', '{} {"k":2} {"k":1}'],
  [
    () => a.orderBy(F.desc('x')).agg(F.collect_list('x'), F.first('x')),
    'struct<collect_list(x):array<string>,first(x):string>',
    '{"collect_list(x)":["c","b","a"],"first(x)":"c"}',
  ],
  [() => a.orderBy(F.lit(1), F.desc('x')), 'struct<k:int,x:string>', '{"x":"c"} {"k":1,"x":"a"} {"k":2,"x":"b"}'],
  [
    () => a.repartition(3).coalesce(2).repartition(2, 'k').repartition('x'),
    'struct<k:int,x:string>',
    '{"k":1,"x":"a"} {"k":2,"x":"b"} {"x":"c"}',
  ],
  [() => spark.range(0), 'struct<id:bigint>', ''],
  [() => spark.range(5, 0, -2).select(F.sum('id')), 'struct<sum(id):bigint>', '{"sum(id)":9}'],
  [() => a.drop(big.col('k')), 'struct<x:string>', '{"x":"a"} {"x":"b"} {"x":"c"}'],
  [() => a.drop(b.col('k')), 'struct<k:int,x:string>', '{"k":1,"x":"a"} {"k":2,"x":"b"} {"x":"c"}'],
  [
    () => a.filter('k < 5').select(big.col('x'), counts.col('k')),
    'struct<x:string,k:int>',
    '{"x":"a","k":1} {"x":"b","k":2}',
  ],
  [
    () => a.select(F.col('k').cast('long').try_cast('string'), F.col('k').plus(1).cast('long').cast('string')),
    'struct<k:string,CAST(CAST((k + 1) AS BIGINT) AS STRING):string>',
    '{"k":"1","CAST(CAST((k + 1) AS BIGINT) AS STRING)":"2"} {"k":"2","CAST(CAST((k + 1) AS BIGINT) AS STRING)":"3"} {}',
  ],
  [
    () => a.groupBy(F.col('k').cast('long').cast('string')).agg(F.max('x').cast('binary').cast('string')),
    'struct<CAST(CAST(k AS BIGINT) AS STRING):string,CAST(CAST(max(x) AS BINARY) AS STRING):string>',
    '{"CAST(CAST(k AS BIGINT) AS STRING)":"1","CAST(CAST(max(x) AS BINARY) AS STRING)":"a"} {"CAST(CAST(k AS BIGINT) AS STRING)":"2","CAST(CAST(max(x) AS BINARY) AS STRING)":"b"} {"CAST(CAST(max(x) AS BINARY) AS STRING)":"c"}',
  ],
  [
    () =>
      a
        .groupBy('k')
        .agg(F.sum('k').cast('int'), F.max('x').alias('m').cast('string'), F.round(F.avg('k'), 1), F.sum('k').plus(1)),
    'struct<k:int,CAST(sum(k) AS INT):int,m:string,round(avg(k), 1):double,(sum(k) + 1):bigint>',
    '{"k":1,"CAST(sum(k) AS INT)":1,"m":"a","round(avg(k), 1)":1.0,"(sum(k) + 1)":2} {"k":2,"CAST(sum(k) AS INT)":2,"m":"b","round(avg(k), 1)":2.0,"(sum(k) + 1)":3} {"m":"c"}',
  ],
  [
    () =>
      a.select(
        F.col('k').cast('long').plus(1),
        F.upper(F.col('x').alias('z')),
        F.col('k').gt(1).and(true).or(false).or(true),
      ),
    'struct<(CAST(k AS BIGINT) + 1):bigint,upper(x AS z):string,((((k > 1) AND true) OR false) OR true):boolean>',
    '{"(CAST(k AS BIGINT) + 1)":2,"upper(x AS z)":"A","((((k > 1) AND true) OR false) OR true)":true} {"(CAST(k AS BIGINT) + 1)":3,"upper(x AS z)":"B","((((k > 1) AND true) OR false) OR true)":true} {"upper(x AS z)":"C","((((k > 1) AND true) OR false) OR true)":true}',
  ],
  [
    () => a.select(F.sum('k').alias('s'), F.count(a.col('*'))),
    'struct<s:bigint,count(1):bigint>',
    '{"s":3,"count(1)":3}',
  ],
  [() => a.select(F.countDistinct('*')), 'struct<count(DISTINCT k, x):bigint>', '{"count(DISTINCT k, x)":2}'],
  [
    () => a.groupBy('k', 'k').count(),
    'struct<k:int,k:int,count:bigint>',
    '{"count":1} {"k":1,"k":1,"count":1} {"k":2,"k":2,"count":1}',
  ],
  [
    () => a.groupBy('K').sum('K').withColumnRenamed('sum(K)', 's'),
    'struct<K:int,s:bigint>',
    '{"K":1,"s":1} {"K":2,"s":2} {}',
  ],
  [
    () => a.groupBy('k').agg({ x: 'count' }).select('count(x)'),
    'struct<count(x):bigint>',
    '{"count(x)":1} {"count(x)":1} {"count(x)":1}',
  ],
  [() => a.groupBy('k').agg({ k: 'stddev' }), 'struct<k:int,stddev(k):double>', '{"k":1} {"k":2} {}'],
  [() => a.groupBy('k').agg({ k: 'std' }), 'struct<k:int,stddev(k):double>', '{"k":1} {"k":2} {}'],
  [
    () => a.groupBy('k').agg({ '*': 'size' }),
    'struct<k:int,count(1):bigint>',
    '{"count(1)":1} {"k":1,"count(1)":1} {"k":2,"count(1)":1}',
  ],
  [
    () => a.groupBy(F.lit(2), 'k').count(),
    'struct<2:int,k:int,count:bigint>',
    '{"2":2,"count":1} {"2":2,"k":1,"count":1} {"2":2,"k":2,"count":1}',
  ],
  [
    () => a.groupBy(F.expr('k + 1 AS j')).mean(),
    'struct<j:int,avg(k):double>',
    '{"j":2,"avg(k)":1.0} {"j":3,"avg(k)":2.0} {}',
  ],
  [
    () => a.select(F.col('k').alias('a.b')).select('`a.b`').withColumnRenamed('a.b', 'c d').select('c d'),
    'struct<c d:int>',
    '{"c d":1} {"c d":2} {}',
  ],
  [() => a.select(F.col('k').alias('a.b')).select('a.b'), 'UNRESOLVED_COLUMN'],
  [() => a.select(F.col('k').alias('a.b')).dropDuplicates(['a.b']).drop('a.b'), 'struct<>', '{} {} {}'],
  [
    () => a.toDF('a.b', 'x').join(b.toDF('a.b', 'y'), 'a.b'),
    'struct<a.b:int,x:string,y:string>',
    '{"a.b":2,"x":"b","y":"p"}',
  ],
  [
    () => a.select('k', 'k').withColumn('k', F.lit(1)),
    'struct<k:int,k:int>',
    '{"k":1,"k":1} {"k":1,"k":1} {"k":1,"k":1}',
  ],
  [() => a.select('k', 'k').withColumnRenamed('k', 'j'), 'struct<j:int,j:int>', '{"j":1,"j":1} {"j":2,"j":2} {}'],
  [() => a.select('k', 'k').distinct().drop(a.col('k')), 'struct<>', '{} {} {}'],
  [
    () => a.alias('t').withColumn('j', F.lit(1)).withColumnRenamed('x', 'z').select('t.*'),
    'struct<k:int>',
    '{"k":1} {"k":2} {}',
  ],
  [() => a.alias('t').groupBy('t.k').count().select('t.k'), 'struct<k:int>', '{"k":1} {"k":2} {}'],
  [() => a.alias('t').join(b, 'k').select('t.*', 'y'), 'struct<k:int,x:string,y:string>', '{"k":2,"x":"b","y":"p"}'],
  [
    () => a.join(b, 'k').join(b.toDF('k', 'z'), 'k', 'full').select('*'),
    'struct<k:int,x:string,y:string,z:string>',
    '{"k":2,"x":"b","y":"p","z":"p"} {"k":3,"z":"q"} {"z":"r"}',
  ],
  [
    () => a.join(b, 'k', 'full').select('x', 'k').filter(b.col('k').isNull()),
    'struct<x:string,k:int>',
    '{"x":"a","k":1} {"x":"c"} {}',
  ],
  [() => a.join(b, 'k', 'left').select('*').select(b.col('*')), 'struct<k:int,y:string>', '{"k":2,"y":"p"} {} {}'],
  [() => a.alias('l').join(b.alias('r'), 'k').drop('k').select('l.*'), 'struct<x:string>', '{"x":"b"}'],
  [() => a.join(b, 'k').withColumn('k', F.lit(9)).select(a.col('k')), 'MISSING_ATTRIBUTES'],
  [() => a.join(b, 'k').drop('k').select('k'), 'UNRESOLVED_COLUMN'],
  [() => a.join(b, F.expr('t.k = u.k')).select('u.*'), 'struct<k:int,y:string>', '{"k":2,"y":"p"}'],
  [
    () => a.join(b, null, 'left'),
    'struct<k:int,x:string,k:int,y:string>',
    '{"k":1,"x":"a","k":2,"y":"p"} {"k":1,"x":"a","k":3,"y":"q"} {"k":1,"x":"a","y":"r"} {"k":2,"x":"b","k":2,"y":"p"} {"k":2,"x":"b","k":3,"y":"q"} {"k":2,"x":"b","y":"r"} {"x":"c","k":2,"y":"p"} {"x":"c","k":3,"y":"q"} {"x":"c","y":"r"}',
  ],
  [
    () =>
      a
        .withColumn('j', F.col('k').plus(1))
        .withColumn('k', F.col('j').plus(1))
        .withColumn('j', F.col('k').plus(1))
        .filter('j = 4'),
    'struct<k:int,x:string,j:int>',
    '{"k":3,"x":"a","j":4}',
  ],
  [
    () => a.withColumns({ j: F.col('k').plus(1), i: F.col('j').plus(1) }),
    'struct<k:int,x:string,j:int,i:int>',
    '{"k":1,"x":"a","j":2,"i":3} {"k":2,"x":"b","j":3,"i":4} {"x":"c"}',
  ],
  [() => a.orderBy('k').offset(1).limit(1), 'struct<k:int,x:string>', '{"k":1,"x":"a"}'],
  [
    () => a.orderBy(F.col('k').alias('j').desc()),
    'struct<k:int,x:string>',
    '{"k":2,"x":"b"} {"k":1,"x":"a"} {"x":"c"}',
  ],
  [() => a.orderBy(F.expr('k DESC')), 'struct<k:int,x:string>', '{"x":"c"} {"k":1,"x":"a"} {"k":2,"x":"b"}'],
  [() => a.filter(F.col('k').alias('j').gt(1)), 'struct<k:int,x:string>', '{"k":2,"x":"b"}'],
  [() => a.filter('k'), 'DATATYPE_MISMATCH'],
  [
    () => a.select(F.lit([1, 2]), F.lit(3000000000), F.col('k').isin(null, 1)),
    'struct<array(1, 2):array<int>,3000000000:bigint,(k IN (NULL, 1)):boolean>',
    '{"array(1, 2)":[1,2],"3000000000":3000000000,"(k IN (NULL, 1))":true} {"array(1, 2)":[1,2],"3000000000":3000000000} {"array(1, 2)":[1,2],"3000000000":3000000000}',
  ],
  [
    () =>
      a
        .select(F.array('k').alias('l'), F.create_map('x', 'k').alias('m'))
        .select(F.col('l').getItem(0), F.col('m').getItem('a'), 'm.b'),
    'struct<l[0]:int,m[a]:int,b:int>',
    '{"l[0]":1,"m[a]":1} {"l[0]":2,"b":2} {}',
  ],
];

async function answerOf(build) {
  try {
    const rows = await build().toJSON().collect();
    const isSorted = /orderBy(?!.*dropDuplicates)/s.test(String(build));
    return [(await build().schema()).simpleString(), (isSorted ? rows : rows.toSorted()).join(' ')];
  } catch (error) {
    return [error.condition.split('.')[0]];
  }
}

await onEachMaster(
  async (t, spark, master) => {
    const spread = (data) => (master.includes('cluster') ? data.repartition(2) : data);
    const a = spread(spark.sql("SELECT * FROM VALUES (1, 'a'), (2, 'b'), (NULL, 'c') AS t(k, x)"));
    const b = spread(spark.sql("SELECT * FROM VALUES (2, 'p'), (3, 'q'), (NULL, 'r') AS u(k, y)"));
    const movesRows = (build) => /join|union|groupBy|orderBy|dropDuplicates|repartition|range/i.test(String(build));
    for (const [build, ...expected] of casesOf(spark, a, b))
      if (!master.includes('cluster') || movesRows(build)) t.strictSame(await answerOf(build), expected, String(build));
  },
  { 'spark.sql.shuffle.partitions': 2, 'spark.sql.autoBroadcastJoinThreshold': -1 },
);
