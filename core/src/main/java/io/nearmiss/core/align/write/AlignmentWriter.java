package io.nearmiss.core.align.write;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.align.scoring.AlignSpec;
import io.nearmiss.core.align.scoring.Score;
import java.io.IOException;
import java.io.Writer;

/** Writes alignments or bare scores in one format. */
public interface AlignmentWriter {
  /** The formats. */
  enum Format {
    /** A summary, then the two sequences one above the other. */
    PRETTY,
    /** One tab-separated row for each alignment. */
    CIGAR,
    /** One JSON object a line. */
    JSON
  }

  static AlignmentWriter of(Format format, AlignSpec spec, Writer out) {
    return switch (format) {
      case PRETTY -> new PrettyAlignments(spec, out);
      case CIGAR -> new AlignmentRows(spec, out);
      case JSON -> new AlignmentJson(spec, out);
    };
  }

  void write(SequencePair pair, Alignment alignment) throws IOException;

  void write(SequencePair pair, Score score) throws IOException;
}
