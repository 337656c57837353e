package io.nearmiss.gateway.watch;

import io.nearmiss.core.io.read.DecodedStream;
import io.nearmiss.core.sample.SequencerLayout;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A closer look at what a scan passes over. Links are not followed. */
final class Leftovers {
  private static final Pattern SIGNAL = Pattern.compile("(?is).*\\.(pod5|fast5)");

  /** BAM; a SAM header; or a FASTA or FASTQ header above a line of bases. */
  private static final Pattern READS =
      Pattern.compile("BAM\1|@(HD|SQ|RG|PG)\t|[@>][^\n]*\n[ACGTUNacgtun]{10}");

  private static final int OPENING_BYTES = 1 << 16;

  private Leftovers() {}

  /** The regular files in a tree, as far as it can be listed, or the file itself. */
  static List<Path> filesUnder(Path entry) {
    if (!Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
      return Files.isRegularFile(entry, LinkOption.NOFOLLOW_LINKS) ? List.of(entry) : List.of();
    }
    try (Stream<Path> entries = Files.list(entry)) {
      return entries.flatMap(child -> filesUnder(child).stream()).toList();
    } catch (IOException | UncheckedIOException _) {
      return List.of();
    }
  }

  static boolean isSignal(String name) {
    return SIGNAL.matcher(name).matches();
  }

  static boolean beginsLikeReads(Path file) {
    if (isSignal(file.toString())) {
      return false;
    }
    try (var bytes = new DecodedStream(Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS))) {
      String opening = new String(bytes.readNBytes(OPENING_BYTES), StandardCharsets.ISO_8859_1);
      return READS.matcher(opening).lookingAt();
    } catch (IOException _) {
      return SequencerLayout.holdsReads(String.valueOf(file.getFileName()));
    }
  }
}
