import { button } from './dom.js';

const darkSystem = matchMedia('(prefers-color-scheme: dark)');
const repaints = new Map();

function setTheme(dark) {
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  for (const [element, repaint] of repaints) {
    if (element.isConnected) repaint();
  }
}

/** The page follows the system's theme until this is pressed. */
export function themeButton() {
  darkSystem.addEventListener('change', () => setTheme(darkSystem.matches));
  setTheme(darkSystem.matches);
  return button('Light / dark', () => setTheme(document.documentElement.dataset.theme !== 'dark'));
}

/** A canvas takes no colours from the style sheet, so it is painted again whenever its size or the theme changes. */
export function keepPainted(element, paint) {
  repaints.set(element, paint);
  new ResizeObserver((_, observer) => {
    if (element.clientWidth > 0) paint();
    else if (!element.isConnected && repaints.delete(element)) observer.disconnect();
  }).observe(element);
}

export function themeColours(...names) {
  const style = getComputedStyle(document.documentElement);
  return Object.fromEntries(names.map(name => [name, style.getPropertyValue(`--${name}`).trim()]));
}
