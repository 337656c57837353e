package io.nearmiss.core.locate.match;

/**
 * Myers' bit-vector algorithm. A column is held as the rows where it rises by one from the row
 * above ({@code up}) and where it falls by one ({@code down}); {@code gain} and {@code loss} say
 * the same of each row against the previous column. Long patterns take several words, of which only
 * those that can hold a value within k are computed.
 */
final class BitVectorMatcher implements Matcher {
  private final int m;
  private final int k;
  private final int words;
  private final long[] masks;

  BitVectorMatcher(Query query) {
    m = query.length();
    k = query.k();
    words = query.words();
    masks = query.matchMasks();
  }

  @Override
  public void scan(byte[] text, int length, Sink sink) {
    if (words == 1) {
      scanOneWord(text, length, sink);
    } else {
      scanWords(text, length, sink);
    }
  }

  private void scanOneWord(byte[] text, int length, Sink sink) {
    long up = -1;
    long down = 0;
    int distance = m;
    for (int j = 0; j < length; j++) {
      long equal = masks[text[j] & 0xff];
      long same = (((equal & up) + up) ^ up) | equal | down;
      long gain = down | ~(same | up);
      long loss = up & same;
      distance += (int) (gain >>> (m - 1) & 1) - (int) (loss >>> (m - 1) & 1);
      up = loss << 1 | ~(same | gain << 1);
      down = gain << 1 & same;
      if (distance <= k) {
        sink.end(j + 1, distance);
      }
    }
  }

  private void scanWords(byte[] text, int length, Sink sink) {
    long[] up = new long[words];
    long[] down = new long[words];
    int[] bottom = new int[words];
    int live = 0;
    for (int j = 0; j < length; j++) {
      // Values within k move down by a row a column at most, so a word joins just in time.
      while (live < words && (live == 0 || bottom[live - 1] <= k)) {
        up[live] = -1;
        down[live] = 0;
        bottom[live] = (live == 0 ? 0 : bottom[live - 1]) + rows(live);
        live++;
      }
      int carry = 0;
      for (int w = 0; w < live; w++) {
        long lossAbove = carry < 0 ? 1 : 0;
        long gainAbove = carry > 0 ? 1 : 0;
        long equal = masks[(text[j] & 0xff) * words + w] | lossAbove;
        long same = (((equal & up[w]) + up[w]) ^ up[w]) | equal | down[w];
        long gain = down[w] | ~(same | up[w]);
        long loss = up[w] & same;
        carry = (int) (gain >>> (rows(w) - 1) & 1) - (int) (loss >>> (rows(w) - 1) & 1);
        bottom[w] += carry;
        gain = gain << 1 | gainAbove;
        up[w] = loss << 1 | lossAbove | ~(same | gain);
        down[w] = gain & same;
      }
      if (live == words && bottom[words - 1] <= k) {
        sink.end(j + 1, bottom[words - 1]);
      }
      while (live > 1 && bottom[live - 1] >= k + rows(live - 1)) {
        live--;
      }
    }
  }

  private int rows(int word) {
    return Math.min(Long.SIZE, m - Long.SIZE * word);
  }
}
