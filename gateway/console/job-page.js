// One job: its progress while it runs, its solvers side by side, and then a plan in full.
import { createProgressChart } from '../../libs/Reports/web/chart.js';
import { banner, card, download, html, setChildren } from '../../libs/Reports/web/dom.js';
import { objectiveName, planSubtitle, standingTiles } from '../../libs/Reports/web/headline.js';
import { indexPlan } from '../../libs/Reports/web/model.js';
import { createPlanView } from '../../libs/Reports/web/plan-view.js';
import { createTable } from '../../libs/Reports/web/table.js';
import { enumWords, gapOf, number, objectiveUnit, percent, sentence, taskWords } from '../../libs/Reports/web/words.js';
import { api, apiPath, persist } from './api.js';
import { actionButton, attempt, errorSlot, pageTitle } from './forms.js';

const TICK_MILLISECONDS = 500;

const hasPlan = run => (run.status ?? 'STATUS_UNSPECIFIED') !== 'STATUS_UNSPECIFIED';

const hasEnded = job => !['JOB_STATE_QUEUED', 'JOB_STATE_RUNNING'].includes(job.state);

/** The chart's clock starts when the page begins to watch. */
function createProgress(job, signal) {
  const [tiles, state, errors] = [html('dl', { class: 'tiles' }), html('p', { class: 'lead', role: 'status' }), errorSlot()];
  const chart = createProgressChart(objectiveName(job.task), objectiveUnit(job.task));
  const [points, began] = [[], performance.now()];
  const seconds = () => (performance.now() - began) / 1000;
  const ticking = setInterval(() => chart.show(points, seconds()), TICK_MILLISECONDS);
  const stop = () => clearInterval(ticking);
  signal.addEventListener('abort', stop);

  function update({ objective, bound, state: standing, stateDetail }) {
    if (objective !== points.at(-1)?.objective || bound !== points.at(-1)?.bound) points.push({ seconds: seconds(), objective, bound });
    setChildren(tiles, standingTiles(job.task, objective, bound, '…'));
    state.textContent = `The job is ${enumWords(standing, 'JOB_STATE')}. ${stateDetail ? sentence(stateDetail) : ''}`;
  }

  update(job);
  const cancel = actionButton('Cancel, and keep the best plan', () => api.post(apiPath`jobs/${job.id}:cancel`, {}), errors);
  return { update, stop, element: card('Progress', '', html('div', { class: 'title' }, state, cancel), errors, tiles, chart.element) };
}

function createRunTable(job, showRun, errors) {
  const figure = value => value === undefined ? '–' : number(value, 1);
  return createTable({
    rows: job.runs,
    columns: [
      { title: 'Solver', cell: run => [html('strong', {}, run.solver), html('small', {}, ` seed ${run.seed ?? 0}`)] },
      { title: 'State', cell: run => [enumWords(run.state, 'JOB_STATE'), run.stateDetail && html('small', {}, ` ${run.stateDetail}`)] },
      { title: 'Plan', cell: run => hasPlan(run) ? enumWords(run.status, 'STATUS') : '–' },
      { title: objectiveName(job.task), numeric: true, cell: run => figure(run.objective) },
      { title: 'Bound', numeric: true, cell: run => figure(run.bound) },
      {
        title: 'Gap to the best bound', numeric: true,
        cell: run => run.objective === undefined || job.bound === undefined ? '–' : percent(gapOf(run.objective, job.bound)),
      },
      { title: 'Lightpaths', numeric: true, cell: run => number(run.lightpathCount ?? 0) },
      { title: 'Seconds', numeric: true, cell: run => number(run.solveSeconds ?? 0, 2) },
      {
        title: 'View', numeric: true,
        cell: run => hasPlan(run)
          && actionButton('Show', () => showRun(run), errors, { class: 'link', 'aria-label': `Show the plan of ${run.id}` }),
      },
    ],
  });
}

async function planResult(plan, title, signal) {
  const [drawing, resilience] = await Promise.all(
    [api.post('networks:draw', { network: plan.instance.network }, signal), api.post('plans:analyze', { plan }, signal)]);
  const [model, errors] = [indexPlan(plan, resilience), errorSlot()];
  const savePlan = () => download('plan.json', 'application/json', JSON.stringify(plan));
  const saveReport = async () => download('report.html', 'text/html', (await api.post('plans:render', { plan })).html);
  const makeLive = async () => { location.hash = apiPath`domains/${(await api.post('domains', { plan })).id}`; };
  return [
    html('header', { class: 'title' },
      html('div', {}, html('h2', {}, `${plan.instance.name ?? 'Network'}: ${title}`), html('p', { class: 'lead' }, planSubtitle(model))),
      html('div', { class: 'controls' },
        actionButton('Download the plan', savePlan, errors, { class: 'primary' }),
        actionButton('Download the report', saveReport, errors),
        !plan.task.map && actionButton('Run it as a live domain', makeLive, errors))),
    errors,
    createPlanView(model, drawing),
  ];
}

export async function showJobPage(page, signal, id) {
  const job = await api.get(apiPath`jobs/${id}`, signal);
  const [top, away, result, errors] = [html('div'), html('div', { role: 'alert' }), html('div'), errorSlot()];
  const showPlan = async (plan, title) => setChildren(result, await planResult(plan, title, signal));
  const showRun = async run => showPlan(await api.get(apiPath`jobs/${id}/runs/${run.id}/plan`, signal), `the plan of ${run.solver}`);
  const runs = createRunTable(job, showRun, errors);
  setChildren(page, pageTitle(taskWords(job.task), `Job ${id}`),
    html('div', { class: 'stack' }, away, top, card('Solvers', '', runs.element, errors), result));

  if (!hasEnded(job)) {
    const progress = createProgress(job, signal);
    setChildren(top, progress.element);
    await persist(async () => {
      for await (const update of api.watch(apiPath`jobs/${id}:watch`, signal)) {
        Object.assign(job, { stateDetail: undefined }, update);
        setChildren(away);
        progress.update(job);
        runs.setRows(job.runs);
      }
      return hasEnded(job);
    }, signal, () => setChildren(away, banner('warn', 'The connection to the server is lost. Trying again.'))).finally(progress.stop);
  }

  setChildren(top,
    job.state === 'JOB_STATE_FAILED' && banner('bad', `The job failed. ${sentence(job.stateDetail ?? 'no reason is known')}`),
    job.state === 'JOB_STATE_CANCELLED' && banner('warn',
      `The job was cancelled${job.plan ? ', and keeps its best plan' : ' before it had a plan'}.`));
  if (job.plan) await attempt(() => showPlan(job.plan, `the best plan, by ${job.plan.solver}`), errors);
}
