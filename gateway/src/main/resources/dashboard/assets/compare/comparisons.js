// The list of comparisons, under the form that starts one.
import { getJson, send } from '../page/api.js';
import { damageNotices, isSound } from '../page/damaged.js';
import { h, update } from '../page/dom.js';
import { count, percent, when } from '../page/format.js';
import { loadOnce, poll } from '../page/live.js';
import {
  card,
  empty,
  errorBox,
  field,
  numberInput,
  pageHead,
  setOptions,
  startButton,
  table,
} from '../page/parts.js';
import { listReferences, referenceOption, referenceUpload } from '../start/references.js';
import { comparisonBadge, comparisonTitle } from './comparison.js';

const COLUMNS = [
  {
    title: 'Comparison',
    cell: (item) => h('a.wraps', { href: `#/comparisons/${item.id}` }, comparisonTitle(item)),
  },
  {
    title: 'State',
    cell: (item) => [
      comparisonBadge(item),
      item.state === 'running' && ` ${percent(item.progress)}`,
    ],
  },
  { title: 'Started', cell: (item) => when(item.createdAt) },
  { title: 'Matches', numeric: true, cell: (item) => (item.hits == null ? '' : count(item.hits)) },
];

export function comparisonsView({ signal }) {
  const errors = errorBox();
  const list = h('div');
  const query = h('select', { required: true });
  const target = h('select', { required: true });
  const stretch = numberInput(48, 1);
  const mismatches = numberInput(3, 0);
  const metric = h('select');
  setOptions(
    metric,
    [
      ['hamming', 'Without gaps'],
      ['edit', 'With gaps'],
    ],
    'hamming',
  );

  const showReferences = async (uploaded) => {
    const options = [['', 'Choose…'], ...(await listReferences(signal)).map(referenceOption)];
    const next = query.value === '' ? query : target;
    for (const select of [query, target])
      setOptions(select, options, select === next ? uploaded : undefined);
  };
  const upload = referenceUpload(showReferences, { sequencesOnly: true });
  const submit = startButton('Compare', 'Starting…', errors, async () => {
    await upload.settled();
    signal.throwIfAborted();
    const request = {
      query: query.value,
      target: target.value,
      metric: metric.value,
      window: stretch.valueAsNumber,
      k: mismatches.valueAsNumber,
    };
    location.hash = `#/comparisons/${(await send('POST', 'v1/comparisons', request)).id}`;
  });

  poll(
    signal,
    2000,
    async () => {
      const { comparisons } = await getJson('v1/comparisons', {}, signal);
      update(
        list,
        comparisons.length > 0
          ? [
              table(COLUMNS, comparisons.filter(isSound)),
              ...damageNotices(comparisons, 'v1/comparisons', errors),
            ]
          : empty('None yet. Choose two sequences above.'),
      );
    },
    errors.show,
  );
  loadOnce(signal, showReferences, errors.show);

  return [
    pageHead('Comparisons'),
    card(
      'Compare two genomes',
      'Finds every stretch that they share, on both strands, and draws a dot plot.',
      h(
        'form.stack',
        { onsubmit: submit.onsubmit },
        h(
          'div.fields',
          field('First sequence', query, 'Drawn upwards'),
          field('Second sequence', target, 'Drawn across'),
          field('Shortest stretch', stretch, '48 letters suits genomes, 20 genes or plasmids'),
          field('Mismatches allowed', mismatches, 'Within any stretch of that length'),
          field('Alignment', metric, 'Gaps count as mismatches, and give whole alignments'),
        ),
        upload.element,
        errors.element,
        h('div', submit.element),
      ),
    ),
    card('All comparisons', '', list),
  ];
}
