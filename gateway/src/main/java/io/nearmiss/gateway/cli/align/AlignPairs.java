package io.nearmiss.gateway.cli.align;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.nearmiss.core.align.write.SequencePair;
import io.nearmiss.core.io.read.LetterCheck;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** The pairs that {@code align A B} means. B is held in memory, and A is streamed past it. */
final class AlignPairs {
  private static final int BATCH_LETTERS = 1 << 20;

  private record Named(String name, byte[] letters) {
    void check(LetterCheck check) {
      check.check(letters, 0, letters.length, () -> name + ": ");
    }
  }

  private final String queries;
  private final List<Named> targets = new ArrayList<>();
  private int paired;

  /** Each argument is a file, or else the letters themselves. */
  AlignPairs(String queries, String targets) {
    this.queries = queries;
    read(targets, "B", this.targets::add);
  }

  /** The letters of B's first record that has any. */
  byte[] sample() {
    return targets.stream()
        .map(Named::letters)
        .filter(l -> l.length > 0)
        .findFirst()
        .orElse(new byte[0]);
  }

  void forEach(boolean inStep, LetterCheck check, Consumer<SequencePair> action) {
    targets.forEach(target -> target.check(check));
    read(
        queries,
        "A",
        query -> {
          query.check(check);
          if (inStep && paired == targets.size()) {
            throw new BadInputException(
                "--paired: A has more records than the " + paired + " of B");
          }
          for (Named target : inStep ? List.of(targets.get(paired++)) : targets) {
            action.accept(
                new SequencePair(
                    query.name(), query.letters(), false, target.name(), target.letters()));
          }
        });
    if (inStep && paired < targets.size()) {
      throw new BadInputException("--paired: B has more records than the " + paired + " of A");
    }
  }

  static boolean isLiteral(String argument) {
    // No file system takes a name as long as some sequences, so those are not looked up.
    return argument.matches("[A-Za-z*]*+")
        && (argument.isEmpty() || argument.length() > 255 || !Files.exists(Path.of(argument)));
  }

  private static void read(String argument, String label, Consumer<Named> sink) {
    if (isLiteral(argument)) {
      sink.accept(new Named(label, argument.getBytes(US_ASCII)));
      return;
    }
    boolean any = false;
    try (SequenceReader reader = SequenceReader.open(Path.of(argument))) {
      for (SequenceBatch batch; (batch = reader.next(BATCH_LETTERS)) != null; ) {
        ByteRows rows = batch.letters();
        for (int i = 0; i < batch.size(); i++) {
          any = true;
          sink.accept(
              new Named(
                  batch.name(i), Arrays.copyOfRange(rows.bytes(), rows.start(i), rows.end(i))));
        }
      }
    }
    if (!any) {
      throw new BadInputException(argument + ": holds no sequence");
    }
  }
}
