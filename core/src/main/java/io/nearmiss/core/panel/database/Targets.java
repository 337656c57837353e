package io.nearmiss.core.panel.database;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Writes one database's sequences as FASTA. Databases list some entries twice. */
final class Targets {
  private final Writer out;
  private final String database;
  private final Map<String, Integer> written = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();

  Targets(Writer out, String database) {
    this.out = out;
    this.database = database;
  }

  /** Returns the name that it has in the panel. */
  String add(String name, String letters) throws IOException {
    int hash = letters.toUpperCase(Locale.ROOT).hashCode();
    Integer earlier = written.putIfAbsent(name, hash);
    if (earlier == null) {
      out.append('>').append(name).append('\n').append(letters).append('\n');
    } else if (earlier != hash) {
      warnings.add(
          "%s has two sequences named %s, and the second is %s.2".formatted(database, name, name));
      return add(name + ".2", letters);
    }
    return name;
  }

  boolean isEmpty() {
    return written.isEmpty();
  }

  List<String> warnings() {
    return warnings;
  }
}
