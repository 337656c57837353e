package io.nearmiss.gateway.watch;

import io.nearmiss.core.io.read.InputLimits;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sample.SampleNamer;
import io.nearmiss.core.sample.SampleSheet;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.node.ingest.Repeats;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What a watch would read in a folder that is complete, for commands that need no run.
 *
 * @param files those to read, in order of their names
 * @param skipped why each other file or folder that may hold reads is passed over on purpose
 * @param problems why each that may hold reads is out of reach
 */
public record FolderReads(
    List<FoundFile> files, Map<String, String> skipped, Map<String, String> problems) {
  /** Links are followed wherever they lead, since the user's own process reads them. */
  public static FolderReads of(Path folder, boolean includeFailed) {
    Path top = WatchRoot.of(folder).path();
    var scan = new FolderScan(WatchRoot.of(top.getRoot()), top, includeFailed);
    Map<String, String> skipped = new TreeMap<>(scan.skipped());
    skipped.putAll(scan.leftovers());
    List<FoundFile> files =
        new FormatChoice(_ -> false)
            .withoutTwins(scan.files(), skipped).stream()
                .filter(file -> file.size() > 0)
                .sorted(Comparator.comparing(FoundFile::name))
                .toList();
    return new FolderReads(withoutCopies(files, skipped), skipped, scan.problems());
  }

  /** Drops each file that holds the very records of an earlier one in the same sample. */
  private static List<FoundFile> withoutCopies(List<FoundFile> files, Map<String, String> skipped) {
    Map<String, List<FoundFile>> byOpening = new HashMap<>();
    List<FoundFile> kept = new ArrayList<>();
    for (FoundFile file : files) {
      List<FoundFile> alike = byOpening.computeIfAbsent(opening(file), _ -> new ArrayList<>());
      Optional<FoundFile> original = alike.stream().filter(other -> same(other, file)).findFirst();
      if (original.isPresent()) {
        skipped.put(file.name(), "it repeats the reads of " + original.get().name());
      } else {
        alike.add(file);
        kept.add(file);
      }
    }
    return kept;
  }

  /** The sample and fingerprint of the first record. A broken file is left to its reader. */
  private static String opening(FoundFile file) {
    try (var reader =
        SequenceReader.peek(Files.newInputStream(file.path()), file.name(), InputLimits.DEFAULT)) {
      SequenceBatch first = reader.next(1);
      var namer = new SampleNamer(SampleNamer.originAlone(file.name()), SampleSheet.NONE);
      return first == null ? file.name() : Repeats.head(first, 0) + "/" + namer.of(first, 0);
    } catch (BadInputException | IOException _) {
      return file.name();
    }
  }

  private static boolean same(FoundFile one, FoundFile other) {
    try (var first = SequenceReader.open(one.path());
        var second = SequenceReader.open(other.path())) {
      return Repeats.endOf(first).equals(Repeats.endOf(second));
    } catch (BadInputException _) {
      return false;
    }
  }
}
