package io.nearmiss.gateway.http;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Tells from Linux's tables of sockets which user holds the other end of a loopback connection. */
record LocalUsers(Path proc) {
  static final LocalUsers OF_THIS_MACHINE = new LocalUsers(Path.of("/proc"));

  /** A table is not read in one step, so it may leave out a row while others come and go. */
  private static final int LOOKS = 3;

  private static final int LOCAL = 1;
  private static final int REMOTE = 2;
  private static final int USER = 7;
  private static final int INODE = 9;

  boolean canTell() {
    return Files.isReadable(proc.resolve("net/tcp"));
  }

  /** Whether the client is this process's user, or root, who can read the data folder anyway. */
  boolean isOwner(InetSocketAddress client, InetSocketAddress server) {
    try {
      for (int look = 0; look < LOOKS; look++) {
        for (String table : List.of("net/tcp", "net/tcp6")) {
          Optional<String> user = userIn(proc.resolve(table), client, server);
          if (user.isPresent()) {
            return user.get().equals("0") || user.get().equals(ownUser());
          }
        }
      }
      return false;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Optional<String> userIn(
      Path table, InetSocketAddress client, InetSocketAddress server) throws IOException {
    if (Files.notExists(table)) {
      return Optional.empty();
    }
    String port = ":" + HexFormat.of().withUpperCase().toHexDigits((short) client.getPort()) + " ";
    try (Stream<String> lines = Files.lines(table)) {
      return lines
          .filter(line -> line.contains(port))
          .map(line -> line.strip().split(" +"))
          .filter(
              row -> addressOf(row[LOCAL]).equals(client) && addressOf(row[REMOTE]).equals(server))
          // A socket that its process has closed has no inode, and is listed as root's.
          .filter(row -> !row[INODE].equals("0"))
          .map(row -> row[USER])
          .findAny();
    }
  }

  private String ownUser() throws IOException {
    try (Stream<String> lines = Files.lines(proc.resolve("self/status"))) {
      return lines
          .filter(line -> line.startsWith("Uid:"))
          .findAny()
          .orElseThrow()
          .split("\\s+", -1)[2];
    }
  }

  /** The address is in 32-bit words of the machine's byte order. */
  private static InetSocketAddress addressOf(String cell) {
    int colon = cell.indexOf(':');
    ByteBuffer bytes = ByteBuffer.allocate(colon / 2).order(ByteOrder.nativeOrder());
    for (int at = 0; at < colon; at += 8) {
      bytes.putInt(HexFormat.fromHexDigits(cell, at, at + 8));
    }
    try {
      return new InetSocketAddress(
          InetAddress.getByAddress(bytes.array()),
          HexFormat.fromHexDigits(cell, colon + 1, cell.length()));
    } catch (UnknownHostException e) {
      throw new UncheckedIOException(e);
    }
  }
}
