// What must be seen before the genes: alerts, and controls that have gone wrong.
import { h } from '../page/dom.js';
import { listed, plural, when } from '../page/format.js';
import { geneAddress, isControl, isNegative, sampleAddress } from './words.js';

const GENES_NAMED = 4;

/** An alert as it was raised, and what its gene has turned out to be since. */
export function callAlert(id, alert, samples) {
  const now = samples
    .find(({ sample }) => sample === alert.sample)
    ?.genes.find(({ row }) => row === alert.row);
  const known = !now
    ? 'Further reads have withdrawn this call'
    : {
        exact: `The allele is ${now.gene}`,
        variant: `It is a variant of ${now.gene}`,
        mixed: `It is ${now.gene}, with a change in some of its molecules`,
        unresolved: 'The allele is not settled',
        partial: 'The reads cover only part of it',
      }[now.status];
  return h(
    'p.notice',
    h('strong', '▲ Alert: '),
    now ? h('a', { href: geneAddress(id, alert.row) }, alert.target) : h('strong', alert.target),
    ' in ',
    h('a', { href: sampleAddress(id, alert.sample) }, alert.sample),
    `. ${known}. `,
    h(
      'small',
      `Rule “${alert.ruleName}”, raised at ${plural(alert.reads, 'read')}, ${when(alert.time)}`,
    ),
  );
}

export function controlNotices(run, samples) {
  const link = ({ sample }) => h('a', { href: sampleAddress(run.id, sample) }, sample);
  const named = (genes) =>
    listed(
      genes.map(({ gene }) => gene),
      genes.length,
      GENES_NAMED,
    );
  return [
    samples
      .filter((each) => isNegative(each) && each.genes.length > 0)
      .map((each) =>
        h(
          'p.error',
          'The negative control ',
          link(each),
          ` holds ${named(each.genes)}. Samples may be contaminated, or reads may have the wrong barcode.`,
        ),
      ),
    samples
      .filter((each) => isControl(each) && each.reads === 0 && run.state !== 'open')
      .map((each) =>
        h('p.notice', 'The control ', link(each), ' has no reads, so it has checked nothing.'),
      ),
    samples
      .filter(
        (each) =>
          each.type === 'positive_control' &&
          each.reads > 0 &&
          each.genes.length === 0 &&
          run.state !== 'open',
      )
      .map((each) =>
        h(
          'p.error',
          'No gene was found in the positive control ',
          link(each),
          ', so genes may be missing from other samples too.',
        ),
      ),
  ];
}
