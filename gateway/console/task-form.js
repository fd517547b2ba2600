// The form that turns a task, its solvers and their parameters into a job.
import { html, setChildren } from '../../libs/Reports/web/dom.js';
import { api, apiPath } from './api.js';
import { checkbox, createForm, dropdown, errorSlot, field } from './forms.js';

// Each option of a task makes its control, and reads that as a field of the task's message.
const choiceOption = (name, label, values) => () => {
  const control = dropdown(values);
  return { name, element: field(label, control), read: () => control.value };
};

const switchOption = (name, label) => () => {
  const control = html('input', { type: 'checkbox' });
  return { name, element: checkbox(label, control), read: () => control.checked };
};

const inputOption = (name, label, properties, parse) => () => {
  const control = html('input', properties);
  return { name, element: field(label, control), read: () => parse(control.value) };
};

const COST = choiceOption('cost', 'Cost', { COST_HOPS: 'Channels', COST_KM: 'Channel kilometres' });
const NODE_FAILURES = switchOption('nodeFailures', 'Nodes can fail too');

const TASKS = {
  protect: {
    summary: 'Protect: a working and a backup lightpath for each demand',
    options: [
      choiceOption('scheme', 'Backups', { SCHEME_SHARED: 'Share channels', SCHEME_DEDICATED: 'Have their own channels' }),
      COST,
      NODE_FAILURES,
    ],
  },
  map: {
    summary: 'Map: route IP links so that no failure splits the IP network',
    options: [COST, NODE_FAILURES, switchOption('continuity', 'Wavelengths change only at converters')],
  },
  assign: {
    summary: 'Assign: routes and wavelengths, with no backups',
    options: [
      choiceOption('goal', 'Goal', { GOAL_FEWEST_WAVELENGTHS: 'Fewest wavelengths', GOAL_MOST_LIGHTPATHS: 'Most lightpaths' }),
      inputOption('converters', 'Converters at', { type: 'text', placeholder: 'nodes, with commas between' },
        text => text.split(',').map(node => node.trim()).filter(Boolean)),
      inputOption('placeConverters', 'Converters to place', { type: 'number', min: 0, placeholder: '0' }, Number),
    ],
  },
};

/** A solver's checkbox and, while that is checked, its parameters. One that is left empty keeps its default. */
function solverChoice({ name, summary = '', available, parameters = [] }) {
  const inputs = parameters.map(parameter =>
    html('input', { type: 'text', name: `${name}.${parameter.name}`, placeholder: parameter.defaultValue, title: parameter.accepts }));
  const settings = html('details', { class: 'parameters' }, html('summary', {}, `Parameters of ${name}`), html('div', { class: 'row' },
    parameters.map((parameter, i) => html('div', {}, field(parameter.name, inputs[i]), html('small', {}, parameter.description)))));
  const refresh = () => { settings.hidden = !box.checked || parameters.length === 0; };
  const box = html('input', { type: 'checkbox', value: name, checked: name === 'auto', onchange: refresh });
  const note = available ? summary : 'No worker is running: a job would wait for one.';
  refresh();
  return {
    name,
    element: [checkbox([html('strong', {}, name), html('small', {}, ` ${note}`)], box), settings],
    isChosen: () => box.checked,
    readParameters: () => inputs.map(input => [input.name, input.value.trim()]).filter(([, value]) => value !== ''),
  };
}

export function createTaskForm(solvers, storeNetwork) {
  const kind = dropdown(Object.fromEntries(Object.entries(TASKS).map(([name, task]) => [name, task.summary])),
    { onchange: () => choose(kind.value) });
  const [optionRow, solverList] = [html('div', { class: 'row' }), html('div', { class: 'solvers' })];
  const seconds = html('input', { type: 'number', value: 10, min: 0.001, step: 'any', required: true });
  const seed = html('input', { type: 'number', value: 1, min: 0, required: true });
  let options, choices;

  function choose(name) {
    kind.value = name;
    options = TASKS[name].options.map(makeOption => makeOption());
    choices = solvers.filter(solver => solver.task === name).map(solverChoice);
    setChildren(optionRow, options.map(option => option.element));
    setChildren(solverList, choices.map(choice => choice.element));
  }

  async function start() {
    const chosen = choices.filter(choice => choice.isChosen());
    if (chosen.length === 0) throw new Error('Choose at least one solver.');
    const job = await api.post('jobs', {
      instanceId: await storeNetwork(kind.value === 'map'),
      task: { [kind.value]: Object.fromEntries(options.map(option => [option.name, option.read()])) },
      solvers: chosen.map(choice => choice.name),
      parameters: Object.fromEntries(chosen.flatMap(choice => choice.readParameters())),
      seeds: [seed.valueAsNumber],
      timeLimit: `${seconds.valueAsNumber.toFixed(3)}s`,
    });
    location.hash = apiPath`jobs/${job.id}`;
  }

  choose('protect');
  const element = createForm('Start planning', start,
    field('Task', kind), optionRow, errorSlot('task'),
    html('fieldset', {}, html('legend', {}, 'Solvers to compare'), solverList, errorSlot('solver')),
    html('div', { class: 'row' }, field('Time limit in seconds', seconds, 'timeLimit'), field('Seed', seed, 'seeds')));
  return { element, choose };
}
