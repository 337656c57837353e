package io.nearmiss.core.io.read;

/** FASTA. Blanks among the letters are dropped, and a line that starts with ';' is a comment. */
final class FastaFormat implements LineFormat {
  private final RecordBuffer records;
  private boolean inRecord;
  private boolean inLongLine;

  FastaFormat(RecordBuffer records) {
    this.records = records;
  }

  @Override
  public void line(byte[] line, int from, int to) {
    if (holdsLetters(line[from])) {
      letters(line, from, to);
    } else if (line[from] == '>') {
      finish();
      records.header(line, from + 1, to);
      inRecord = true;
    }
    inLongLine = false;
  }

  @Override
  public boolean startOfLine(byte[] line, int from, int to) {
    inLongLine = holdsLetters(line[from]);
    if (inLongLine) {
      letters(line, from, to);
    }
    return inLongLine;
  }

  @Override
  public int moreOfLine(byte[] staying, byte[] bytes, int from, int to) {
    int end = inLongLine ? ByteScan.notGraphicOr(bytes, from, to, '>') : from;
    if (end > from) {
      letters(staying, 0, 1);
      records.addLetters(bytes, from, end - 1);
      staying[0] = bytes[end - 1];
    }
    return end;
  }

  @Override
  public int wholeRecords(byte[] bytes, int from, int to) {
    // Only called between lines, so a long line has ended, perhaps in blanks alone.
    inLongLine = false;
    int at = from;
    while (inRecord && at < to && bytes[at] != ';') {
      int end = ByteScan.notGraphicOr(bytes, at, to, '>');
      if (end == to || bytes[end] != '\n') {
        break;
      }
      records.addLetters(bytes, at, end);
      at = end + 1;
    }
    return at;
  }

  @Override
  public void finish() {
    if (inRecord) {
      records.endFastaRecord();
      inRecord = false;
    }
  }

  private boolean holdsLetters(byte first) {
    return inLongLine || (first != '>' && first != ';');
  }

  private void letters(byte[] line, int from, int to) {
    if (!inRecord) {
      throw records.fault("letters come before the first '>' header");
    }
    int at = from;
    while (at < to) {
      int end = ByteScan.notGraphicOr(line, at, to, '>');
      records.addLetters(line, at, end);
      at = end < to ? end + unusualLetter(line, end, to) : to;
    }
  }

  /** Keeps, drops or refuses what stands at a position, and returns its length. */
  private int unusualLetter(byte[] line, int at, int to) {
    byte letter = line[at];
    if (letter == (byte) 0xc2 && at + 1 < to && line[at + 1] == (byte) 0xa0) {
      return 2; // a no-break space, as pasted from a web page
    }
    if (letter < 0) {
      records.addLetters(line, at, at + 1);
    } else if (letter == '>') {
      throw records.fault("the sequence holds '>'; were two files joined without a line break?");
    } else if (!ByteScan.isBlank(letter)) {
      throw records.fault("the sequence holds " + ByteScan.describe(letter));
    }
    return 1;
  }
}
