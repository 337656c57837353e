package io.nearmiss.core.engine.gapped;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.oracle.Oracle;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Holds gapped hits to their rules, against anchors that come from the plain table. */
final class GappedRules {
  /** An anchor's middle in half letters, on the query's own strand. */
  private record Middle(int query, int target) {}

  private GappedRules() {}

  /** Returns how many anchors there are. */
  static int check(SearchSpec spec, SequenceBatch targets, SequenceBatch reads, HitBatch hits) {
    Searches.assertCigarsReplay(spec, targets, reads, hits);
    int anchors = 0;
    for (int read = 0; read < reads.size(); read++) {
      for (int target = 0; target < targets.size(); target++) {
        for (boolean reverse : List.of(false, true)) {
          anchors += check(spec, targets, reads, hits, read, target, reverse);
        }
      }
    }
    return anchors;
  }

  private static int check(
      SearchSpec spec,
      SequenceBatch targets,
      SequenceBatch reads,
      HitBatch hits,
      int read,
      int sequence,
      boolean reverse) {
    byte[] query = Oracle.query(spec, targets, reads, read, sequence, reverse);
    byte[] target = Oracle.target(spec, targets, reads, read, sequence);
    int k = spec.maxErrors(0);
    List<Middle> anchors =
        reverse && !spec.bothStrands() ? List.of() : anchors(query, target, spec.window(), k);
    List<int[]> boxes = new ArrayList<>();
    for (int hit = 0; hit < hits.size(); hit++) {
      if (hits.record(hit) == read
          && hits.sequence(hit) == sequence
          && hits.reverse(hit) == reverse) {
        int start = reverse ? query.length - hits.queryEnd(hit) : hits.queryStart(hit);
        boxes.add(
            new int[] {
              start,
              start + hits.queryEnd(hit) - hits.queryStart(hit),
              hits.targetStart(hit),
              hits.targetEnd(hit)
            });
        checkSteps(hits, hit, query, start, target);
      }
    }
    assertThat(
            anchors.stream()
                .filter(anchor -> boxes.stream().noneMatch(box -> covers(box, anchor, k))))
        .as("anchors missed")
        .isEmpty();
    assertThat(
            boxes.stream()
                .filter(box -> anchors.stream().noneMatch(anchor -> covers(box, anchor, k))))
        .as("hits without an anchor")
        .isEmpty();
    assertThat(
            boxes.stream()
                .filter(
                    a ->
                        boxes.stream()
                            .anyMatch(
                                b ->
                                    a != b
                                        && b[0] <= a[0]
                                        && a[1] <= b[1]
                                        && b[2] <= a[2]
                                        && a[3] <= b[3])))
        .as("hits inside another")
        .isEmpty();
    return anchors.size();
  }

  /** The ends match, the score is that of the steps, and no gap could pass the match before it. */
  private static void checkSteps(
      HitBatch hits, int hit, byte[] query, int queryStart, byte[] target) {
    assertThat(hits.cigar(hit)).matches("(\\d+=)|(\\d+=.*=)").doesNotContainPattern("[ID]\\d+[ID]");
    int score = 0;
    for (int run = hits.cigarStart(hit), i = queryStart, j = hits.targetStart(hit);
        run < hits.cigarEnd(hit);
        run++) {
      int length = Cigar.length(hits.cigars()[run]);
      int operation = Cigar.operation(hits.cigars()[run]);
      boolean gap = operation == Cigar.INSERTION || operation == Cigar.DELETION;
      score += gap ? -4 - 2 * length : operation == Cigar.MATCH ? 2 * length : -4 * length;
      if (gap && Cigar.operation(hits.cigars()[run - 1]) == Cigar.MATCH && i > queryStart + 1) {
        byte last = operation == Cigar.INSERTION ? query[i + length - 1] : target[j + length - 1];
        assertThat(last)
            .as("a gap of %s could stand further left", hits.cigar(hit))
            .isNotEqualTo(query[i - 1]);
      }
      i += operation == Cigar.DELETION ? 0 : length;
      j += operation == Cigar.INSERTION ? 0 : length;
    }
    assertThat(hits.score(hit)).isEqualTo(score);
  }

  private static boolean covers(int[] box, Middle middle, int k) {
    return 2 * (box[0] - k) <= middle.query
        && middle.query <= 2 * (box[1] + k)
        && 2 * (box[2] - k) <= middle.target
        && middle.target <= 2 * (box[3] + k);
  }

  private static List<Middle> anchors(byte[] query, byte[] target, int window, int k) {
    List<Middle> anchors = new ArrayList<>();
    int[] column = new int[window + 1];
    for (int start = 0; start + window <= query.length; start++) {
      Arrays.setAll(column, row -> row);
      for (int end = 1; end <= target.length; end++) {
        for (int row = 1, diagonal = 0; row <= window; row++) {
          int paired = diagonal + ((query[start + row - 1] & target[end - 1]) != 0 ? 0 : 1);
          diagonal = column[row];
          column[row] = Math.min(paired, Math.min(column[row], column[row - 1]) + 1);
        }
        if (column[window] <= k) {
          anchors.add(new Middle(2 * start + window, 2 * end - window));
        }
      }
    }
    return anchors;
  }
}
