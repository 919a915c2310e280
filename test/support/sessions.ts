import { SparkSession } from 'kindling';
import t from 'tap';

export const MASTERS = ['local[2]', 'local-cluster[2,1,512]'];

/** Runs `body` as a subtest on each master, with a session of its own. */
export async function onEachMaster(body, settings = {}) {
  for (const master of MASTERS) {
    await t.test(master, async (t) => {
      const spark = SparkSession.builder()
        .master(master)
        .config({ 'spark.sql.session.timeZone': 'UTC', ...settings })
        .getOrCreate();
      t.teardown(() => spark.stop());
      await body(t, spark, master);
    });
  }
}

/** What `action` prints through `console.log`. */
export async function printed(t, action) {
  const log = t.capture(console, 'log');
  await action();
  log.restore();
  return log()
    .map(({ args }) => args.at(-1))
    .join('\n');
}
