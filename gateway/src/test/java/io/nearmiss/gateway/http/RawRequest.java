package io.nearmiss.gateway.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;

/** A request written by hand, for what a client library forbids: a foreign Host, half a body. */
final class RawRequest implements AutoCloseable {
  private final java.net.Socket socket;
  private final BufferedReader answer;

  RawRequest(URI server, String... lines) throws IOException {
    socket = new java.net.Socket(server.getHost(), server.getPort());
    socket.setSoTimeout((int) Api.PATIENCE.toMillis());
    answer = new BufferedReader(new InputStreamReader(socket.getInputStream(), ISO_8859_1));
    write(String.join("\r\n", lines) + "\r\n\r\n");
  }

  /** An upload whose body the test then sends piece by piece. */
  static RawRequest upload(URI server, String path) throws IOException {
    return new RawRequest(
        server, "PUT " + path + " HTTP/1.1", "Host: localhost", "Transfer-Encoding: chunked");
  }

  /** The same, which returns once its handler has found the run and waits for the body. */
  static RawRequest onceAskedFor(URI server, String path) throws IOException {
    var request =
        new RawRequest(
            server,
            "PUT " + path + " HTTP/1.1",
            "Host: localhost",
            "Transfer-Encoding: chunked",
            "Expect: 100-continue");
    assertThat(request.status()).isEqualTo(100);
    while (!request.answer.readLine().isEmpty()) {
      // The interim answer's headers.
    }
    return request;
  }

  /** An upload that states its length, of which only the first half is sent. */
  static RawRequest half(URI server, String path, byte[] body) throws IOException {
    var request =
        new RawRequest(
            server,
            "PUT " + path + " HTTP/1.1",
            "Host: localhost",
            "Content-Length: " + body.length);
    request.socket.getOutputStream().write(body, 0, body.length / 2);
    return request;
  }

  /** Sends what {@link #half} left, and returns the answer's status. */
  int rest(byte[] body) throws IOException {
    socket.getOutputStream().write(body, body.length / 2, body.length - body.length / 2);
    return status();
  }

  static int statusOf(URI server, String... lines) throws IOException {
    try (var request = new RawRequest(server, lines)) {
      return request.status();
    }
  }

  void send(String chunk) throws IOException {
    write(Integer.toHexString(chunk.getBytes(UTF_8).length) + "\r\n" + chunk + "\r\n");
  }

  /** Ends the body, and returns the answer's status. */
  int end() throws IOException {
    send("");
    return status();
  }

  int status() throws IOException {
    String line = answer.readLine();
    if (line == null) {
      throw new EOFException("the server hung up");
    }
    return Integer.parseInt(line.split(" ")[1]);
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  private void write(String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(UTF_8));
  }
}
