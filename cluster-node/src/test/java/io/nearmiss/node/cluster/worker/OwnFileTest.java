package io.nearmiss.node.cluster.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nearmiss.node.cluster.SharedFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OwnFileTest {
  @TempDir Path root;

  @Test
  void givesOnlyTheBytesThatTheGatewayFoundEvenAfterItsChecksum() throws IOException {
    Files.writeString(root.resolve("a.fq"), "0123456789");
    try (OwnFile file = OwnFile.under(root, new SharedFile("a.fq", 4, null))) {
      assertThat(file.isOriginal()).isFalse();
      assertThat(file.checksum()).isNotNull();
      assertThat(file.next().utf8String()).isEqualTo("0123");
      assertThat(file.next() == null).isTrue();
    }
  }

  @Test
  void givesNoByteOnceTheFileHasChanged() throws IOException {
    byte[] bytes = new byte[1 << 20];
    Path path = Files.write(root.resolve("a.fq"), bytes);
    Files.setLastModifiedTime(path, FileTime.fromMillis(0));
    try (OwnFile file = OwnFile.under(root, new SharedFile("a.fq", bytes.length, null))) {
      assertThat(file.next().size()).isBetween(1, bytes.length - 1);
      bytes[bytes.length - 1] = 1;
      Files.write(path, bytes);
      assertThatThrownBy(file::next).hasMessage("the file has changed");
    }
  }
}
