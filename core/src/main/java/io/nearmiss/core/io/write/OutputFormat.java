package io.nearmiss.core.io.write;

import static io.nearmiss.core.io.write.AlignmentEncoder.MAX_NAME_BYTES;

import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Catalog;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The formats in which hits are written. */
public enum OutputFormat {
  TSV("text/tab-separated-values"),
  CSV("text/csv"),
  SAM("text/plain"),
  BAM("application/octet-stream"),
  PAF("text/plain"),
  BED("text/plain"),
  JSONL("application/x-ndjson");

  private final String mediaType;

  OutputFormat(String mediaType) {
    this.mediaType = mediaType;
  }

  /**
   * The format of this name, in either case.
   *
   * @throws BadSettingException if there is none
   */
  public static OutputFormat named(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new BadSettingException(
                    "unknown format '" + name + "'; choose tsv, csv, sam, bam, paf, bed or jsonl"));
  }

  /** The format that a file's extension names, if any. A last ".gz" is passed over. */
  public static Optional<OutputFormat> ofFileName(String fileName) {
    String name = fileName.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    int dot = name.lastIndexOf('.');
    return find(dot < 0 ? "" : name.substring(dot + 1).replaceFirst("^(nd)?json$", "jsonl"));
  }

  public String extension() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String mediaType() {
    return mediaType;
  }

  /** Whether the header lists the targets, which in {@code locate} are the streamed records. */
  public boolean listsTargets() {
    return this == SAM || this == BAM;
  }

  /** An encoder for hits whose {@code sequence} counts in this catalog. */
  public HitEncoder encoder(SearchSpec spec, Catalog catalog) {
    return encoder(spec, catalog, null, SamOptions.PLAIN);
  }

  /**
   * As above, with what only SAM and BAM make use of. Without the streamed records of {@code
   * locate}, its SAM has no {@code @SQ} lines, and BAM is refused with a {@link
   * BadSettingException}.
   */
  public HitEncoder encoder(
      SearchSpec spec, Catalog catalog, @Nullable Catalog streamed, SamOptions options) {
    var sides = new Sides(spec, catalog, streamed);
    HitEncoder encoder =
        switch (this) {
          case TSV -> new TsvEncoder(sides);
          case CSV -> new TsvAsCsv(new TsvEncoder(sides));
          case SAM -> new SamEncoder(sides, options);
          case BAM -> new BamEncoder(sides, options);
          case PAF -> new PafEncoder(sides);
          case BED -> new BedEncoder(sides);
          case JSONL -> new JsonLinesEncoder(sides);
        };
    return spec.paired() ? new FragmentNames(encoder) : encoder;
  }

  private static Optional<OutputFormat> find(String name) {
    return Arrays.stream(values()).filter(each -> each.name().equalsIgnoreCase(name)).findAny();
  }

  /** Refuses a name that SAM and BAM cannot give to a query. */
  public static void requireQueryName(ByteRows names, int row) {
    if (names.length(row) > MAX_NAME_BYTES || names.bytes()[names.start(row)] == '@') {
      throw new BadInputException(
          "SAM and BAM allow no name that starts with '@' or passes %d bytes; choose another format for %.300s"
              .formatted(MAX_NAME_BYTES, names.text(row)));
    }
  }
}
