package io.nearmiss.core.io.read;

import io.nearmiss.core.sequence.SamFields;
import java.nio.charset.StandardCharsets;

/** The reads of a SAM file. Their optional fields become the description. */
final class SamFormat implements LineFormat {
  private static final int FIELDS = 11;
  private static final int FLAGS = 1;
  private static final int LETTERS = 9;
  private static final int QUALITIES = 10;

  private final RecordBuffer records;

  /** Where each mandatory field of the current line ends. */
  private final int[] ends = new int[FIELDS];

  private boolean terminated = true;

  SamFormat(RecordBuffer records) {
    this.records = records;
  }

  @Override
  public void line(byte[] line, int from, int to) {
    if (line[from] == '@') {
      records.samHeaderLine(new String(line, from, to - from, StandardCharsets.UTF_8));
      return;
    }
    split(line, from, to);
    int flags = flags(line);
    if (!SamFields.isRead(flags)) {
      return;
    }
    records.name(line, from, ends[0]);
    records.description(line, Math.min(to, ends[QUALITIES] + 1), to);
    int letters = length(line, LETTERS, "the sequence holds ");
    int qualities = length(line, QUALITIES, "the qualities hold ");
    if (qualities != 0 && qualities != letters) {
      throw incomplete(qualities + " qualities for " + letters + " letters");
    }
    records.addLetters(line, start(LETTERS), start(LETTERS) + letters);
    records.qualities.append(line, start(QUALITIES), start(QUALITIES) + qualities);
    records.endSamRecord(flags);
  }

  @Override
  public void lastLine(byte[] line, int from, int to) {
    terminated = false;
    line(line, from, to);
  }

  @Override
  public void finish() {}

  private void split(byte[] line, int from, int to) {
    int at = from;
    for (int field = 0; field < FIELDS; field++) {
      if (at > to) {
        throw incomplete(field + " tab-separated fields where SAM has at least " + FIELDS);
      }
      ends[field] = ByteScan.find(line, at, to, '\t');
      at = ends[field] + 1;
    }
  }

  private int flags(byte[] line) {
    int flags = 0;
    for (int at = start(FLAGS); at < ends[FLAGS]; at++) {
      flags = 10 * flags + line[at] - '0';
      if (line[at] < '0' || line[at] > '9' || flags > 0xffff) {
        throw records.fault("the FLAG field is not a number from 0 to 65535");
      }
    }
    return flags;
  }

  /** The checked length of the letters or qualities; a star stands for none. */
  private int length(byte[] line, int field, String holder) {
    int bad = ByteScan.notGraphic(line, start(field), ends[field]);
    if (bad < ends[field]) {
      throw records.fault(holder + ByteScan.describe(line[bad]));
    }
    int length = ends[field] - start(field);
    return length == 1 && line[start(field)] == '*' ? 0 : length;
  }

  private int start(int field) {
    return ends[field - 1] + 1;
  }

  private RuntimeException incomplete(String cause) {
    return terminated ? records.fault(cause) : records.truncated("the input is cut off: " + cause);
  }
}
