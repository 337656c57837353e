// The machines that do the work, and whether they keep up.
import { getJson } from '../page/api.js';
import { areaChart } from '../page/chart.js';
import { h, update } from '../page/dom.js';
import { count, perSecond, plural } from '../page/format.js';
import { poll } from '../page/live.js';
import { badge, card, errorBox, pageHead, table, tile } from '../page/parts.js';

const POINTS_KEPT = 600;
const TONES = { up: 'good', joining: 'live', leaving: 'warn', unreachable: 'bad', down: 'bad' };
const isWorker = (node) => node.roles.includes('worker');

/** A column of figures, which only the nodes that search have. */
const figures = (title, cell) => ({
  title,
  numeric: true,
  cell: (node) => (isWorker(node) ? cell(node) : '–'),
});

const howToJoin = () => [
  'To add machines, start the server with ',
  h('code', '--cluster-port'),
  ', and each of them with ',
  h('code', 'nearmiss node --join'),
];

const COLUMNS = [
  { title: 'Node', cell: (node) => h('span.wraps', node.address) },
  { title: 'Status', cell: (node) => badge(node.status, TONES[node.status]) },
  { title: 'Roles', cell: (node) => node.roles.join(', ') },
  {
    title: 'Back end',
    cell: (node) => node.backend,
    hint: 'How the node computes: scalar or vector CPU code, or OpenCL',
  },
  figures('Threads', (node) => count(node.threads)),
  figures('Batches in hand', (node) => count(node.batchesInFlight)),
  figures('Batches done', (node) => count(node.batchesDone)),
  figures('Throughput', (node) => perSecond(node.rate)),
];

export function clusterView({ signal }) {
  const errors = errorBox();
  const tiles = h('div.tiles');
  const warning = h('div.stack');
  const nodes = h('div');
  const hint = h('span');
  const chart = areaChart(signal, {
    time: true,
    emptyTop: 1000,
    yLabels: perSecond,
    describe: (time, rate) => `${new Date(time * 1000).toLocaleTimeString()}: ${perSecond(rate)}`,
  });
  let points = [];
  let before = { time: 0, basesDone: new Map() };

  poll(
    signal,
    1000,
    async () => {
      const cluster = await getJson('v1/cluster', {}, signal);
      const time = Date.now() / 1000;
      const members = cluster.members.map((member) => {
        const done = member.basesDone - before.basesDone.get(member.address);
        // A node's count is missing at first, and starts again when the node does.
        return { ...member, rate: done >= 0 ? done / (time - before.time) : null };
      });
      const rate = before.time === 0 ? null : members.reduce((sum, member) => sum + member.rate, 0);
      before = {
        time,
        basesDone: new Map(members.map((member) => [member.address, member.basesDone])),
      };
      if (rate !== null) points = [...points.slice(1 - POINTS_KEPT), [time, rate]];

      const workers = members.filter((member) => member.status === 'up' && isWorker(member));
      update(
        tiles,
        tile(
          'Workers',
          count(workers.length),
          plural(
            workers.reduce((sum, worker) => sum + worker.threads, 0),
            'thread',
          ),
        ),
        tile('Throughput', perSecond(rate), 'of reads, over all runs'),
        tile(
          'Batches waiting',
          count(cluster.queuedBatches),
          `${count(cluster.redoneBatches)} redone after a failure`,
        ),
        cluster.backpressure
          ? tile('Input', 'Held back', 'Reads wait for the workers; none is lost')
          : tile('Input', 'Not held back', 'Reads are taken as they come'),
      );
      update(
        warning,
        workers.length === 0 &&
          h('p.notice', 'No worker is up, so all input waits until one joins.'),
      );
      update(nodes, table(COLUMNS, members));
      update(hint, members.length === 1 && howToJoin());
      chart.draw(
        points.map(([at]) => at),
        points.map(([, value]) => value),
        'Bases searched each second since you opened this page.',
      );
    },
    errors.show,
  );

  return [
    pageHead('Cluster'),
    errors.element,
    warning,
    tiles,
    card('Nodes', hint, nodes),
    card('Throughput', '', chart.element),
  ];
}
