package io.nearmiss.gateway.watch;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * MinKNOW can write each read twice, under {@code fastq_pass} and under {@code bam_pass}. This
 * keeps one format for each flow cell: the one already begun, and otherwise FASTQ.
 */
final class FormatChoice {
  private final WatchSink sink;
  private final Map<String, String> formatByFlowCell = new HashMap<>();

  FormatChoice(WatchSink sink) {
    this.sink = sink;
  }

  List<FoundFile> withoutTwins(List<FoundFile> files) {
    Map<String, String> begun = new HashMap<>();
    Map<String, String> offered = new HashMap<>();
    for (FoundFile file : files) {
      var place = SequencerLayout.placeOf(file.name());
      if (place == null
          || place.format().isEmpty()
          || formatByFlowCell.containsKey(place.flowCell())) {
        continue;
      }
      offered.merge(place.flowCell(), place.format(), (a, b) -> a.equals(b) ? a : "fastq");
      if (!begun.containsKey(place.flowCell()) && sink.isBegun(file.name())) {
        begun.put(place.flowCell(), place.format());
      }
    }
    formatByFlowCell.putAll(offered);
    formatByFlowCell.putAll(begun);
    return files.stream().filter(this::isChosen).toList();
  }

  private boolean isChosen(FoundFile file) {
    var place = SequencerLayout.placeOf(file.name());
    return place == null
        || place.format().isEmpty()
        || place.format().equals(formatByFlowCell.get(place.flowCell()));
  }
}
