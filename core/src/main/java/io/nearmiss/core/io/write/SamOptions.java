package io.nearmiss.core.io.write;

import java.util.function.Consumer;

/**
 * What SAM and BAM output needs besides the hits.
 *
 * @param readGroups the header's groups. An RG tag that names another is left out.
 * @param safeNames whether to replace the characters that SAM forbids in a target's name
 */
public record SamOptions(ReadGroups readGroups, boolean safeNames, Consumer<String> warnings) {
  public static final SamOptions PLAIN = new SamOptions(ReadGroups.NONE, false, _ -> {});
}
