// The scheduler has no I/O, so these tests play the cluster, to put faults exactly where they matter.
import t from 'tap';

import { Scheduler } from '../../src/scheduler/scheduler.js';

const BLOCKS = { kind: 'blocks', partitions: [0, 1] };
const ROWS = { kind: 'rows', batches: [], bytes: 0 };
const failure = (more = {}) => ({
  kind: 'failure',
  condition: 'IO_ERROR',
  detail: 'Broken.',
  transient: true,
  ...more,
});

/** A chain of stages of two tasks each, on two executors of one slot. A task is named as `stage.partition`. */
function chain(...repeatable) {
  const world = { running: new Map(), launched: [], killed: [], result: undefined };
  const scheduler = new Scheduler(
    {
      launch(executorId, task) {
        const name = `${task.plan.of}.${task.partition}`;
        world.running.set(name, { ...task, executorId });
        world.launched.push(name);
      },
      kill: (_, attemptId) => world.killed.push(attemptId),
      finish: (_, result) => (world.result = result),
      emit() {},
    },
    4,
  );
  const stages = repeatable.map((flag, id) => ({
    id,
    tasks: [0, 1].map((partition) =>
      id === 0 ? { kind: 'local', of: id } : { kind: 'shuffle', of: id, stage: id - 1, partitions: [partition] },
    ),
    sink: { kind: 'collect' },
    parents: id === 0 ? [] : [id - 1],
    repeatable: flag,
  }));
  for (const id of ['a', 'b']) scheduler.executorAdded({ id, address: id, slots: 1 });
  scheduler.submit(0, stages);
  const end = (name, outcome = Number(name[0]) === stages.length - 1 ? ROWS : BLOCKS) => {
    const task = world.running.get(name);
    world.running.delete(name);
    scheduler.taskEnded(task.attemptId, outcome);
    return task;
  };
  const finish = () => {
    while (!world.result) end([...world.running.keys()][0]);
  };
  return { world, scheduler, end, finish };
}

t.test('a stage waits for its parent, and gets its own partition of every block', async (t) => {
  const { world, end } = chain(true, true);
  end('0.1');
  t.same(world.launched, ['0.0', '0.1']);
  end('0.0');
  t.same(
    world.running.get('1.1').blocks[0].map(({ executorId, index }) => [executorId, index]),
    [
      ['a', 1],
      ['b', 1],
    ],
  );
});

t.test('a job fails when one task has failed four times, and failures of different tasks do not add up', async (t) => {
  const { world, end } = chain(true);
  for (let i = 0; i < 3; i++) for (const name of ['0.0', '0.1']) end(name, failure());
  t.equal(world.killed.length, 0);
  end('0.0', failure());
  t.same(
    [world.killed, world.result],
    [[world.running.get('0.1').attemptId], undefined],
    'it waits for the other task to stop',
  );
  end('0.1');
  t.equal(world.result.detail, 'Broken. Task 0 of stage 0 failed 4 times.');
});

t.test("an error of the query's own is not tried again", async (t) => {
  const { world, end } = chain(true);
  end('0.1');
  end('0.0', failure({ condition: 'DIVIDE_BY_ZERO', transient: false }));
  t.same([world.launched, world.result.condition], [['0.0', '0.1'], 'DIVIDE_BY_ZERO']);
});

t.test('failed fetches of one block rerun its producer once, and nothing else', async (t) => {
  const { world, end, finish } = chain(true, true);
  const { attemptId } = end('0.0');
  end('0.1');
  for (const name of ['1.0', '1.1']) end(name, failure({ missingAttempt: attemptId }));
  finish();
  t.same(world.launched.slice(4).sort(), ['0.0', '1.0', '1.1']);
  t.same(world.result, [ROWS, ROWS]);
});

t.test('a block that can never be fetched ends the job', async (t) => {
  const { world, end } = chain(true, true);
  end('0.1');
  while (!world.result) {
    const { attemptId } = end('0.0');
    for (const name of ['1.0', '1.1']) end(name, failure({ condition: 'FETCH_FAILED', missingAttempt: attemptId }));
  }
  t.same([world.result.condition, world.launched.filter((name) => name === '0.0').length], ['FETCH_FAILED', 4]);
});

t.test('a lost executor loses its finished blocks, and its late success does not count', async (t) => {
  const { world, scheduler, end, finish } = chain(true, true);
  end('0.0');
  end('0.1');
  const late = world.running.get('1.0');
  world.running.delete('1.0');
  scheduler.executorLost(late.executorId, 'it was killed');
  scheduler.taskEnded(late.attemptId, { ...ROWS, bytes: 666 });
  finish();
  t.same(world.launched.slice(4), ['0.0', '1.0']);
  t.same(world.result, [ROWS, ROWS]);
});

t.test('when a stage that is not repeatable runs again, so does all that read it', async (t) => {
  const { world, end, finish } = chain(false, true);
  const { attemptId } = end('0.0');
  end('0.1');
  end('1.1', { ...ROWS, bytes: 666 });
  end('1.0', failure({ missingAttempt: attemptId }));
  finish();
  t.same(world.launched.slice(4).sort(), ['0.0', '1.0', '1.1']);
  t.same(world.result, [ROWS, ROWS]);
});
