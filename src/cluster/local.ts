import { Executor, slotsFor } from '../executor/executor.js';
import { optionalSetting, type Config } from '../types/config.js';
import { internalError } from '../types/errors.js';
import { SETTINGS } from '../types/settings.js';
import { localDirOf, newScratchFolder, type Cluster, type ClusterListener } from './cluster.js';

/** One executor, inside the driver. As in Spark, it has the driver's memory. */
export function startLocal(cores: number, config: Config, listener: ClusterListener): Cluster {
  const id = 'driver';
  const executor = new Executor({
    id,
    cores,
    memoryBytes: optionalSetting(config, SETTINGS.driverMemory),
    folder: newScratchFolder(localDirOf(config)),
    fetch: () => Promise.reject(internalError('A local master has no other executor.')),
  });
  listener.added({ id, address: '', slots: slotsFor(cores) }, executor);
  return { stop: () => executor.stop(), abandon: () => executor.blocks.clear() };
}
