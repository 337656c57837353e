package io.nearmiss.gateway.client;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ServiceClientTest {
  private static final String GO_AHEAD = "HTTP/1.1 100 Continue\r\n\r\n";

  @Test
  @Timeout(120)
  void anUploadEndsEvenIfTheGoAheadComesAfterTheClientStoppedWaitingForIt() throws Exception {
    try (var listening = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        var client = new ServiceClient("127.0.0.1:" + listening.getLocalPort(), null)) {
      var upload = new FutureTask<>(() -> client.put("/x", BodyPublishers.ofString("ACGT\n")));
      Thread.ofPlatform().daemon().start(upload);
      while (true) {
        try (Socket connection = listening.accept()) {
          if (answerLate(connection)) {
            assertThat(upload.get().path("stored").asText()).isEqualTo("ACGT");
            return;
          }
        }
      }
    }
  }

  @Test
  @Timeout(120)
  void anUploadThatItsOwnAbandonedTryTakesOverIsSentAgain() throws Exception {
    try (var listening = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        var client = new ServiceClient("127.0.0.1:" + listening.getLocalPort(), null)) {
      var upload = new FutureTask<>(() -> client.put("/x", BodyPublishers.ofString("ACGT\n")));
      Thread.ofPlatform().daemon().start(upload);
      try (Socket abandoned = listening.accept()) {
        assertThat(answerLate(abandoned)).isFalse();
      }
      try (Socket overtaken = listening.accept()) {
        BufferedReader lines = linesOf(overtaken);
        assertThat(expectsGoAhead(lines)).isFalse();
        assertThat(lines.readLine()).isEqualTo("ACGT");
        write(overtaken, "HTTP/1.1 409 Conflict\r\nConnection: close\r\nContent-Length: 0\r\n\r\n");
      }
      // On a busy machine even a prompt go-ahead may come too late, and the client then tries
      // again.
      for (String body = null; body == null; ) {
        try (Socket again = listening.accept()) {
          BufferedReader lines = linesOf(again);
          write(again, expectsGoAhead(lines) ? GO_AHEAD : "");
          body = lines.readLine();
          if (body != null) {
            write(again, stored(body));
          }
        } catch (SocketException _) {
          // The client has hung up.
        }
      }
      assertThat(upload.get().path("stored").asText()).isEqualTo("ACGT");
    }
  }

  /** Says nothing until the body has come, and returns false if the client hangs up instead. */
  private static boolean answerLate(Socket connection) throws IOException {
    BufferedReader lines = linesOf(connection);
    boolean expects = expectsGoAhead(lines);
    String body = lines.readLine();
    if (body == null) {
      return false;
    }
    write(connection, (expects ? GO_AHEAD : "") + stored(body));
    return true;
  }

  private static BufferedReader linesOf(Socket connection) throws IOException {
    return new BufferedReader(new InputStreamReader(connection.getInputStream(), US_ASCII));
  }

  /** Reads the request's head. */
  private static boolean expectsGoAhead(BufferedReader lines) {
    return lines.lines().takeWhile(line -> !line.isEmpty()).toList().toString().contains("100-");
  }

  private static String stored(String body) {
    String json = "{\"stored\":\"" + body + "\"}";
    return "HTTP/1.1 200 OK\r\nContent-Length: " + json.length() + "\r\n\r\n" + json;
  }

  private static void write(Socket connection, String text) throws IOException {
    connection.getOutputStream().write(text.getBytes(US_ASCII));
  }
}
