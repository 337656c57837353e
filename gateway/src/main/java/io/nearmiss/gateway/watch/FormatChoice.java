package io.nearmiss.gateway.watch;

import io.nearmiss.core.sample.SequencerLayout;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;

/**
 * MinKNOW can write each read twice, under {@code fastq_pass} and under {@code bam_pass}. This
 * keeps one format for each flow cell: the one already begun, and otherwise FASTQ.
 */
final class FormatChoice {
  private static final List<String> BY_CHOICE = List.of("fastq", "bam", "cram");

  /** Pooled flow cells share a folder, and each may be set to another format. */
  private record FlowCell(String folder, String id) {}

  private final Predicate<String> isBegun;
  private final Map<FlowCell, String> chosen = new HashMap<>();

  FormatChoice(Predicate<String> isBegun) {
    this.isBegun = isBegun;
  }

  /** The files to read. Each of the others is put into {@code skipped}, with the reason. */
  List<FoundFile> withoutTwins(List<FoundFile> files, Map<String, String> skipped) {
    Map<FlowCell, String> begun = new HashMap<>();
    Map<FlowCell, String> offered = new HashMap<>();
    for (FoundFile file : files) {
      String format = formatOf(file);
      FlowCell cell = flowCellOf(file);
      if (!format.isEmpty() && !chosen.containsKey(cell)) {
        offered.merge(
            cell, format, BinaryOperator.minBy(Comparator.comparingInt(BY_CHOICE::indexOf)));
        if (!begun.containsKey(cell) && isBegun.test(file.name())) {
          begun.put(cell, format);
        }
      }
    }
    chosen.putAll(offered);
    chosen.putAll(begun);
    List<FoundFile> kept = new ArrayList<>();
    for (FoundFile file : files) {
      String format = formatOf(file);
      String wanted = format.isEmpty() ? format : chosen.get(flowCellOf(file));
      if (format.equals(wanted)) {
        kept.add(file);
      } else {
        skipped.put(file.name(), "its flow cell's reads are taken from " + wanted + "_pass");
      }
    }
    return kept;
  }

  private static String formatOf(FoundFile file) {
    var place = SequencerLayout.placeOf(file.name());
    return place == null ? "" : place.format();
  }

  private static FlowCell flowCellOf(FoundFile file) {
    var place = SequencerLayout.placeOf(file.name());
    return new FlowCell(place == null ? "" : place.flowCell(), EndMarkers.flowCellOf(file.name()));
  }
}
