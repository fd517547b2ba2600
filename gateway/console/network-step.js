import { banner, button, card, html, setChildren } from '../../libs/Reports/web/dom.js';
import { count } from '../../libs/Reports/web/words.js';
import { api } from './api.js';
import { attempt, errorSlot, field } from './forms.js';

const EXAMPLES = [
  { name: 'NSFNET', files: ['nsfnet.json'], task: 'protect' },
  { name: 'NSFNET with IP links', files: ['nsfnet.json', 'nsfnet-ip-links.csv'], task: 'map' },
  { name: 'US network, 24 nodes', files: ['usnet.json'], task: 'protect' },
];

const sourceFile = file => new Promise((resolve, reject) => {
  const reader = new FileReader();
  reader.onload = () => resolve({ name: file.name, content: reader.result.split(',')[1] ?? '' });
  reader.onerror = () => reject(new Error(`${file.name} cannot be read.`));
  reader.readAsDataURL(file);
});

function importSummary({ instance: { name, network, demands = [] }, format, notes = [] }) {
  const sizes = [count(network.nodes?.length ?? 0, 'node'), count(network.links?.length ?? 0, 'link'), count(demands.length, 'demand')];
  return [
    banner('good', `${name ?? 'The network'}: ${sizes.join(', ')}. Format: ${format}.`),
    notes.length > 0 && [html('h4', {}, 'Import notes'), html('ul', { class: 'notes' }, notes.map(note => html('li', {}, note)))],
  ];
}

/** Takes a network's files, and shows what the server reads in them. Nothing is stored until `store()`, which returns the instance's id. */
export function createNetworkStep(title, onExample) {
  const chosen = new Map();
  const [summary, errors] = [html('div', { class: 'form', role: 'status' }), errorSlot()];
  const numberInput = properties => html('input', { type: 'number', placeholder: 'as in the file', onchange: read, ...properties });
  const [wavelengths, rate] = [numberInput({ min: 1 }), numberInput({ min: 0, step: 'any', placeholder: 'optional' })];
  const zones = [dropZone('file', 'Network file', 'JSON, GML, GraphML, SNDlib, GNPy, a table …'),
    dropZone('demands', 'Demands file', 'Optional')];
  let [request, reading, pending, stored] = [undefined, undefined, undefined, new Map()];

  function dropZone(key, label, hint) {
    const choose = file => {
      chosen.set(key, file);
      read();
    };
    const input = html('input', {
      type: 'file', 'aria-label': label,
      onchange: () => {
        if (input.files[0]) choose(input.files[0]);
        input.value = '';
      },
    });
    const [name, remove] = [html('small'), button('Remove', () => choose(undefined), { class: 'link', 'aria-label': `Remove: ${label}` })];
    const element = html('div', {
      class: 'drop',
      ondragover: event => event.preventDefault(),
      ondrop: event => {
        event.preventDefault();
        if (event.dataTransfer.files[0]) choose(event.dataTransfer.files[0]);
      },
    }, html('label', {}, input, label, html('span', { class: 'hint' }, 'Drop it here, or click to choose'), name), remove);
    const refresh = () => {
      name.textContent = chosen.get(key)?.name ?? hint;
      remove.hidden = !chosen.get(key);
      element.classList.toggle('filled', !remove.hidden);
    };
    refresh();
    return { element, refresh };
  }

  /** Files that are chosen while others are being read replace them. */
  function read() {
    reading?.abort();
    reading = new AbortController();
    const { signal } = reading;
    [request, stored] = [undefined, new Map()];
    for (const zone of zones) zone.refresh();
    setChildren(summary);
    pending = attempt(async () => {
      if (!chosen.get('file')) return;
      const [file, demands] = await Promise.all(['file', 'demands'].map(key => chosen.get(key) && sourceFile(chosen.get(key))));
      const [own, volume] = [wavelengths, rate].map(input => input.value === '' ? undefined : input.valueAsNumber);
      const body = { file, demands, wavelengths: own, rate: volume };
      setChildren(summary, importSummary(await api.post('instances:import', { ...body, validateOnly: true }, signal)));
      request = body;
    }, errors, element);
  }

  function useExample(example) {
    onExample?.(example);
    pending = attempt(async () => {
      const files = await Promise.all(example.files.map(async name => new File([await (await fetch(`console/${name}`)).blob()], name)));
      chosen.set('file', files[0]).set('demands', files[1]);
      read();
      await pending;
    }, errors);
  }

  async function store(ipLinks = false) {
    await pending;
    if (!request) throw new Error('First choose a network that can be read.');
    if (!stored.has(ipLinks)) stored.set(ipLinks, (await api.post('instances:import', { ...request, ipLinks })).instance.id);
    return stored.get(ipLinks);
  }

  const element = card(title, '',
    html('div', { class: 'row' }, zones.map(zone => zone.element)),
    html('div', { class: 'controls' }, 'Or an example:', EXAMPLES.map(example => button(example.name, () => useExample(example)))),
    html('div', { class: 'row' }, field('Wavelengths on a link', wavelengths, 'wavelengths'),
      field('Rate: the traffic of one lightpath', rate, 'rate')),
    errors, summary);
  return { element, store };
}
