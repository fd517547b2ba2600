// Holds the manifests on standard input against their schemas.
import console from 'node:console';
import process from 'node:process';
import { text } from 'node:stream/consumers';
import { parseAllDocuments } from 'yaml';

// The schemas let unknown fields pass. But a validator reads every field that it knows, so those left unread are unknown.
function watched(value, path, unread) {
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map((item, i) => watched(item, `${path}[${i}]`, unread));
  const fields = Object.entries(value).map(([key, item]) => {
    unread.add(`${path}.${key}`);
    return [key, watched(item, `${path}.${key}`, unread)];
  });
  return new Proxy(Object.fromEntries(fields), {
    get(target, key) {
      unread.delete(`${path}.${String(key)}`);
      return target[key];
    },
  });
}

async function faultsOf(manifest) {
  const { apiVersion, kind } = manifest;
  const models = await import(`${apiVersion.startsWith('keda.sh') ? '@kubernetes-models/keda' : 'kubernetes-models'}/${apiVersion}/${kind}`);
  const unread = new Set();
  try {
    models[kind].prototype.validate.call(watched(manifest, '', unread));
    return [...unread].map(path => `unknown field ${path}`);
  } catch (error) {
    return [error.message];
  }
}

const manifests = parseAllDocuments(await text(process.stdin)).map(document => document.toJS());
let faults = 0;
for (const manifest of manifests) {
  for (const fault of await faultsOf(manifest)) {
    console.error(`${manifest.kind} ${manifest.metadata.name}: ${fault}`);
    faults++;
  }
}
console.log(`${process.argv[2]}: ${manifests.length} manifests, ${faults} faults`);
process.exitCode = faults > 0 || manifests.length === 0 ? 1 : 0;
