package io.nearmiss.core.report;

import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.BadSettingException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The ways to write a {@link CallTable}. */
public enum CallFormat {
  TSV("tsv", "text/tab-separated-values; charset=utf-8"),
  CSV("csv", "text/csv; charset=utf-8"),
  JSON("json", "application/json"),
  HAMRONIZATION("hamronization.tsv", "text/tab-separated-values; charset=utf-8"),
  /** Aligned columns under each sample's name, for people. */
  TABLE("txt", "text/plain; charset=utf-8"),
  CONSENSUS("fa", "text/plain; charset=utf-8"),
  VCF("vcf", "text/plain; charset=utf-8"),
  HTML("html", "text/html; charset=utf-8");

  private final String extension;
  private final String mediaType;

  CallFormat(String extension, String mediaType) {
    this.extension = extension;
    this.mediaType = mediaType;
  }

  /** The format of this name, in either case. */
  public static CallFormat named(String name) {
    return Stream.of(values())
        .filter(format -> format.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadSettingException(
                    "calls have no format %s; choose from %s"
                        .formatted(name, String.join(", ", names()))));
  }

  public static List<String> names() {
    return Stream.of(values()).map(Setting::text).toList();
  }

  /** The format that a file's name, in lower case, asks for. Plain .txt asks for none. */
  public static Optional<CallFormat> ofFileName(String name) {
    String plain = name.replaceFirst("\\.(fasta|fna)$", ".fa");
    return Stream.of(HAMRONIZATION, TSV, CSV, JSON, CONSENSUS, VCF, HTML)
        .filter(format -> plain.endsWith("." + format.extension))
        .findFirst();
  }

  public String extension() {
    return extension;
  }

  public String mediaType() {
    return mediaType;
  }
}
