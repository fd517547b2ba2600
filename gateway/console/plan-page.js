// The console's first page: from a file to a job.
import { card, html, setChildren } from '../../libs/Reports/web/dom.js';
import { createTable } from '../../libs/Reports/web/table.js';
import { enumWords, number, objectiveUnit, taskWords } from '../../libs/Reports/web/words.js';
import { api, apiPath } from './api.js';
import { attempt, checkbox, createForm, dropdown, errorSlot, field, pageTitle } from './forms.js';
import { createNetworkStep } from './network-step.js';

const COST_OPTION = ['cost', 'Cost', { COST_HOPS: 'Channels', COST_KM: 'Channel kilometres' }];
const NODE_OPTION = ['nodeFailures', 'Nodes can fail too'];

/** Each option is a field of the task's message, its label, and its values unless it is a switch. */
const TASKS = {
  protect: {
    summary: 'Protect: a working and a backup lightpath for each demand',
    options: [
      ['scheme', 'Backups', { SCHEME_SHARED: 'Share channels', SCHEME_DEDICATED: 'Have their own channels' }], COST_OPTION, NODE_OPTION,
    ],
  },
  map: {
    summary: 'Map: route IP links so that no failure splits the IP network',
    options: [COST_OPTION, NODE_OPTION, ['continuity', 'Wavelengths change only at converters']],
  },
  assign: {
    summary: 'Assign: routes and wavelengths, with no backups',
    options: [['goal', 'Goal', { GOAL_FEWEST_WAVELENGTHS: 'Fewest wavelengths', GOAL_MOST_LIGHTPATHS: 'Most lightpaths' }]],
  },
};

function taskOption([name, label, values]) {
  const control = values ? dropdown(values) : html('input', { type: 'checkbox' });
  return { element: values ? field(label, control) : checkbox(label, control), read: () => [name, values ? control.value : control.checked] };
}

function solverChoice({ name, summary, available }) {
  const label = [html('strong', {}, name),
    html('small', {}, ` ${available ? summary ?? '' : 'No worker is running: a job would wait for one.'}`)];
  return checkbox(label, html('input', { type: 'checkbox', value: name, checked: name === 'auto' }));
}

function createTaskForm(solvers, storeNetwork) {
  const kind = dropdown(Object.fromEntries(Object.entries(TASKS).map(([name, task]) => [name, task.summary])),
    { onchange: () => choose(kind.value) });
  const [optionRow, solverList] = [html('div', { class: 'row' }), html('div', { class: 'solvers' })];
  const seconds = html('input', { type: 'number', value: 10, min: 0.001, step: 'any', required: true });
  const seed = html('input', { type: 'number', value: 1, min: 0, required: true });
  let options;

  function choose(name) {
    kind.value = name;
    options = TASKS[name].options.map(taskOption);
    setChildren(optionRow, options.map(option => option.element));
    setChildren(solverList, solvers.filter(solver => solver.task === name).map(solverChoice));
  }

  async function start() {
    const picked = [...solverList.querySelectorAll(':checked')].map(input => input.value);
    if (picked.length === 0) throw new Error('Choose at least one solver.');
    const job = await api.post('jobs', {
      instanceId: await storeNetwork(kind.value === 'map'),
      task: { [kind.value]: Object.fromEntries(options.map(option => option.read())) },
      solvers: picked,
      seeds: [seed.valueAsNumber],
      timeLimit: `${seconds.valueAsNumber.toFixed(3)}s`,
    });
    location.hash = apiPath`jobs/${job.id}`;
  }

  choose('protect');
  const element = createForm('Start planning', start,
    field('Task', kind, 'task'), optionRow,
    html('fieldset', {}, html('legend', {}, 'Solvers to compare'), solverList, errorSlot('solver')),
    html('div', { class: 'row' }, field('Time limit in seconds', seconds, 'timeLimit'), field('Seed', seed, 'seeds')));
  return { element, choose };
}

function jobList(signal) {
  const errors = errorSlot();
  const table = createTable({
    empty: 'There are none yet.',
    columns: [
      { title: 'Job', cell: job => html('a', { href: apiPath`#jobs/${job.id}` }, job.id) },
      { title: 'Started', cell: job => new Date(job.createTime).toLocaleString() },
      { title: 'Task', cell: job => taskWords(job.task) },
      { title: 'State', cell: job => enumWords(job.state, 'JOB_STATE') },
      { title: 'Result', numeric: true, cell: job => job.objective !== undefined && `${number(job.objective, 1)} ${objectiveUnit(job.task)}` },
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
