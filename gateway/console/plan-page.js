// The console's first page: from a file to a job.
import { card, html, setChildren } from '../../libs/Reports/web/dom.js';
import { createTable } from '../../libs/Reports/web/table.js';
import { enumWords, number, objectiveUnit, taskWords } from '../../libs/Reports/web/words.js';
import { api, apiPath } from './api.js';
import { attempt, errorSlot, pageTitle } from './forms.js';
import { createNetworkStep } from './network-step.js';
import { createTaskForm } from './task-form.js';

function jobList(signal) {
  const errors = errorSlot();
  const table = createTable({
    empty: 'There are none yet.',
    columns: [
      { title: 'Job', cell: job => html('a', { href: apiPath`#jobs/${job.id}` }, job.id) },
      { title: 'Started', cell: job => new Date(job.createTime).toLocaleString() },
      { title: 'Task', cell: job => taskWords(job.task) },
      { title: 'State', cell: job => enumWords(job.state, 'JOB_STATE') },
      {
        title: 'Result', numeric: true,
        cell: job => job.objective !== undefined && `${number(job.objective, 1)} ${objectiveUnit(job.task)}`,
      },
    ],
  });
  const newestFirst = (a, b) => new Date(b.createTime) - new Date(a.createTime);
  attempt(async () => table.setRows((await api.list('jobs', 'jobs', signal)).sort(newestFirst)), errors);
  return card('Jobs on this server', '', errors, table.element);
}

export async function showPlanPage(page, signal) {
  const network = createNetworkStep('1. Network', example => task.choose(example.task));
  const task = createTaskForm(await api.list('solvers', 'solvers', signal), network.store);
  setChildren(page, pageTitle('Plan a network'), html('div', { class: 'stack' },
    html('div', { class: 'columns' }, network.element, card('2. Task and solvers', '', task.element)), jobList(signal)));
}
