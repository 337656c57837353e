// A search in plain words: chosen in a form, and read back from a run's settings.
import { h } from '../page/dom.js';
import { plural, rounded } from '../page/format.js';
import { field, numberInput, setOptions } from '../page/parts.js';
import { choices } from './choices.js';
import { readTable } from './tables.js';

export function searchChoice() {
  const picker = choices('mode', 'Search', [
    detectOption(),
    screenOption(),
    mapOption(),
    locateOption(),
  ]);
  return {
    element: picker.element,
    settings: async () => ({ mode: picker.chosen().value, ...(await picker.chosen().settings()) }),
  };
}

export function describeSearch({
  mode,
  metric,
  k,
  errorRate,
  window,
  pam,
  paired,
  minCoverage,
  minIdentity,
}) {
  if (mode === 'detect')
    return `genes with at least ${minCoverage}% coverage and ${minIdentity}% identity`;
  const errors = metric === 'edit' ? plural(k, 'difference') : plural(k, 'mismatch', 'mismatches');
  if (mode === 'screen') return `stretches of ${window} letters with at most ${errors}`;
  if (mode === 'locate') return `patterns with at most ${errors}${pam ? `, beside ${pam}` : ''}`;
  const share = `${rounded(100 * errorRate)}% ${metric === 'edit' ? 'differences' : 'mismatches'}`;
  return `${paired ? 'paired' : 'whole'} reads with at most ${k == null ? share : errors}`;
}

function detectOption() {
  const annotations = h('input', { type: 'file' });
  const features = h('input', { type: 'file' });
  const primers = h('input', { type: 'file' });
  const coverage = numberInput(60, 0, 100, 'any');
  const identity = numberInput(80, 0, 100, 'any');
  return {
    value: 'detect',
    title: 'Detect genes',
    explanation:
      'Lists each sample’s type, markers, genes and mutations. For any reads, and assemblies.',
    panel: h(
      'div.fields',
      field(
        'Annotations (optional)',
        annotations,
        'A table of target, class, drug and change. Databases bring their own.',
      ),
      field('Gene features (optional)', features, 'GFF3 that places genes on a genome.'),
      field('Primer scheme (optional)', primers, 'The BED file of tiled amplicons.'),
      field('Least coverage (%)', coverage, 'How much of a gene must be there.'),
      field('Least identity (%)', identity, 'How like the panel’s sequence it must be.'),
    ),
    settings: async () => ({
      minCoverage: coverage.valueAsNumber,
      minIdentity: identity.valueAsNumber,
      annotations: await readTable(annotations),
      features: await readTable(features),
      primers: await readTable(primers),
    }),
  };
}

function screenOption() {
  const stretch = numberInput(48, 1);
  const differences = numberInput(3, 0);
  const metric = metricSelect('hamming');
  return {
    value: 'screen',
    title: 'List every local match',
    explanation: 'Any part of a read may match a target. Best for long nanopore reads.',
    panel: h(
      'div.fields',
      field(
        'Shortest matching stretch',
        stretch,
        'In letters. Shorter finds more, also by chance.',
      ),
      field('Differences allowed', differences, 'Within any stretch of that length.'),
      field('What may differ', metric, 'With extra or missing letters, a hit spans a whole gene.'),
    ),
    settings: () => ({
      window: stretch.valueAsNumber,
      k: differences.valueAsNumber,
      metric: metric.value,
    }),
  };
}

function mapOption() {
  const share = numberInput(4, 0, 99, 'any');
  const metric = metricSelect();
  const mates = h('select');
  setOptions(mates, [
    ['', 'Single reads'],
    ['paired', 'Paired: R1 and R2, or interleaved'],
  ]);
  return {
    value: 'map',
    title: 'Place whole reads',
    explanation: 'A read must match from end to end. Best for short Illumina reads.',
    panel: h(
      'div.fields',
      field('Differences allowed (%)', share, 'Of each read’s length.'),
      field('What may differ', metric),
      field('Mates', mates),
    ),
    // Through text, since dividing by 100 can land just below the number meant.
    settings: () => ({
      errorRate: Number(`${share.valueAsNumber.toFixed(6)}e-2`),
      metric: metric.value,
      paired: mates.value ? true : undefined,
    }),
  };
}

function locateOption() {
  const differences = numberInput(2, 0);
  const metric = metricSelect();
  const pam = h('input', { type: 'text', placeholder: 'such as NGG', spellcheck: 'false' });
  return {
    value: 'locate',
    title: 'Find primers or guides',
    explanation: 'The reference holds the short patterns. Add a genome or reads in step 3.',
    panel: h(
      'div.fields',
      field('Differences allowed', differences, 'In each pattern.'),
      field('What may differ', metric),
      field('PAM (optional)', pam, 'Must follow a guide exactly. Give guides without it.'),
    ),
    settings: () => ({
      k: differences.valueAsNumber,
      metric: metric.value,
      pam: pam.value.trim() || undefined,
    }),
  };
}

function metricSelect(chosen = 'edit') {
  const select = h('select');
  setOptions(
    select,
    [
      ['edit', 'Changed, extra or missing letters'],
      ['hamming', 'Changed letters only'],
    ],
    chosen,
  );
  return select;
}
