package io.nearmiss.core.io.write;

import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.SamFields;
import io.nearmiss.core.sequence.SequenceBatch;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicBoolean;

/** Chooses the tags that a read brings from the input to each of its lines. Thread-safe. */
final class ReadTags {
  /** Writes one tag, given as SAM text. */
  interface Writer {
    void write(ByteSink out, byte[] text, int from, int to);
  }

  /** What describes an earlier alignment, in the specification or in bwa, Bowtie 2 and minimap2. */
  private static final BitSet OF_AN_ALIGNMENT =
      names(
          "AM AS BQ CC CG CP E2 H0 H1 H2 HI IH MC MD MQ NH NM OQ PG PQ Q2 R2 SA U2 UQ"
              + " X0 X1 XA XG XM XN XO XS XT YS YT cg cm cs ct de dv ms nn rl s1 s2 tp zd");

  /** What counts along all of a read's letters, besides arrays. */
  private static final BitSet OF_ALL_LETTERS = names("MM Mm MN");

  private static final int READ_GROUP = 'R' << 7 | 'G';

  private final SamOptions options;
  private final byte[] givenGroup;
  private final AtomicBoolean warned = new AtomicBoolean();

  ReadTags(SamOptions options) {
    this.options = options;
    String id = options.readGroups().ofEveryRead();
    givenGroup = ByteSink.ascii(id == null ? "" : "RG:Z:" + id);
  }

  /** Writes the tags of a line that is about no read. */
  void writeGivenGroup(ByteSink out, Writer writer) {
    if (givenGroup.length > 0) {
      writer.write(out, givenGroup, 0, givenGroup.length);
    }
  }

  /** Writes a record's tags, for a line that holds all its letters or only some. */
  void write(ByteSink out, SequenceBatch batch, int record, boolean whole, Writer writer) {
    writeGivenGroup(out, writer);
    SamFields sam = batch.sam();
    if (sam == null || !sam.hasTags()) {
      return;
    }
    byte[] text = batch.descriptions().bytes();
    int end = batch.descriptions().end(record);
    for (int from = batch.descriptions().start(record), to; from < end; from = to + 1) {
      to = from;
      while (to < end && text[to] != '\t') {
        to++;
      }
      try {
        if (isKept(text, from, to, whole)) {
          writer.write(out, text, from, to);
        }
      } catch (IllegalArgumentException e) {
        String tag = new String(text, from, Math.min(to - from, 60), StandardCharsets.UTF_8);
        throw new BadInputException(
            "the read %s has a tag that SAM does not allow: %s".formatted(batch.name(record), tag),
            e);
      }
    }
  }

  private boolean isKept(byte[] text, int from, int to, boolean whole) {
    if (to - from < 5
        || (text[from] | text[from + 1]) < 0
        || text[from + 2] != ':'
        || text[from + 4] != ':') {
      throw new IllegalArgumentException("not NAME:TYPE:VALUE");
    }
    int name = text[from] << 7 | text[from + 1];
    byte type = text[from + 3];
    if (name == READ_GROUP) {
      return givenGroup.length == 0
          && isListed(new String(text, from + 5, to - from - 5, StandardCharsets.UTF_8));
    }
    // Dorado has other meanings for these three, with other types.
    boolean ofAligner =
        name == ('S' << 7 | 'M') && type == 'i'
            || name == ('t' << 7 | 's') && type == 'A'
            || name == ('p' << 7 | 'a') && type == 'f';
    return !ofAligner
        && !OF_AN_ALIGNMENT.get(name)
        && (whole || type != 'B' && !OF_ALL_LETTERS.get(name));
  }

  private boolean isListed(String group) {
    boolean listed = options.readGroups().lines().containsKey(group);
    if (!listed && !warned.getAndSet(true)) {
      options
          .warnings()
          .accept(
              "RG tags are left out where the header lacks their group, such as %s. The header has the @RG lines of the first input and of later files, but not of later pipes"
                  .formatted(group));
    }
    return listed;
  }

  private static BitSet names(String list) {
    var names = new BitSet();
    for (int at = 0; at < list.length(); at += 3) {
      names.set(list.charAt(at) << 7 | list.charAt(at + 1));
    }
    return names;
  }
}
