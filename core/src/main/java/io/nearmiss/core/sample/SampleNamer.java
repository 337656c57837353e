package io.nearmiss.core.sample;

import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Names the sample of each read of one input. The barcode comes from the input's path, or else from
 * the read's header or read group; the sample sheet's alias for it comes before any other name. Not
 * thread-safe.
 */
public final class SampleNamer {
  /** The sample of reads that nothing assigns to one. */
  public static final String DEFAULT = "default";

  private static final byte[] BARCODE = ascii("barcode=");
  private static final byte[] ALIAS = ascii("barcode_alias=");
  private static final byte[] SAMPLE_TAG = ascii("SM:Z:");
  private static final byte[] BARCODE_TAG = ascii("BC:Z:");
  private static final byte[] ALIAS_TAG = ascii("al:Z:");

  private static final byte[] GROUP_TAG = ascii("RG:Z:");

  /** The bases of Illumina's indexes, which {@code BC} may hold instead of a name. */
  private static final Pattern INDEX_BASES = Pattern.compile("[ACGTNacgtn+-]*");

  private static final Pattern MATE =
      Pattern.compile("(?i)(^r|[._-](r|read_?)?)[12](_001)?(?=$|\\.)");

  private final SampleSheet sheet;
  private final String otherwise;
  private final @Nullable String pathSample;
  private final @Nullable String pathBarcode;
  private final Map<String, String> groupById = new HashMap<>();
  private int groupsSeen;
  private @Nullable Header lastHeader;
  private String lastSample = DEFAULT;

  /** What a read's header says; each part is empty where it is missing. */
  private record Header(String barcode, String barcodeTag, String alias, String group) {}

  /** For the input of this name: a path under the watched folder, or an upload's name. */
  public SampleNamer(String inputName, SampleSheet sheet) {
    this(inputName, sheet, DEFAULT);
  }

  /** As above, with the sample of the reads that no rule names. The sheet may give it an alias. */
  public SampleNamer(String inputName, SampleSheet sheet, String otherwise) {
    this.sheet = sheet;
    this.otherwise = otherwise;
    pathSample = sampleInPath(inputName);
    pathBarcode = pathSample == null ? null : Barcodes.within(pathSample);
  }

  /** Names reads by a rule, alike on the gateway and on nodes. */
  public static Samples by(Samples.Rule rule) {
    String sample = rule.sample();
    return sample != null
        ? (_, _) -> sample
        : new SampleNamer(rule.inputName(), SampleSheet.ofAliases(rule.aliases()), rule.otherwise())
            ::sampleOf;
  }

  /**
   * A name under which to upload a file: the same however its path is spelled, and with the folders
   * that tell its sample.
   */
  public static String inputNameOf(Path file) {
    Path whole = file.toAbsolutePath().normalize();
    int count = whole.getNameCount();
    String three =
        whole.subpath(Math.max(0, count - 3), count).toString().replace(File.separatorChar, '/');
    var place = SequencerLayout.placeOf(three);
    boolean firstTells = place != null && place.flowCell().isEmpty();
    return firstTells || count < 3 ? three : three.substring(three.indexOf('/') + 1);
  }

  /**
   * The sample that a file is by itself: its name without folders and extensions, and without the
   * mate's number if it is one of two. The files directly in {@code fastq_pass} and its like are
   * parts of one sample.
   */
  public static String ownSample(String inputName, boolean isMate) {
    if (SequencerLayout.placeOf(inputName) != null) {
      return DEFAULT;
    }
    String stem = SequencerLayout.stem(inputName);
    if (!isMate) {
      return stem;
    }
    // Files named R1.fq and R2.fq leave it to their folder.
    String folder = inputName.substring(0, Math.max(0, inputName.lastIndexOf('/')));
    return firstOf(MATE.matcher(stem).replaceFirst(""), SequencerLayout.lastPart(folder));
  }

  public String sampleOf(SequenceBatch batch, int record) {
    for (List<String> groups = batch.readGroups(); groupsSeen < groups.size(); groupsSeen++) {
      groupById.put(fieldOf(groups.get(groupsSeen), "ID"), groups.get(groupsSeen));
    }
    Header header = parse(batch.descriptions(), record);
    if (!header.equals(lastHeader)) {
      lastHeader = header;
      lastSample = choose(header);
    }
    return lastSample;
  }

  private String choose(Header header) {
    String headerBarcode = barcodeOf(header);
    String alias = header.alias().isEmpty() ? groupField(header.group(), "al") : header.alias();
    // Reads that were demultiplexed again keep their old headers, which the path overrules.
    boolean overruled = pathBarcode != null && !pathBarcode.equals(headerBarcode);
    return firstOf(
        sheet.aliasOf(overruled ? pathBarcode : headerBarcode),
        sheet.aliasOf(pathSample),
        overruled && headerBarcode != null ? null : alias,
        pathSample,
        aliasIn(header.barcodeTag()),
        headerBarcode,
        aliasIn(groupField(header.group(), "BC")),
        groupField(header.group(), "SM"),
        otherwise.equals(DEFAULT) ? null : sheet.aliasOf(otherwise),
        otherwise);
  }

  /** The read's own barcode comes first, since older read groups name the whole library. */
  private @Nullable String barcodeOf(Header header) {
    if (!header.barcode().isEmpty()) {
      return Objects.requireNonNullElse(Barcodes.within(header.barcode()), header.barcode());
    }
    String group = header.group();
    return Stream.of(header.barcodeTag(), groupField(group, "SM"), groupField(group, "BC"))
        .map(Barcodes::within)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** With a sample sheet of its own, Dorado writes the alias in {@code BC}. */
  private static @Nullable String aliasIn(String tag) {
    return INDEX_BASES.matcher(tag).matches() || Barcodes.within(tag) != null ? null : tag;
  }

  private String groupField(String id, String key) {
    return id.isEmpty() ? "" : fieldOf(groupById.getOrDefault(id, ""), key);
  }

  /** A value in an {@code @RG} line, or an empty string. */
  private static String fieldOf(String line, String key) {
    int field = line.indexOf("\t" + key + ":");
    int end = line.indexOf('\t', field + 1);
    return field < 0
        ? ""
        : line.substring(field + key.length() + 2, end < 0 ? line.length() : end).strip();
  }

  private static String firstOf(@Nullable String... names) {
    for (String name : names) {
      if (name != null && !name.isEmpty()) {
        return name;
      }
    }
    return DEFAULT;
  }

  public static @Nullable String sampleInPath(String name) {
    String illumina = SequencerLayout.illuminaSample(name);
    if (illumina != null) {
      return illumina;
    }
    var place = SequencerLayout.placeOf(name);
    if (place != null && place.below().contains("/")) {
      return place.below().substring(0, place.below().indexOf('/'));
    }
    String folder = name.substring(0, Math.max(0, name.lastIndexOf('/')));
    String inFolder = Barcodes.within(folder.substring(folder.lastIndexOf('/') + 1));
    return inFolder != null ? inFolder : Barcodes.within(SequencerLayout.stem(name));
  }

  private static Header parse(ByteRows descriptions, int record) {
    byte[] bytes = descriptions.bytes();
    int start = descriptions.start(record);
    int end = descriptions.end(record);
    // SAM tags are split by tabs and may hold spaces; MinKNOW's older fields are split by spaces.
    byte separator = (byte) (find(bytes, start, end, (byte) '\t') < end ? '\t' : ' ');
    String barcode = "";
    String barcodeTag = "";
    String alias = "";
    String group = "";
    for (int at = start; at < end; at++) {
      if (at > start && bytes[at - 1] != ' ' && bytes[at - 1] != '\t') {
        continue;
      }
      if (startsWith(bytes, at, end, BARCODE)) {
        barcode = value(bytes, at + BARCODE.length, end, (byte) ' ');
      } else if (startsWith(bytes, at, end, ALIAS)) {
        alias = value(bytes, at + ALIAS.length, end, (byte) ' ');
      } else if (startsWith(bytes, at, end, SAMPLE_TAG)) {
        barcode = value(bytes, at + SAMPLE_TAG.length, end, separator);
      } else if (startsWith(bytes, at, end, BARCODE_TAG)) {
        barcodeTag = value(bytes, at + BARCODE_TAG.length, end, separator);
      } else if (startsWith(bytes, at, end, ALIAS_TAG)) {
        alias = value(bytes, at + ALIAS_TAG.length, end, separator);
      } else if (startsWith(bytes, at, end, GROUP_TAG)) {
        group = value(bytes, at + GROUP_TAG.length, end, separator);
      }
    }
    return new Header(barcode, barcodeTag, alias, group);
  }

  private static boolean startsWith(byte[] bytes, int at, int end, byte[] key) {
    return bytes[at] == key[0]
        && end - at >= key.length
        && Arrays.equals(bytes, at, at + key.length, key, 0, key.length);
  }

  private static String value(byte[] bytes, int from, int end, byte separator) {
    int to = find(bytes, from, find(bytes, from, end, (byte) '\t'), separator);
    return new String(bytes, from, to - from, StandardCharsets.UTF_8).strip();
  }

  /** The first place of a byte in {@code [from, end)}, or {@code end}. */
  private static int find(byte[] bytes, int from, int end, byte wanted) {
    int at = from;
    while (at < end && bytes[at] != wanted) {
      at++;
    }
    return at;
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
