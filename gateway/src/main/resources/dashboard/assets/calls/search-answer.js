// What a search's verdicts mean, in words. The server says what a name is, and what rules it out.
import { h } from '../page/dom.js';
import { listed, plural } from '../page/format.js';
import { badge } from '../page/parts.js';

const ROW_VERDICTS = {
  possible: ['Not ruled out', 'warn'],
  relative: ['Only related'],
  similar: ['Only similar'],
};

export const verdictBadge = ({ verdict }) =>
  verdict in ROW_VERDICTS && badge(...ROW_VERDICTS[verdict]);

export const meaningOf = ({ names, totalNames, sequences }) =>
  `${listed(names, totalNames)} (${plural(sequences, 'sequence')})`;

/** Each of the samples has its verdict, and only the genes that bear on the search. */
export function searchAnswer(run, text, { match, similar, annotated }, samples) {
  const line = (verdict, lead, rest = (_genes) => '') => {
    const some = samples.filter((each) => each.verdict === verdict);
    const genes = new Set(some.flatMap((each) => each.genes.map(({ gene }) => gene)));
    return (
      some.length > 0 &&
      h(
        'p',
        h('strong', lead),
        ` in ${listed(some.map(({ sample }) => sample))}. `,
        rest(listed([...genes])),
      )
    );
  };
  if (match.sequences === 0) {
    return h(
      'div.answer',
      line('found', 'Found') ||
        h(
          'p',
          h('strong', 'Not in the panel. '),
          `No gene or allele of ${run.reference} is named “${text}”, so none was looked for. `,
          annotated
            ? 'Its annotations have no such drug.'
            : 'The run has no annotations, so it knows no drugs.',
        ),
      similar.sequences > 0 && h('p.note', `Similar names: ${meaningOf(similar)}.`),
    );
  }
  const none = run.complete ? 'Not found' : 'None so far';
  return h(
    'div.answer',
    line('found', 'Found'),
    line(
      'possible',
      'Not ruled out',
      (genes) => `The reads do not settle what is listed as ${genes}.`,
    ),
    line('not_covered', 'Not covered', () => 'There are too few reads to rule it out.'),
    line('relative', none, (genes) => `Related, and present: ${genes}.`),
    line('similar', none, (genes) => `Similar in name, and present: ${genes}.`),
    line('not_found', none),
    line('no_reads', 'No reads', () => 'That is no result.'),
    h('p.note', `“${text}” means ${meaningOf(match)}.`),
  );
}
