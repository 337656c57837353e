package io.nearmiss.gateway.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.Config;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigFilesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"UTF-8,LF", "UTF-8,CR", "UTF-16,CRLF", "x-UTF-16LE-BOM,CRLF", "windows-1252,CRLF"})
  void includesItsNeighboursHoweverTheyWereSaved(Charset charset, String ending)
      throws IOException {
    String end = ending.replace("CR", "\r").replace("LF", "\n");
    String outer = "# Zoë's|include \"inner\"|nearmiss.service.data = ${disk}/zoë|";
    Files.writeString(folder.resolve("outer.txt"), outer.replace("|", end), charset);
    String inner = "# µ|disk = /srv|nearmiss.service.port = 9|";
    Files.writeString(folder.resolve("inner.conf"), inner.replace("|", end), charset);

    Config config = ConfigFiles.readAll(List.of(folder.resolve("outer.txt")));

    assertThat(config.getInt("nearmiss.service.port")).isEqualTo(9);
    assertThat(config.getString("nearmiss.service.data")).isEqualTo("/srv/zoë");
  }

  @Test
  @Timeout(60)
  void readsAPipe() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    new ProcessBuilder("sh", "-c", "echo nearmiss.service.port = 9 >pipe")
        .directory(folder.toFile())
        .start();

    assertThat(ConfigFiles.readAll(List.of(pipe)).getInt("nearmiss.service.port")).isEqualTo(9);
  }

  @Test
  void takesTheSamplesAndLetsLaterFilesWin() throws IOException {
    Path own = Files.writeString(folder.resolve("own.conf"), "nearmiss.service.port = 9");
    Path samples = Path.of("..", "config");

    Config config =
        ConfigFiles.readAll(
            List.of(samples.resolve("service.conf"), samples.resolve("cluster.conf"), own));

    assertThat(config.getInt("nearmiss.service.port")).isEqualTo(9);
    assertThat(config.getString("nearmiss.cluster.down-after")).isEqualTo("10s");
  }

  @ParameterizedTest
  @CsvSource({
    "token = secret, own.conf: 1: there is no setting token",
    "tls.key-store = k.p12, there is no setting tls.key-store",
    "nearmiss.servce.port = 9, there is no setting nearmiss.servce.port",
    "include required(\"absent.conf\"), absent.conf",
    "include \"own.conf\", cycle"
  })
  void refusesWhatWouldHaveNoEffect(String text, String cause) throws IOException {
    Path file = Files.writeString(folder.resolve("own.conf"), text);

    assertThatThrownBy(() -> ConfigFiles.readAll(List.of(file))).hasMessageContaining(cause);
  }
}
