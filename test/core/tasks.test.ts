import { expect, it } from 'vitest';
import { Queue } from '../../src/core/tasks.js';

it('runs tasks in order, and carries on after one fails', async () => {
  const queue = new Queue();
  const order = [];
  const slow = queue.add(async () => {
    await new Promise((resolve) => setTimeout(resolve, 5));
    order.push('slow');
    throw new Error('failed');
  });
  const quick = queue.add(() => order.push('quick'));
  await expect(slow).rejects.toThrow('failed');
  await quick;
  expect(order).toEqual(['slow', 'quick']);
});
