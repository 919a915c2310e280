// PySpark's classes for data types. As in Python, `new` may be left out.
import { inspect } from 'node:util';

import { parseDdl, parseTypeText } from '../sql/parser.js';
import {
  arrayOf,
  DAY_TIME_UNITS,
  isInterval,
  mapOf,
  structOf,
  YEAR_MONTH_UNITS,
  type Field,
  type PlainKind,
  type Type,
} from '../types/data-type.js';
import { AnalysisException, invalidArgument, present } from '../types/errors.js';
import { intervalType, typeFromJson, typeToJson, type TypeJson } from '../types/type-json.js';
import { fieldDdl, simpleString, treeString, typeName } from '../types/type-text.js';

export abstract class DataType {
  /** @internal */
  abstract get definition(): Type;

  /** Reads a type such as `array<int>`, or a schema such as `a INT, b STRING`. */
  static fromDDL(ddl: string): DataType {
    return toDataType(parseDdl(ddl));
  }

  typeName(): string {
    const { definition } = this;
    if (isInterval(definition)) return `${definition.kind.toLowerCase()}interval`;
    return typeName(definition).replace(/\(.*/, '');
  }

  simpleString(): string {
    return simpleString(this.definition);
  }

  jsonValue(): TypeJson {
    return typeToJson(this.definition);
  }

  json(): string {
    return JSON.stringify(this.jsonValue());
  }

  toJSON(): TypeJson {
    return this.jsonValue();
  }

  /** @internal */
  [inspect.custom](): string {
    return this.simpleString();
  }

  toString(): string {
    return this.simpleString();
  }
}

type Callable<Class extends new (...args: never[]) => unknown> = Class &
  ((...args: ConstructorParameters<Class>) => InstanceType<Class>);

function callable<Class extends new (...args: never[]) => unknown>(constructor: Class): Callable<Class> {
  return new Proxy(constructor, { apply: (target, _, args: never[]) => new target(...args) }) as Callable<Class>;
}

export const typeFrom = (type: DataType | string): Type =>
  typeof type === 'string' ? parseTypeText(type) : checked(type).definition;

function checked(type: DataType): DataType {
  if (type instanceof DataType) return type;
  throw invalidArgument("A data type is needed here. Write one as StringType(), with its brackets, or as 'string'.");
}

const PLAIN_CLASSES = new Map<string, new () => DataType>();

function plainType(kind: PlainKind): Callable<new () => DataType> {
  class PlainType extends DataType {
    get definition(): Type {
      return { kind };
    }
  }
  PLAIN_CLASSES.set(kind, PlainType);
  return callable(PlainType);
}

export const NullType = plainType('void');
export const BooleanType = plainType('boolean');
export const ByteType = plainType('byte');
export const ShortType = plainType('short');
export const IntegerType = plainType('integer');
export const LongType = plainType('long');
export const FloatType = plainType('float');
export const DoubleType = plainType('double');
export const StringType = plainType('string');
export const BinaryType = plainType('binary');
export const DateType = plainType('date');
export const TimestampType = plainType('timestamp');
export const TimestampNTZType = plainType('timestamp_ntz');
export const CalendarIntervalType = plainType('interval');
export const VariantType = plainType('variant');

class Decimal extends DataType {
  constructor(
    readonly precision = 10,
    readonly scale = 0,
  ) {
    super();
  }

  /** @internal */
  get definition(): Type {
    return parseTypeText(`decimal(${this.precision},${this.scale})`);
  }
}

function sizedType(kind: 'char' | 'varchar'): Callable<new (length: number) => DataType & { readonly length: number }> {
  return callable(
    class extends DataType {
      constructor(readonly length: number) {
        super();
      }

      get definition(): Type {
        return { kind, length: this.length };
      }
    },
  );
}

interface Interval extends DataType {
  readonly startField: number;
  readonly endField: number;
}

/** Fields are numbered from the largest unit, as in PySpark. */
function interval(units: readonly string[]): Callable<new (startField?: number, endField?: number) => Interval> {
  return callable(
    class extends DataType {
      readonly startField: number;
      readonly endField: number;

      constructor(startField?: number, endField?: number) {
        super();
        [this.startField, this.endField] = [startField ?? 0, endField ?? startField ?? units.length - 1];
      }

      get definition(): Type {
        const type = intervalType(units[this.startField], units[this.endField]);
        if (type) return type;
        throw invalidArgument(`An interval's fields are 0 to ${units.length - 1}, in order.`);
      }
    },
  );
}

class ArrayOfType extends DataType {
  constructor(
    readonly elementType: DataType,
    readonly containsNull = true,
  ) {
    super();
  }

  /** @internal */
  get definition(): Type {
    return arrayOf(typeFrom(this.elementType), this.containsNull);
  }
}

class MapOfTypes extends DataType {
  constructor(
    readonly keyType: DataType,
    readonly valueType: DataType,
    readonly valueContainsNull = true,
  ) {
    super();
  }

  /** @internal */
  get definition(): Type {
    return mapOf(typeFrom(this.keyType), typeFrom(this.valueType), this.valueContainsNull);
  }
}

class NamedField {
  readonly dataType: DataType;

  constructor(
    readonly name: string,
    dataType: DataType | string,
    readonly nullable = true,
    readonly metadata: Readonly<Record<string, unknown>> = {},
  ) {
    this.dataType = typeof dataType === 'string' ? toDataType(parseTypeText(dataType)) : checked(dataType);
  }

  simpleString(): string {
    return `${this.name}:${this.dataType.simpleString()}`;
  }
}

const fieldFrom = ({ name, dataType, nullable, metadata }: NamedField): Field => ({
  name,
  type: dataType.definition,
  nullable,
  metadata,
});

class Struct extends DataType {
  readonly fields: NamedField[];

  constructor(fields: readonly NamedField[] = []) {
    super();
    this.fields = [...fields];
  }

  static override fromDDL(ddl: string): Struct {
    return toStructType(fieldsFrom(ddl));
  }

  static fromJson(json: TypeJson): Struct {
    return toStructType(fieldsFrom(toDataType(typeFromJson(json))));
  }

  /** @internal */
  get definition(): Type {
    return structOf(this.fields.map(fieldFrom));
  }

  get names(): string[] {
    return this.fields.map(({ name }) => name);
  }

  /** Adds a field to this struct, and returns the struct. */
  add(field: NamedField): this;
  add(
    name: string,
    dataType: DataType | string,
    nullable?: boolean,
    metadata?: Readonly<Record<string, unknown>>,
  ): this;
  add(
    field: NamedField | string,
    dataType: DataType | string = '',
    nullable?: boolean,
    metadata?: Readonly<Record<string, unknown>>,
  ): this {
    this.fields.push(typeof field === 'string' ? new NamedField(field, dataType, nullable, metadata) : field);
    return this;
  }

  fieldNames(): string[] {
    return this.names;
  }

  toDDL(): string {
    return this.fields.map((field) => fieldDdl(fieldFrom(field))).join(',');
  }

  treeString(maxDepth?: number): string {
    return treeString(this.definition, maxDepth);
  }
}

export const DecimalType = callable(Decimal);
export const CharType = sizedType('char');
export const VarcharType = sizedType('varchar');
export const YearMonthIntervalType = interval(YEAR_MONTH_UNITS);
export const DayTimeIntervalType = interval(DAY_TIME_UNITS);
export const ArrayType = callable(ArrayOfType);
export const MapType = callable(MapOfTypes);
export const StructField = callable(NamedField);
export const StructType = callable(Struct);
export type NullType = InstanceType<typeof NullType>;
export type BooleanType = InstanceType<typeof BooleanType>;
export type ByteType = InstanceType<typeof ByteType>;
export type ShortType = InstanceType<typeof ShortType>;
export type IntegerType = InstanceType<typeof IntegerType>;
export type LongType = InstanceType<typeof LongType>;
export type FloatType = InstanceType<typeof FloatType>;
export type DoubleType = InstanceType<typeof DoubleType>;
export type StringType = InstanceType<typeof StringType>;
export type BinaryType = InstanceType<typeof BinaryType>;
export type DateType = InstanceType<typeof DateType>;
export type TimestampType = InstanceType<typeof TimestampType>;
export type TimestampNTZType = InstanceType<typeof TimestampNTZType>;
export type CalendarIntervalType = InstanceType<typeof CalendarIntervalType>;
export type VariantType = InstanceType<typeof VariantType>;
export type CharType = InstanceType<typeof CharType>;
export type VarcharType = InstanceType<typeof VarcharType>;
export type YearMonthIntervalType = InstanceType<typeof YearMonthIntervalType>;
export type DayTimeIntervalType = InstanceType<typeof DayTimeIntervalType>;
export type DecimalType = Decimal;
export type ArrayType = ArrayOfType;
export type MapType = MapOfTypes;
export type StructField = NamedField;
export type StructType = Struct;

export function toStructType(fields: readonly Field[]): Struct {
  return new Struct(
    fields.map(({ name, type, nullable, metadata }) => new NamedField(name, toDataType(type), nullable, metadata)),
  );
}

function toDataType(type: Type): DataType {
  switch (type.kind) {
    case 'decimal':
      return new Decimal(type.precision, type.scale);
    case 'char':
    case 'varchar':
      return (type.kind === 'char' ? CharType : VarcharType)(type.length);
    case 'yearMonth':
      return YearMonthIntervalType(YEAR_MONTH_UNITS.indexOf(type.start), YEAR_MONTH_UNITS.indexOf(type.end));
    case 'dayTime':
      return DayTimeIntervalType(DAY_TIME_UNITS.indexOf(type.start), DAY_TIME_UNITS.indexOf(type.end));
    case 'array':
      return new ArrayOfType(toDataType(type.element), type.containsNull);
    case 'map':
      return new MapOfTypes(toDataType(type.key), toDataType(type.value), type.valueContainsNull);
    case 'struct':
      return toStructType(type.fields);
    default:
      return new (present(PLAIN_CLASSES.get(type.kind)))();
  }
}

export const schemaFrom = (schema: DataType | string): Type =>
  typeof schema === 'string' ? parseDdl(schema) : checked(schema).definition;

/** The columns of a schema that a user gave. */
export function fieldsFrom(schema: DataType | string): readonly Field[] {
  const type = schemaFrom(schema);
  if (type.kind === 'struct') return type.fields;
  throw new AnalysisException(
    'INVALID_SCHEMA.NON_STRUCT_TYPE',
    `${simpleString(type)} is a type, not a schema. Name each column, as in 'id INT, name STRING'.`,
  );
}
