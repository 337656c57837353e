package io.nearmiss.gateway.watch;

import io.nearmiss.core.io.read.MateFiles;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Makes one input of the R1 and R2 files of a paired run. It bears the name of the R1 file. */
final class MateChoice {
  private MateChoice() {}

  /** The files, with two mates' files as one. A file whose partner is missing has no mate yet. */
  static List<FoundFile> joined(List<FoundFile> files) {
    Map<String, FoundFile> byName = new HashMap<>();
    files.forEach(file -> byName.put(file.name(), file));
    List<FoundFile> inputs = new ArrayList<>();
    for (FoundFile file : files) {
      String partnerName = MateFiles.partner(file.name());
      FoundFile partner = byName.get(partnerName);
      int mate = MateFiles.mate(file.name());
      if (mate == 1 && partner != null) {
        inputs.add(
            new FoundFile(
                file.name(),
                file.path(),
                file.size() + partner.size(),
                file.modified(),
                file.stamp() + " " + partner.stamp(),
                List.of(file, partner)));
      } else if (mate != 2) {
        inputs.add(file);
      } else if (partner == null) {
        inputs.add(
            new FoundFile(partnerName, file.path(), file.size(), file.modified(), file.stamp()));
      }
    }
    return inputs;
  }
}
