const numbers = [0, 1, 2, 3].map(digits => new Intl.NumberFormat('en', { maximumFractionDigits: digits }));

export const number = (value, digits = 0) => numbers[digits].format(value);

export const count = (value, one, many = `${one}s`) => `${number(value)} ${value === 1 ? one : many}`;

export const percent = share => `${number(100 * share, 2)} %`;

export const between = ({ source, target }) => `${source} – ${target}`;

export const sentence = text => text.charAt(0).toUpperCase() + text.slice(1) + (/[.?!]$/.test(text) ? '' : '.');

/** An enum's value in words: REASON_NO_ROUTE with the prefix REASON reads "no route". */
export const enumWords = (value, prefix) => (value ?? '').slice(prefix.length + 1).toLowerCase().replaceAll('_', ' ');

export const listed = (names, most) =>
  names.slice(0, most).join(', ') + (names.length > most ? ` and ${number(names.length - most)} more` : '');

/** Rounded down, with enough digits to show what follows the nines. */
export function availabilityText(share) {
  if (share >= 1) return '100 %';
  const digits = Math.min(8, Math.max(2, Math.ceil(-Math.log10(100 * (1 - share))) + 1));
  return `${(Math.floor(share * 10 ** (digits + 2)) / 10 ** digits).toFixed(digits)} %`;
}

export const duration = minutes =>
  minutes >= 120 ? `${number(minutes / 60, 1)} h` : minutes >= 1 ? `${number(minutes, 1)} min` : `${number(60 * minutes, 1)} s`;

/** The 50 GHz grid, as in ItuGrid.cs. */
export const frequency = wavelength => `${(191.3 + 0.05 * wavelength).toFixed(2)} THz`;

export const maximises = task => task.assign?.goal === 'GOAL_MOST_LIGHTPATHS';

export function objectiveUnit(task) {
  if (task.assign) return maximises(task) ? 'lightpaths' : 'wavelengths';
  return (task.map ?? task.protect).cost === 'COST_KM' ? 'channel-km' : 'channels';
}

export const gapOf = (objective, bound) => Math.abs(objective - bound) / (objective > 0 ? objective : 1);

export function taskWords(task) {
  if (task.map) return 'Survivable mapping of IP links';
  if (task.protect) return task.protect.scheme === 'SCHEME_DEDICATED' ? 'Dedicated protection' : 'Shared protection';
  return maximises(task) ? 'Wavelength assignment for the most lightpaths' : 'Assignment with the fewest wavelengths';
}

export const stopWords = reason => ({
  STOP_REASON_PROVEN: 'ended with a proof',
  STOP_REASON_TIME_LIMIT: 'ended at the time limit',
  STOP_REASON_CANCELLED: 'was stopped',
})[reason] ?? 'ran its course';
