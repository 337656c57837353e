package io.nearmiss.gateway.watch;

import io.nearmiss.core.sample.SequencerLayout;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The files by which sequencers say that they have finished: MinKNOW's final summaries, and the
 * {@code FastqComplete.txt} of Illumina's converters. Names are paths under the watched folder.
 */
final class EndMarkers {
  private static final Pattern FINAL_SUMMARY =
      Pattern.compile("final_summary.*\\.txt", Pattern.CASE_INSENSITIVE);

  /** MinKNOW begins a file's name with the flow cell, and follows it with the run's short ids. */
  private static final Pattern FLOW_CELL =
      Pattern.compile("(.+?)_(?:pass|fail|skip)_.*|([A-Z]{3}\\d{3,5})_.*_[0-9a-f]{8}_\\d+\\..*");

  private static final Pattern SHORT_ID = Pattern.compile("(?<=_)[0-9a-f]{8}(?=[_.])");

  /** {@code folder} is empty or ends in a slash. */
  private record Marker(String folder, String file) {
    boolean names(String flowCell) {
      return file.startsWith("final_summary_" + flowCell + "_");
    }
  }

  private final List<Marker> markers = new ArrayList<>();

  /** Notes a file if it is a marker, and says whether it is. */
  boolean add(String name) {
    String file = SequencerLayout.lastPart(name);
    String folder = name.substring(0, name.length() - file.length());
    if (file.equalsIgnoreCase("FastqComplete.txt")) {
      return markers.add(new Marker(folder.replaceFirst("(?i)(^|/)Logs/$", "$1"), file));
    }
    return FINAL_SUMMARY.matcher(file).matches() && markers.add(new Marker(folder, file));
  }

  /** The flow cell in the name of a file that MinKNOW wrote, or an empty string. */
  static String flowCellOf(String name) {
    Matcher match = FLOW_CELL.matcher(SequencerLayout.lastPart(name));
    return match.matches() ? Objects.requireNonNullElse(match.group(1), match.group(2)) : "";
  }

  boolean isEmpty() {
    return markers.isEmpty();
  }

  /** Whether the sequencer that wrote each of these files has finished. */
  boolean cover(List<String> names) {
    Set<String> flowCells = names.stream().map(EndMarkers::flowCellOf).collect(Collectors.toSet());
    // One that names no flow cell, such as one made by hand, stands for everything under it.
    Set<Marker> general =
        markers.stream()
            .filter(marker -> shortIds(marker.file()).isEmpty())
            .filter(marker -> flowCells.stream().noneMatch(marker::names))
            .collect(Collectors.toSet());
    return names.stream()
        .filter(EndMarkers::isFromSequencer)
        .allMatch(
            name ->
                markers.stream()
                    .filter(marker -> name.startsWith(marker.folder()))
                    .anyMatch(marker -> general.contains(marker) || isOfSameRun(marker, name)));
  }

  private static boolean isFromSequencer(String name) {
    return SequencerLayout.placeOf(name) != null
        || SequencerLayout.isIlluminas(name)
        || (!flowCellOf(name).isEmpty() && !shortIds(SequencerLayout.lastPart(name)).isEmpty());
  }

  /** Pooled flow cells share a folder, and so do two runs of one flow cell. */
  private static boolean isOfSameRun(Marker summary, String name) {
    String flowCell = flowCellOf(name);
    List<String> ids = shortIds(SequencerLayout.lastPart(name));
    List<String> finished = shortIds(summary.file());
    return flowCell.isEmpty()
        || (summary.names(flowCell)
            && (ids.isEmpty() || finished.isEmpty() || !Collections.disjoint(ids, finished)));
  }

  private static List<String> shortIds(String file) {
    return SHORT_ID.matcher(file).results().map(MatchResult::group).toList();
  }
}
