package io.nearmiss.gateway.client;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ServiceClientTest {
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

  /** Says nothing until the body has come, and returns false if the client hangs up instead. */
  private static boolean answerLate(Socket connection) throws IOException {
    var lines = new BufferedReader(new InputStreamReader(connection.getInputStream(), US_ASCII));
    boolean expects =
        lines.lines().takeWhile(line -> !line.isEmpty()).toList().toString().contains("100-");
    String body = lines.readLine();
    if (body == null) {
      return false;
    }
    String json = "{\"stored\":\"" + body + "\"}";
    String answer = "HTTP/1.1 200 OK\r\nContent-Length: " + json.length() + "\r\n\r\n" + json;
    connection
        .getOutputStream()
        .write(((expects ? "HTTP/1.1 100 Continue\r\n\r\n" : "") + answer).getBytes(US_ASCII));
    return true;
  }
}
