package io.nearmiss.gateway.watch;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What MinKNOW, Dorado and Illumina's converters mean by the names of their files and folders. */
final class SequencerLayout {
  private static final String PACKED = "(\\.(gz|bgz|bz2|xz|zst))?";
  private static final Pattern READS =
      pattern("(.+)\\.(fastq|fq|fasta|fa|fna|fas|sam|bam|ubam)" + PACKED);
  private static final Pattern HIDES_CUTS = pattern(".+\\.(fasta|fa|fna|fas|sam)" + PACKED);
  private static final Pattern ILLUMINA = pattern("(.+)_S\\d+(?:_L\\d{3})?_([RI])\\d_\\d{3}");
  private static final Pattern FINAL_SUMMARY = pattern("final_summary.*\\.txt");
  private static final Pattern FAILED = pattern("(.*_)?fail");
  private static final Pattern SIGNAL_OR_SCRATCH = pattern("(pod5|fast5)(_.*)?|tmp|queued_reads");

  /** Groups: the path above, the format if named, the path below. */
  private static final Pattern OUTCOME_FOLDER =
      pattern("(|.*/)(?:(fastq|bam)_)?(?:pass|fail)/(.*)");

  private SequencerLayout() {}

  /** Copying tools write to a hidden name and rename it when they are done. */
  static boolean isHidden(String entry) {
    return entry.startsWith(".");
  }

  static boolean skipsFolder(String folder, boolean includeFailed) {
    return isHidden(folder)
        || SIGNAL_OR_SCRATCH.matcher(folder).matches()
        || (!includeFailed && FAILED.matcher(folder).matches());
  }

  /** Whether a file holds a sample's reads. Illumina's I1 and I2 files hold only the indexes. */
  static boolean holdsReads(String file) {
    Matcher reads = READS.matcher(file);
    if (isHidden(file) || !reads.matches()) {
      return false;
    }
    Matcher illumina = ILLUMINA.matcher(reads.group(1));
    return !(illumina.matches() && illumina.group(2).equalsIgnoreCase("I"));
  }

  /** Whether a file's format lets a record that is cut short pass for a whole one. */
  static boolean hidesCuts(String name) {
    return HIDES_CUTS.matcher(name).matches();
  }

  static boolean isFinalSummary(String file) {
    return FINAL_SUMMARY.matcher(file).matches();
  }

  /** A file's own name without folders and extensions. */
  static String stem(String name) {
    String file = name.substring(name.lastIndexOf('/') + 1);
    Matcher reads = READS.matcher(file);
    return reads.matches() ? reads.group(1) : file;
  }

  /** The sample in a name such as {@code Liver_S1_L001_R1_001.fastq.gz}. */
  static @Nullable String illuminaSample(String name) {
    Matcher illumina = ILLUMINA.matcher(stem(name));
    return illumina.matches() ? illumina.group(1) : null;
  }

  /**
   * A file's place in a nanopore run's folder.
   *
   * @param flowCell the path above {@code fastq_pass} and its like: empty, or ending in a slash
   * @param format "fastq", "bam", or empty where the folder does not say
   * @param below the rest of the path
   */
  record Place(String flowCell, String format, String below) {}

  static @Nullable Place placeOf(String name) {
    Matcher match = OUTCOME_FOLDER.matcher(name);
    if (!match.matches()) {
      return null;
    }
    String format = match.group(2) == null ? "" : match.group(2).toLowerCase(Locale.ROOT);
    return new Place(match.group(1), format, match.group(3));
  }

  private static Pattern pattern(String expression) {
    return Pattern.compile(expression, Pattern.CASE_INSENSITIVE | Pattern.DOTALL);
  }
}
