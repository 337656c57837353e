// What a microbiologist reads first: each sample's type and markers, and whether it has enough reads.
import { h, update } from '../page/dom.js';
import { count, listed, plural } from '../page/format.js';
import { badge, table } from '../page/parts.js';
import { caveat, isNegative, sampleAddress, times, typeBadge } from './words.js';

const LOCI_NAMED = 12;
const MARKERS_NAMED = 6;
const TONES = { found: 'bad', 'not covered': 'warn', 'not found': 'plain' };

/** For a whole run, or for the one sample that the page names. Hidden if the panel gives none. */
export function findingsCard({ id, sample }) {
  const content = h('div.stack');
  const tally = h('span.note');
  const element = h(
    'section.card.findings',
    { hidden: true },
    h('div.card-head', h('div.actions', h('h2', 'Findings'), tally)),
    content,
  );

  function show(run, { samples, databases }) {
    const has = (part) => samples.some(({ findings }) => findings[part].length > 0);
    element.hidden = !['types', 'drugs', 'amplicons'].some(has);
    if (element.hidden) return;
    const judged = samples.filter((each) => !isNegative(each));
    const enough = judged.filter(({ findings }) => findings.enoughReads).length;
    const measured = judged.some(({ findings }) => findings.depth != null);
    update(
      tally,
      measured &&
        (sample
          ? progress(run, samples[0])
          : `${count(enough)} of ${plural(judged.length, 'sample')} with enough reads`),
    );
    update(
      content,
      sample ? inFull(samples[0]) : overview(run, id, samples, has, measured),
      has('drugs') && caveat(),
      h('p.note.wraps', `From ${databases.map(sourceText).join(', ')}.`),
    );
  }

  return { element, show };
}

const sourceText = ({ name, version }) => (version ? `${name} ${version}` : name);

function progress(run, each) {
  const { depth, enoughReads } = each.findings;
  if (each.reads === 0) return `No reads${run.state === 'open' ? ' so far' : ''}`;
  if (isNegative(each)) return '';
  const waiting = run.state === 'open' ? 'Needs more reads' : 'Not all covered';
  return [
    enoughReads ? badge(each.assembly ? 'All covered' : '✓ Enough reads', 'good') : badge(waiting),
    depth > 0 && h('small', ` ${times(depth)}`),
  ];
}

function overview(run, id, samples, has, measured) {
  const ifRead = (cell) => (each) => each.reads > 0 && cell(each.findings);
  const columns = [
    {
      title: 'Sample',
      cell: (each) => [
        h('a.wraps', { href: sampleAddress(id, each.sample) }, each.sample),
        ' ',
        typeBadge(each),
      ],
    },
    measured && { title: 'Reads', cell: (each) => progress(run, each) },
    has('types') && {
      title: 'Type',
      cell: ifRead(({ types }) =>
        types.map(({ scheme, type }) => h('div', { title: scheme }, h('strong', type))),
      ),
    },
    { title: has('drugs') ? 'Markers' : 'Amplicons', cell: ifRead(inBrief) },
  ];
  return table(columns.filter(Boolean), samples);
}

function inBrief({ drugs, amplicons, checks }) {
  const found = grouped(drugs, 'found', (drug) => drug.class || drug.drug);
  const open = drugs.filter(({ verdict }) => verdict === 'not covered').length;
  return [
    found.map((group) => {
      const markers = [...new Set(group.flatMap((drug) => drug.markers))];
      const name = group.length > 1 ? group[0].class : group[0].drug;
      return h('div', h('strong', name), `: ${listed(markers, markers.length, MARKERS_NAMED)}`);
    }),
    drugs.length > 0 && found.length === 0 && h('div', 'No markers found'),
    open > 0 && h('div.note', `${plural(open, 'drug')} not covered`),
    amplicons.length > 0 && ampliconBars(amplicons),
    checks.map((check) => h('div', h('small.problem', `Check: ${check}.`))),
  ];
}

function inFull({ reads, findings: { types, drugs, amplicons, checks } }) {
  if (reads === 0) return h('p', 'No reads: no result.');
  const lacking = (drug) => drug.notCovered.join('; ');
  const rows = [
    ...grouped(drugs, 'found', (drug) => [drug.class, drug.markers, lacking(drug)].join()),
    ...grouped(drugs, 'not covered', lacking),
    ...grouped(drugs, 'not found', () => ''),
  ];
  const columns = [
    { title: 'Verdict', cell: ([{ verdict }]) => badge(verdict, TONES[verdict]) },
    { title: 'Drug', cell: (group) => group.map(({ drug }) => drug).join(', ') },
    {
      title: 'Marker, or what is lacking',
      cell: ([drug]) => [
        h('strong', drug.markers.join('; ')),
        drug.remarks.map((remark) => h('div.note', remark)),
        lacking(drug) && h('div.note', `Not covered: ${lacking(drug)}`),
      ],
    },
  ];
  return [
    checks.map((check) => h('p.notice', `Check: ${check}.`)),
    types.map(({ scheme, type, alleles }) =>
      h('p', 'Type ', h('strong', type), ` in ${scheme} `, h('span.note', allelesText(alleles))),
    ),
    rows.length > 0 && table(columns, rows),
    amplicons.length > 0 && [
      ampliconBars(amplicons),
      h('p.note', 'Each amplicon’s depth, on a log scale. Dropouts are orange.'),
    ],
  ];
}

/** The drugs of one verdict, in groups that have the same key. */
function grouped(drugs, verdict, keyOf) {
  const groups = new Map();
  for (const drug of drugs.filter((each) => each.verdict === verdict)) {
    groups.set(keyOf(drug), [...(groups.get(keyOf(drug)) ?? []), drug]);
  }
  return [...groups.values()];
}

function allelesText(alleles) {
  const loci = Object.entries(alleles);
  const settled = loci.filter(([, mark]) => !/^-$|[?,]/.test(mark)).length;
  return loci.length > LOCI_NAMED
    ? `${count(settled)} of ${count(loci.length)} loci settled`
    : loci.map(([locus, mark]) => `${locus}(${mark})`).join(' ');
}

function ampliconBars(amplicons) {
  const top = Math.log1p(Math.max(1, ...amplicons.map(({ depth }) => depth)));
  const dropouts = amplicons.filter(({ dropout }) => dropout).length;
  return h(
    'div.amplicons',
    {
      role: 'img',
      'aria-label': `${plural(amplicons.length, 'amplicon')}, ${plural(dropouts, 'dropout')}`,
    },
    amplicons.map(({ amplicon, depth, dropout }) =>
      h('i', {
        class: dropout ? 'dropout' : '',
        title: `Amplicon ${amplicon}: ${count(depth)}×`,
        style: `height: ${Math.max(8, (100 * Math.log1p(depth)) / top)}%`,
      }),
    ),
  );
}
