// What PySpark's classes have and ours lack. Each is refused by name, rather than left undefined.
import { locate, unsupported } from '../types/errors.js';
import { captureOrigin } from '../types/origin.js';

const LACKING = {
  DataFrame: {
    properties: 'executionInfo isStreaming na plot rdd stat storageLevel writeStream',
    methods: `approxQuantile asTable cache checkpoint colRegex corr cov createGlobalTempView createOrReplaceGlobalTempView
      crosstab cube describe dropDuplicatesWithinWatermark dropna exceptAll exists fillna foreach foreachPartition
      freqItems groupingSets hint inputFiles intersect intersectAll isLocal lateralJoin localCheckpoint mapInArrow
      mapInPandas melt mergeInto metadataColumn nearestByJoin observe pandas_api persist randomSplit repartitionById
      repartitionByRange replace rollup sameSemantics sample sampleBy scalar semanticHash sortWithinPartitions subtract
      summary tail to toLocalIterator toPandas transpose unpersist unpivot withMetadata withWatermark writeTo zip
      zipWithIndex`,
  },
  SparkSession: {
    properties: 'catalog client dataSource profile readStream sparkContext streams tvf udf udtf',
    methods: `addArtifact addArtifacts addTag clearProgressHandlers clearTags copyFromLocalToFs emptyDataFrame getTags
      interruptAll interruptOperation interruptTag newSession registerProgressHandler removeProgressHandler removeTag`,
  },
  'SparkSession.builder()': { properties: '', methods: 'create enableHiveSupport remote' },
  'spark.conf': { properties: 'getAll', methods: 'isModifiable' },
  Column: { properties: '', methods: 'dropFields name outer over transform withField' },
  GroupedData: {
    properties: '',
    methods:
      'apply applyInArrow applyInPandas applyInPandasWithState cogroup pivot transformWithState transformWithStateInPandas',
  },
};

const WAYS_OUT: Readonly<Partial<Record<string, string>>> = {
  cache: 'Leave it out, or write the rows to Parquet and read them.',
  persist: 'Leave it out, or write the rows to Parquet and read them.',
  dropna: 'Use filter with isNotNull.',
  fillna: 'Use withColumn with F.coalesce.',
  na: 'Use filter with isNotNull, or F.coalesce.',
  hint: 'Use F.broadcast, repartition or coalesce.',
  name: 'Use alias.',
  toPandas: 'Use collect or toArrow.',
};

export function refuseLacking(prototype: object, owner: keyof typeof LACKING): void {
  for (const [kind, names] of Object.entries(LACKING[owner])) {
    for (const name of names.match(/\w+/g) ?? []) {
      const refuse = (): never => {
        throw locate(unsupported(`${owner}.${name}`, WAYS_OUT[name]), captureOrigin());
      };
      Object.defineProperty(prototype, name, kind === 'methods' ? { value: refuse, writable: true } : { get: refuse });
    }
  }
}
