package io.nearmiss.gateway.cli.input;

import io.nearmiss.core.io.read.MateFiles;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.io.write.ReadGroups;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SamFields;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.cli.terminal.Terminal;
import io.nearmiss.gateway.spool.Rereadable;
import io.nearmiss.node.ingest.ReadSource;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The first records of a search's inputs, which SAM and BAM output needs before it starts: they
 * bring the read groups, and show which files hold mates. A pipe is looked into only if it is the
 * first input, since its writer may wait until the earlier ones are read.
 */
public final class InputHeads implements AutoCloseable {
  /** Illumina's comment: the mate, whether the read failed the filter, and the control number. */
  private static final Pattern ILLUMINA_MATE = Pattern.compile("([12]):[YN]:\\d+:");

  private final ReadInputs reads;
  private final @Nullable FilesAhead ahead;
  private final Function<Path, ReadSource> peeker;
  private final Function<Path, ReadSource> opener;
  private boolean hinted;
  private final Map<Path, SequenceBatch> heads = new LinkedHashMap<>();
  private final Map<Path, ReadSource> heldOpen = new HashMap<>();

  /** The flag of every record of each file that holds one mate of each fragment. */
  private final Map<Path, Integer> mateFlags = new HashMap<>();

  public InputHeads(ReadInputs reads, Function<Path, ReadSource> files) {
    this.reads = reads;
    ahead = null;
    peeker = files;
    opener = files;
  }

  /** Reads the inputs side by side, once the first is opened. */
  public InputHeads(ReadInputs reads, InputOpener files, int threads) {
    this.reads = reads;
    ahead = new FilesAhead(reads, files, threads);
    peeker = files;
    opener = ahead;
  }

  /** Warns if single reads look like mates. Only the first batch that it is shown counts. */
  public void hintAtMates(SequenceBatch batch, Terminal terminal) {
    if (!hinted) {
      hinted = true;
      reads.hint(batch).ifPresent(terminal::warn);
    }
  }

  /** Only the first call reads. */
  public void read() {
    if (!heldOpen.isEmpty()) {
      return;
    }
    for (Path input : reads.inputs()) {
      if (heldOpen.isEmpty()) {
        ReadSource rest = reads.open(input, opener);
        heldOpen.put(input, rest);
        keep(input, rest.next(1));
      } else if (!Rereadable.isStream(input)
          && !Rereadable.isStream(reads.secondOf().getOrDefault(input, input))
          && !heads.containsKey(input)) {
        try (ReadSource batches = reads.open(input, peeker)) {
          SequenceBatch head = batches.next(1);
          keep(input, head == null ? null : withoutLetters(head));
        } catch (BadInputException _) {
          // The search reports it, after the hits of the inputs before.
        }
      }
    }
    findMates();
  }

  public ReadGroups readGroups() {
    ReadGroups groups = ReadGroups.NONE;
    for (var head : heads.entrySet()) {
      groups = groups.and(head.getValue().readGroups(), SequenceReader.displayName(head.getKey()));
    }
    return groups;
  }

  /** An input from its start. */
  public ReadSource open(Path input) {
    ReadSource held = heldOpen.remove(input);
    ReadSource rest = held != null ? held : reads.open(input, opener);
    int mate = mateFlags.getOrDefault(input, 0);
    return ReadSource.of(
        maxLetters -> {
          SequenceBatch first = held == null ? null : heads.remove(input);
          SequenceBatch batch = first != null ? first : rest.next(maxLetters);
          if (batch == null || mate == 0) {
            return batch;
          }
          char[] flags = new char[batch.size()];
          Arrays.fill(flags, (char) (SamFields.PAIRED | mate));
          return batch.with(new SamFields(flags, false, List.of()));
        },
        rest::close);
  }

  @Override
  public void close() {
    heldOpen.values().forEach(ReadSource::close);
    if (ahead != null) {
      ahead.close();
    }
  }

  private void keep(Path input, @Nullable SequenceBatch head) {
    if (head != null) {
      heads.put(input, head);
    }
  }

  /**
   * Two files hold mates if they start with one name, and say that they are the first and second.
   */
  private void findMates() {
    Map<String, List<Path>> byFirstRead = new HashMap<>();
    heads.forEach(
        (input, head) -> {
          if (head.sam() == null) {
            byFirstRead.computeIfAbsent(head.name(0), _ -> new ArrayList<>()).add(input);
          }
        });
    for (List<Path> files : byFirstRead.values()) {
      for (Path first : files) {
        for (Path second : files) {
          if (areMates(first, second)) {
            mateFlags.put(first, SamFields.FIRST_MATE);
            mateFlags.put(second, SamFields.SECOND_MATE);
          }
        }
      }
    }
  }

  private boolean areMates(Path first, Path second) {
    return illuminaMate(first).equals("1") && illuminaMate(second).equals("2")
        || MateFiles.among(List.of(first, second)).containsKey(first);
  }

  private String illuminaMate(Path input) {
    var comment =
        ILLUMINA_MATE.matcher(Objects.requireNonNull(heads.get(input)).descriptions().text(0));
    return comment.lookingAt() ? comment.group(1) : "";
  }

  private static SequenceBatch withoutLetters(SequenceBatch head) {
    var none = ByteRows.empty(head.size());
    return new SequenceBatch(head.names(), head.descriptions(), none, none, head.sam(), none);
  }
}
