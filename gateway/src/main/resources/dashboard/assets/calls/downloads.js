import { h, update } from '../page/dom.js';
import { downloadButton } from '../page/download.js';

const FORMATS = [
  ['csv', 'Calls for a spreadsheet (CSV)'],
  ['tsv', 'Calls (TSV)'],
  ['json', 'Calls (JSON)'],
  ['hamronization', 'Calls (hAMRonization)'],
  ['consensus', 'Consensus (FASTA)'],
  ['vcf', 'Changes (VCF)'],
];

const FINDINGS = [
  ['drugs', 'Drugs (CSV)'],
  ['types', 'Types (CSV)'],
  ['amplicons', 'Amplicons (CSV)'],
];

/** The report, and a menu of the other files: of a sample, or without one of the whole run. */
export function callDownloads({ path, errors, sample, signal }) {
  const findings = h('div.contents');
  const table = (name, label) =>
    downloadButton(label, `${path}/${name}`, { format: 'csv', sample }, errors);
  const files = h(
    'div',
    findings,
    table('matrix', 'Alleles by sample (CSV)'),
    FORMATS.map(([format, label]) =>
      downloadButton(label, `${path}/calls`, { format, sample }, errors),
    ),
    downloadButton('Hits (CSV)', `${path}/hits`, { format: 'csv', sample }, errors),
  );
  const menu = h('details.menu', h('summary.button', 'Other files'), files);
  const close = () => (menu.open = false);
  addEventListener('click', ({ target }) => menu.firstChild.contains(target) || close(), {
    signal,
  });
  addEventListener('keydown', ({ key }) => key === 'Escape' && close(), { signal });
  const element = h(
    'div.actions',
    downloadButton('Download report', `${path}/report`, { sample }, errors),
    menu,
  );
  /** Adds the tables that the panel has findings for. */
  function offer(samples) {
    const offered = FINDINGS.filter(([name]) => samples[0]?.findings[name].length > 0);
    if (offered.length > findings.childElementCount)
      update(
        findings,
        offered.map(([name, label]) => table(name, label)),
      );
  }
  return { element, offer };
}
