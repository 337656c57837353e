package io.nearmiss.gateway.cli.serve;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigSyntax;
import io.nearmiss.core.table.SpreadsheetText;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Reads HOCON files, whatever their extension, and also as Windows editors save them. */
final class ConfigFiles {
  private ConfigFiles() {}

  /** Resolved; later files win. */
  static Config readAll(List<Path> files) throws IOException {
    Config config = ConfigFactory.empty();
    for (Path file : files) {
      config = read(file).withFallback(config);
    }
    return config.resolve();
  }

  /** The result is not resolved yet. */
  static Config read(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    String text = SpreadsheetText.decode(bytes).replaceAll("\r(?!\n)", "\n");
    var options = ConfigParseOptions.defaults().setSyntax(ConfigSyntax.CONF);
    // Only a file that the library opens itself can include its neighbours.
    return text.equals(new String(bytes, StandardCharsets.UTF_8))
        ? ConfigFactory.parseFile(file.toFile(), options)
        : ConfigFactory.parseString(text, options.setOriginDescription(file.toString()));
  }
}
