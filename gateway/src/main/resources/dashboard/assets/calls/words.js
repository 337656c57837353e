// How calls and samples are worded and linked, on every page that shows them.
import { h } from '../page/dom.js';
import { count, rounded } from '../page/format.js';
import { badge } from '../page/parts.js';

/** In order of interest. The marks tell them apart without colour. */
export const STATUSES = {
  mixed: {
    label: 'Mixed',
    mark: '◐',
    key: 'only some molecules have a change',
    meaning: 'Some of the molecules have a change that the others lack.',
  },
  variant: {
    key: 'differs from the panel’s sequence',
    label: 'Variant',
    mark: '◆',
    meaning: 'The reads establish differences from this sequence.',
  },
  exact: {
    label: 'Exact',
    mark: '●',
    key: 'that very sequence',
    meaning: 'The reads establish this very sequence, whole.',
  },
  unresolved: {
    label: 'Unresolved',
    mark: '○',
    key: 'there, but the allele is not settled',
    meaning:
      'The gene is there, but the reads do not settle its bases, so the allele may be another.',
  },
  partial: {
    label: 'Partial',
    mark: '▬',
    key: 'the reads cover only part of it',
    meaning: 'The reads cover only part of the gene. The rest may be missing, or not sequenced.',
  },
};

const TYPES = {
  positive_control: 'Positive control',
  negative_control: 'Negative control',
  no_template_control: 'No-template control',
};

export const isNegative = ({ type }) => ['negative_control', 'no_template_control'].includes(type);
export const isControl = ({ type }) => type in TYPES;
export const isDoubted = ({ control, warnings }) => Boolean(control) || warnings.length > 0;
export const typeBadge = ({ type }) => type in TYPES && badge(TYPES[type]);
export const sampleAddress = (id, sample) => `#/runs/${id}/samples/${encodeURIComponent(sample)}`;
export const geneAddress = (id, row) => `#/runs/${id}/genes/${row}`;
export const times = (depth) => `${depth < 9.95 ? depth.toFixed(1) : count(depth)}×`;
export const changeText = ({ change, protein, share }) =>
  [change, protein && `(${protein})`, share].filter(Boolean).join(' ');

/** A gene's changes, each once: annotated ones first and mixed ones last, with their shares. */
export function changesOf({ changes, mixed }) {
  const some = mixed.map((each) => ({
    ...each,
    share: `${count((100 * each.support) / each.depth)}%`,
  }));
  const most = changes.filter(({ change }) => !mixed.some((each) => each.change === change));
  return [...most, ...some.sort((a, b) => b.support / b.depth - a.support / a.depth)].sort(
    (a, b) => Number(a.note == null) - Number(b.note == null),
  );
}

export const PROTEINS = {
  same: 'The same as the panel’s',
  changed: 'Changed',
  broken: 'Broken: it has lost its start, stops early, is out of frame, or is cut',
};

/** A figure that is in per cent already. Only all is 100%. */
export const perCent = (value) => (value >= 100 ? '100%' : `${rounded(Math.min(value, 99.9))}%`);

export function statusBadge(status) {
  const { label, mark, meaning } = STATUSES[status];
  const symbol = h('span', { 'aria-hidden': 'true' }, `${mark} `);
  return h('span.badge', { class: status, title: meaning }, symbol, label);
}

/** What these genes' statuses mean, followed by any other [sign, meaning]. */
export function statusKey(genes, others) {
  const statuses = Object.entries(STATUSES)
    .filter(([status]) => genes.some((gene) => gene.status === status))
    .map(([status, { key }]) => [statusBadge(status), key]);
  return h(
    'ul.status-key',
    [...statuses, ...others].map(([sign, meaning]) => h('li', sign, ` ${meaning}`)),
  );
}

export function caveat() {
  return h(
    'p.note',
    h('strong', 'A marker is not a phenotype. '),
    'A gene may be silent, and resistance has causes that no panel lists. nearmiss is not a diagnostic device.',
  );
}

/** Why a sample lists no gene. */
export function whyNoGenes({ reads, findings }, run) {
  if (reads === 0) return `No reads${run.state === 'open' ? ' so far' : ''}: no result`;
  const typed = findings.types.some(({ alleles }) =>
    Object.values(alleles).some((mark) => /\w/.test(mark)),
  );
  if (typed) return 'No genes besides those of the typing scheme';
  return run.complete ? 'No genes found' : 'No genes so far';
}
