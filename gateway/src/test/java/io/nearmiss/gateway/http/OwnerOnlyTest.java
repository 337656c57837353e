package io.nearmiss.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.gateway.store.DataFolder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OwnerOnlyTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "tcp,  0100007F:C000 0100007F:2116, 1000, 77, true",
    "tcp6, 0000000000000000FFFF00000100007F:C000 0000000000000000FFFF00000100007F:2116, 1000, 77, true",
    "tcp,  0100007F:C000 0100007F:2116, 0,    77, true",
    "tcp,  0100007F:C000 0100007F:2116, 1001, 77, false",
    // Closed by its process, bound for another server, and the server's own end.
    "tcp,  0100007F:C000 0100007F:2116, 0,    0,  false",
    "tcp,  0100007F:C000 0100007F:0016, 1000, 77, false",
    "tcp,  0100007F:2116 0100007F:C000, 1000, 77, false"
  })
  void onlyTheOwnersOpenSocketCounts(
      String table, String ends, String user, String inode, boolean owner) throws IOException {
    Files.writeString(
        Files.createDirectory(folder.resolve("self")).resolve("status"),
        "Uid:\t1000\t1000\t1000\t1000\n");
    Files.writeString(
        Files.createDirectory(folder.resolve("net")).resolve(table),
        "  sl  local_address rem_address\n   0: %s 01 0:0 00:0 0  %s        0 %s 1\n"
            .formatted(ends, user, inode));
    InetAddress loopback = InetAddress.ofLiteral("127.0.0.1");

    assertThat(
            new LocalUsers(folder)
                .isOwner(
                    new InetSocketAddress(loopback, 0xc000), new InetSocketAddress(loopback, 8470)))
        .isEqualTo(owner);
  }

  @Test
  void aNewDataFolderAndTheAreasOfAnOldOneAreClosedToOthers() throws IOException {
    Path runs = Files.createDirectories(folder.resolve("old/runs"));
    Files.setPosixFilePermissions(runs, PosixFilePermissions.fromString("rwxr-xr-x"));
    try (var old = DataFolder.open(folder.resolve("old"), 0, false);
        var _ = DataFolder.open(folder.resolve("new"), 0, false)) {
      for (Path closed : new Path[] {old.area("runs"), folder.resolve("new")}) {
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(closed)))
            .isEqualTo("rwx------");
      }
    }
  }
}
