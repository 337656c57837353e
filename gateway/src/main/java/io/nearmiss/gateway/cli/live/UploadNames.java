package io.nearmiss.gateway.cli.live;

import io.nearmiss.core.sample.SampleGroups;
import io.nearmiss.core.sample.SequencerLayout;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Names under which to upload files: the same however their paths are spelled. */
final class UploadNames {
  private UploadNames() {}

  /** Each keeps the folders that tell its sample, or all if another would have the same name. */
  static Map<Path, String> of(List<Path> files) {
    Map<Path, String> names = new HashMap<>();
    files.stream()
        .distinct()
        .collect(Collectors.groupingBy(UploadNames::shortName))
        .forEach(
            (name, alike) ->
                alike.forEach(
                    file ->
                        names.put(
                            file,
                            alike.size() == 1
                                ? name
                                : SampleGroups.pathOf(file).replaceFirst("^/", ""))));
    return names;
  }

  private static String shortName(Path file) {
    List<String> parts = List.of(SampleGroups.pathOf(file).replaceFirst("^/", "").split("/", -1));
    String three = String.join("/", parts.subList(Math.max(0, parts.size() - 3), parts.size()));
    var place = SequencerLayout.placeOf(three);
    boolean firstTells = place != null && place.flowCell().isEmpty();
    return firstTells || parts.size() < 3 ? three : three.substring(three.indexOf('/') + 1);
  }
}
