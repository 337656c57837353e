package io.nearmiss.gateway.store;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class FolderLockTest {
  private static final String MOUNTS =
      """
      /dev/sda1 / ext4 rw,relatime 0 0
      /dev/mapper/good /good gfs2 rw,relatime 0 0
      /dev/mapper/local /local gfs2 rw,localflocks,relatime 0 0
      10.0.0.1:/ /ceph ceph rw,recover_session=clean 0 0
      """;

  @Test
  void aStandbyRefusesStorageThatDoesNotFence() {
    for (String type : List.of("nfs", "nfs4", "cifs", "lustre", "fuse", "fuse.sshfs")) {
      assertThatThrownBy(() -> check("server:/data", type)).hasMessageContaining("on " + type);
    }
    assertThatThrownBy(() -> check("/dev/mapper/local", "gfs2"))
        .hasMessageContaining("localflocks");
    assertThatThrownBy(() -> check("10.0.0.1:/", "ceph")).hasMessageContaining("recover_session");
    assertThatCode(() -> check("/dev/sda1", "ext4")).doesNotThrowAnyException();
    assertThatCode(() -> check("/dev/mapper/good", "gfs2")).doesNotThrowAnyException();
  }

  private static void check(String device, String type) {
    FolderLock.requireFencing(Path.of("data"), device, type, MOUNTS);
  }
}
