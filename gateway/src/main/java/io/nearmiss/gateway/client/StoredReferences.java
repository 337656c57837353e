package io.nearmiss.gateway.client;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.panel.database.Archives;
import io.nearmiss.core.panel.database.Databases;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.gateway.spool.Rereadable;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Turns what a user gives as a reference into one that the server has. */
public final class StoredReferences {
  private static final String EXTENSIONS =
      "(?i)(?<=.)\\.(fa|fasta|fna|fas|fsa|faa|gb|gbk|zip|tar|tgz|csv|tsv|txt)(\\.(gz|bgz|bz2|xz|zst))?$";

  private static final int LONGEST_NAME = 100;

  private StoredReferences() {}

  /**
   * Stores a file under its own name, with a number if other content has that name, or else finds a
   * stored reference of this name.
   */
  public static String nameOf(ServiceClient client, List<String> given, Consumer<String> warnings)
      throws IOException {
    List<Path> files = given.stream().map(Path::of).toList();
    if (files.size() > 1 || Databases.isDatabase(files.getFirst())) {
      return nameOfDatabases(client, files, warnings);
    }
    String fileOrName = given.getFirst();
    Path file = Path.of(fileOrName);
    boolean standard = file.equals(SequenceReader.STANDARD_INPUT);
    if (!standard && !Files.exists(file)) {
      requireStored(client, fileOrName);
      return fileOrName;
    }
    String stem = standard ? "standard-input" : String.valueOf(file.getFileName());
    return store(client, stem.replaceFirst(EXTENSIONS, ""), file, warnings);
  }

  /** Sends the files that their readers use, as one archive. */
  private static String nameOfDatabases(
      ServiceClient client, List<Path> given, Consumer<String> warnings) throws IOException {
    given.stream()
        .filter(each -> !Files.isDirectory(each))
        .forEach(SequenceReader::requireReadable);
    Path archive = Files.createTempFile("nearmiss-", ".tar");
    try (Databases databases = Databases.of(given)) {
      Archives.pack(databases.used(), Files.newOutputStream(archive));
      String name =
          given.stream()
              .map(
                  each ->
                      String.valueOf(each.toAbsolutePath().normalize().getFileName())
                          .replaceFirst(EXTENSIONS, ""))
              .collect(Collectors.joining("+"));
      return store(
          client, name.substring(0, Math.min(name.length(), LONGEST_NAME)), archive, warnings);
    } finally {
      Files.delete(archive);
    }
  }

  private static void requireStored(ServiceClient client, String name) throws IOException {
    if (!client.get("/v1/references").findValuesAsText("name").contains(name)) {
      throw new BadInputException(name + ": no such file, and no stored reference");
    }
  }

  private static String store(
      ServiceClient client, String stem, Path file, Consumer<String> warnings) throws IOException {
    try (Rereadable content = Rereadable.of(file)) {
      for (int version = 1; ; version++) {
        String name = version == 1 ? stem : stem + "-" + version;
        try {
          JsonNode stored =
              client.put("/v1/references/" + ServiceClient.escape(name), content.body());
          stored.path("warnings").forEach(warning -> warnings.accept(warning.asText()));
          return name;
        } catch (ServiceException e) {
          if (e.status() != HttpURLConnection.HTTP_CONFLICT) {
            throw e;
          }
        }
      }
    }
  }
}
