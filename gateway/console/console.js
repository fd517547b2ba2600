// The entry of the console. The address's fragment names the page, so a job or a domain can be bookmarked.
import { html, setChildren } from '../../libs/Reports/web/dom.js';
import { themeButton } from '../../libs/Reports/web/theme.js';
import { showDomainPage } from './domain-page.js';
import { showDomainsPage } from './domains-page.js';
import { attempt, errorSlot } from './forms.js';
import { showJobPage } from './job-page.js';
import { showPlanPage } from './plan-page.js';

const tabs = { jobs: html('a', { href: '#' }, 'Plan'), domains: html('a', { href: '#domains' }, 'Live') };
const main = html('main', { tabindex: -1 });
let leaving;

function openPage() {
  leaving?.abort();
  leaving = new AbortController();
  const [kind, id] = location.hash.slice(1).split('/');
  const live = kind === 'domains';
  const [showAll, showOne] = live ? [showDomainsPage, showDomainPage] : [showPlanPage, showJobPage];
  const show = id ? showOne : showAll;
  const loading = html('p', { class: 'hint' }, 'Loading …');
  const [page, errors] = [html('div', {}, loading), errorSlot()];
  for (const tab of Object.values(tabs)) tab.setAttribute('aria-current', tab === tabs[live ? 'domains' : 'jobs'] ? 'page' : 'false');
  setChildren(main, errors, page);
  attempt(() => show(page, leaving.signal, decodeURIComponent(id ?? '')).finally(() => loading.remove()), errors);
}

document.body.append(html('nav', {}, html('strong', {}, 'Waveplan'), tabs.jobs, tabs.domains, html('a', { href: 'docs/' }, 'API'),
  themeButton()), main);
addEventListener('hashchange', () => {
  openPage();
  main.focus();
});
openPage();
