import { AnalysisException, KindlingError, present, unsupported } from './errors.js';
import { didYouMean } from './names.js';
import { FIXED_SETTINGS, JVM_SETTINGS, SETTINGS, type Setting } from './settings.js';

/** The settings that were given, as text. A change makes a new object, so a plan can keep the one it was built with. */
export type Config = Readonly<Record<string, string>>;

const BY_KEY = new Map<string, Setting<unknown>>(Object.values(SETTINGS).map((setting) => [setting.key, setting]));
const JVM_ONLY = new RegExp(`^(?:${JVM_SETTINGS.join('|').replaceAll('.', '\\.').replaceAll('*', '.*')})$`);

/** Keys under these belong to Spark or to us. Any other key is the user's own, and is only stored. */
const ENGINE_KEY = new RegExp(
  '^spark\\.(?:app|archives|authenticate|blockManager|broadcast|checkpoint|cores|default|deploy|driver|' +
    'dynamicAllocation|eventLog|executor|executorEnv|files|hadoop|history|io|jars|kindling|kubernetes|local|' +
    'locality|log|master|metrics|network|port|pyspark|python|rdd|reducer|remote|rpc|scheduler|shuffle|' +
    'speculation|sql|ssl|stage|storage|streaming|submit|task|ui|yarn)(?:\\.|$)',
);

function readText<T>(setting: Setting<T>, text: string): T {
  const value = setting.read(text);
  if (value !== undefined) return value;
  throw new KindlingError('INVALID_CONF_VALUE', `${setting.key} must be ${setting.expected}, and is '${text}'.`);
}

function check(key: string, text: string): void {
  const setting = BY_KEY.get(key);
  const fixed = Object.hasOwn(FIXED_SETTINGS, key) ? FIXED_SETTINGS[key] : undefined;
  if (setting) readText(setting, text);
  else if (fixed !== undefined) {
    if (fixed.toLowerCase() !== text.trim().toLowerCase())
      throw unsupported(`${key}=${text}`, `It can only be ${fixed}.`);
  } else if (ENGINE_KEY.test(key) && !JVM_ONLY.test(key)) {
    throw unsupported(`the setting ${key}`, didYouMean(key, BY_KEY.keys()).trim() || 'Remove it.');
  }
}

export function withSetting(config: Config, key: string, text: string): Config {
  check(key, text);
  return { ...config, [key]: text };
}

/** Refuses to change what a running session has already acted on. */
export function checkModifiable(key: string): void {
  if (!isStatic(key)) return;
  throw new AnalysisException(
    'CANNOT_MODIFY_CONFIG',
    `${key} cannot change once the session has started. Set it on the builder, or with --conf.`,
  );
}

export const isStatic = (key: string): boolean => BY_KEY.get(key)?.static ?? false;

/** A key's text, or its default. */
export function settingText(config: Config, key: string): string | undefined {
  if (Object.hasOwn(config, key)) return config[key];
  return BY_KEY.get(key)?.fallback() ?? (Object.hasOwn(FIXED_SETTINGS, key) ? FIXED_SETTINGS[key] : undefined);
}

/** A setting that has no default. */
export function optionalSetting<T>(config: Config, setting: Setting<T>): T | undefined {
  const text = settingText(config, setting.key);
  return text === undefined ? undefined : readText(setting, text);
}

export function getSetting<T>(config: Config, setting: Setting<T>): T {
  return present(optionalSetting(config, setting));
}
