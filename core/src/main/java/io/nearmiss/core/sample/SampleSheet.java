package io.nearmiss.core.sample;

import io.nearmiss.core.io.table.TableText;
import io.nearmiss.core.sequence.BadInputException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The names and roles that a lab gives its barcodes, flow cells, files or folders. */
public final class SampleSheet {
  public static final SampleSheet NONE = ofAliases(List.of());

  /**
   * One naming. An empty flow cell or position stands for any.
   *
   * @param key a barcode or another name, as {@link #keyOf} spells it; or empty for a flow cell's
   *     reads without barcodes
   */
  public record Alias(String key, String flowCell, String position, String name) {}

  private final List<Alias> aliases;
  private final Map<String, List<Alias>> byKey;
  private final Map<String, SampleType> types = new TreeMap<>();
  private final List<String> warnings;

  public SampleSheet(List<Alias> aliases, Map<String, SampleType> types, List<String> warnings) {
    this.aliases = List.copyOf(aliases);
    byKey = aliases.stream().collect(Collectors.groupingBy(Alias::key));
    aliases.forEach(alias -> this.types.put(alias.name(), SampleType.TEST_SAMPLE));
    this.types.putAll(types);
    this.warnings = List.copyOf(warnings);
  }

  /**
   * Reads MinKNOW's, Dorado's or Illumina's sheet, or a plain table.
   *
   * @throws BadInputException if it has no header, or a row that cannot be trusted
   */
  public static SampleSheet parse(TableText table) {
    return SheetReader.read(table);
  }

  public static SampleSheet parse(String text) {
    return parse(TableText.of(text));
  }

  public static SampleSheet ofAliases(List<Alias> aliases) {
    return new SampleSheet(aliases, Map.of(), List.of());
  }

  /** The one spelling of a barcode or name, however it was typed. */
  public static String keyOf(String cell) {
    return Barcodes.typed(cell);
  }

  /** The aliases, which are samples even if no read has their barcode. */
  public Set<String> samples() {
    return Collections.unmodifiableSet(types.keySet());
  }

  /** A sample that the sheet does not list is a test sample. */
  public SampleType typeOf(String sample) {
    return types.getOrDefault(sample, SampleType.TEST_SAMPLE);
  }

  /** Names each row or cell that was not applied. */
  public List<String> warnings() {
    return warnings;
  }

  /** All of a sheet that naming a read needs. */
  public List<Alias> aliases() {
    return aliases;
  }

  /** Empty if no row fits, or if rows differ by a flow cell or position that is not known. */
  public String aliasOf(String name, String flowCell, String position) {
    return name.isEmpty() || aliases.isEmpty()
        ? ""
        : only(Barcodes.typed(name), flowCell, position);
  }

  String aliasOfFlowCell(String flowCell, String position) {
    return flowCell.isEmpty() ? "" : only("", flowCell, position);
  }

  private String only(String key, String flowCell, String position) {
    List<String> names =
        byKey.getOrDefault(key, List.of()).stream()
            .filter(alias -> fit(alias.flowCell(), flowCell) && fit(alias.position(), position))
            .map(Alias::name)
            .distinct()
            .toList();
    return names.size() == 1 ? names.getFirst() : "";
  }

  static boolean fit(String one, String other) {
    return one.isEmpty() || other.isEmpty() || one.equalsIgnoreCase(other);
  }
}
