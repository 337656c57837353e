package io.nearmiss.gateway.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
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
    return Integer.parseInt(answer.readLine().split(" ")[1]);
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  private void write(String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(UTF_8));
  }
}
