package io.nearmiss.core.sample;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What MinKNOW, Dorado and Illumina's converters mean by the names of their files and folders. */
public final class SequencerLayout {
  private static final String PACKED = "(\\.(gz|bgz|bz2|xz|zst))?";
  private static final String FORMATS = "(fastq|fq|fasta|fa|fna|fas|fsa|ffn|sam|bam|ubam|cram)";
  private static final Pattern READS = pattern("(.+)\\." + FORMATS + PACKED);
  private static final Pattern ARCHIVED =
      pattern(".+\\.(" + FORMATS + "\\.(zip|7z|rar|lz4|ora|tgz|tar" + PACKED + ")|sra)");
  private static final Pattern HIDES_CUTS = pattern(".+\\.(fasta|fa|fna|fas|fsa|ffn|sam)" + PACKED);
  private static final Pattern ILLUMINA = pattern("(.+)_S\\d+(?:_L\\d{3})?_([RI])\\d_\\d{3}");
  private static final Pattern FAILED = pattern("(" + FORMATS + "_)?fail");
  private static final Pattern SIGNAL_OR_SCRATCH =
      pattern("(pod5|fast5)(_(pass|fail|skip))?|tmp|queued_reads");

  /** Groups: the path above, the format if named, the path below. */
  private static final Pattern OUTCOME_FOLDER =
      pattern("(|.*?/)(fastq|bam|cram)_(?:pass|fail)/(.*)");

  private static final Pattern BARE_OUTCOME_FOLDER = pattern("(|.*/)()(?:pass|fail)/(.*)");

  private SequencerLayout() {}

  /** Copying tools write to a hidden name and rename it when they are done. */
  public static boolean isHidden(String entry) {
    return entry.startsWith(".");
  }

  /** Whether a folder, named by its path, is for reads that failed the quality filter. */
  public static boolean holdsFailedReads(String folder) {
    return !isSampleFolder(folder) && FAILED.matcher(lastPart(folder)).matches();
  }

  /** Whether a folder, named by its path, is hidden, or is for signal or unfinished files. */
  public static boolean isScratch(String folder) {
    return isHidden(lastPart(folder))
        || (!isSampleFolder(folder) && SIGNAL_OR_SCRATCH.matcher(lastPart(folder)).matches());
  }

  /** A folder under {@code fastq_pass} and its like bears a sample's name, whatever that is. */
  private static boolean isSampleFolder(String folder) {
    return OUTCOME_FOLDER.matcher(folder).matches();
  }

  /** Whether a file holds a sample's reads. */
  public static boolean holdsReads(String file) {
    return !isHidden(file) && READS.matcher(file).matches() && !holdsIndexes(file);
  }

  /** Why a file that its name shows to hold reads is not read, or null. */
  public static @Nullable String whyNotRead(String file) {
    if (isHidden(file)) {
      return null;
    } else if (holdsIndexes(file)) {
      return "it holds only Illumina's index reads";
    }
    return ARCHIVED.matcher(file).matches() ? "it is an archive; unpack it first" : null;
  }

  private static boolean holdsIndexes(String file) {
    Matcher illumina = ILLUMINA.matcher(stem(file));
    return READS.matcher(file).matches()
        && illumina.matches()
        && illumina.group(2).equalsIgnoreCase("I");
  }

  /** Whether a file's format lets a record that is cut short pass for a whole one. */
  public static boolean hidesCuts(String name) {
    return HIDES_CUTS.matcher(name).matches();
  }

  public static String lastPart(String name) {
    return name.substring(name.lastIndexOf('/') + 1);
  }

  /** A file's own name without folders and extensions. */
  public static String stem(String name) {
    String file = lastPart(name);
    Matcher reads = READS.matcher(file);
    return reads.matches() ? reads.group(1) : file;
  }

  /** Whether a name is like {@code Liver_S1_L001_R1_001.fastq.gz}. */
  public static boolean isIlluminas(String name) {
    return ILLUMINA.matcher(stem(name)).matches();
  }

  /** The path above a file or folder, without a last slash. */
  public static String folderOf(String name) {
    return name.substring(0, Math.max(0, name.lastIndexOf('/')));
  }

  /**
   * A file's place in a nanopore run's folder.
   *
   * @param flowCell the path above {@code fastq_pass} and its like: empty, or ending in a slash
   * @param format "fastq", "bam", "cram", or empty where the folder does not say
   * @param below the rest of the path
   */
  public record Place(String flowCell, String format, String below) {}

  public static @Nullable Place placeOf(String name) {
    Matcher match = OUTCOME_FOLDER.matcher(name);
    if (!match.matches()) {
      match = BARE_OUTCOME_FOLDER.matcher(name);
    }
    return match.matches()
        ? new Place(match.group(1), match.group(2).toLowerCase(Locale.ROOT), match.group(3))
        : null;
  }

  private static Pattern pattern(String expression) {
    return Pattern.compile(expression, Pattern.CASE_INSENSITIVE | Pattern.DOTALL);
  }
}
