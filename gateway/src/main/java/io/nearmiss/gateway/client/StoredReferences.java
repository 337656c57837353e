package io.nearmiss.gateway.client;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.core.sequence.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/** Turns what a user gives as a reference into one that the server has. */
public final class StoredReferences {
  private static final String EXTENSIONS =
      "(?i)(?<=.)\\.(fa|fasta|fna|fas|fsa|faa|csv|tsv|txt)(\\.(gz|bgz|bz2|xz|zst))?$";

  private StoredReferences() {}

  /**
   * Stores a file under its own name, with a number if other content has that name, or else finds a
   * stored reference of this name.
   */
  public static String nameOf(ServiceClient client, String fileOrName) throws IOException {
    Path file = Path.of(fileOrName);
    if (!Files.exists(file)) {
      Set<String> stored = new HashSet<>();
      for (JsonNode reference : client.get("/v1/references").path("references")) {
        stored.add(reference.path("name").asText());
      }
      if (!stored.contains(fileOrName)) {
        throw new BadInputException(fileOrName + ": no such file, and no stored reference");
      }
      return fileOrName;
    }
    String stem = String.valueOf(file.getFileName()).replaceFirst(EXTENSIONS, "");
    for (int version = 1; ; version++) {
      String name = version == 1 ? stem : stem + "-" + version;
      try {
        client.putReference(name, file);
        return name;
      } catch (ServiceException e) {
        if (e.status() != 409) {
          throw e;
        }
      }
    }
  }
}
