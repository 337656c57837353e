package io.nearmiss.core.align.write;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.align.scoring.AlignSpec;
import io.nearmiss.core.align.scoring.Score;
import java.io.IOException;
import java.io.Writer;

/** Tab-separated rows under a header; those of alignments have the columns of a hit. */
final class AlignmentRows implements AlignmentWriter {
  private final AlignSpec spec;
  private final Writer out;
  private boolean headed;

  AlignmentRows(AlignSpec spec, Writer out) {
    this.spec = spec;
    this.out = out;
  }

  @Override
  public void write(SequencePair pair, Alignment found) throws IOException {
    head("query query_start query_end strand target target_start target_end %s cigar");
    int start = pair.forwardStart(found.queryStart(), found.queryEnd());
    row(
        pair.queryName(),
        start,
        start + found.queryEnd() - found.queryStart(),
        pair.strand(),
        pair.targetName(),
        found.targetStart(),
        found.targetEnd(),
        spec.figure(found.score()),
        found.runs().length == 0 ? "*" : found.cigar());
  }

  @Override
  public void write(SequencePair pair, Score score) throws IOException {
    head("query strand target target_end %s");
    row(
        pair.queryName(),
        pair.strand(),
        pair.targetName(),
        score.targetEnd(),
        spec.figure(score.value()));
  }

  private void head(String columns) throws IOException {
    if (!headed) {
      headed = true;
      out.write("#" + columns.replace("%s", spec.measure()).replace(' ', '\t') + "\n");
    }
  }

  private void row(Object... fields) throws IOException {
    for (int i = 0; i < fields.length; i++) {
      out.append(fields[i].toString()).append(i + 1 < fields.length ? '\t' : '\n');
    }
  }
}
