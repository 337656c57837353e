package io.nearmiss.gateway.http;

import akka.http.javadsl.model.AttributeKeys;
import akka.http.javadsl.model.HttpHeader;
import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.Uri;
import akka.http.scaladsl.model.IllegalUriException;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Decides who may ask: by the name that they call the server, their page's origin, and the token or
 * else their user.
 */
final class Guard {
  private static final String BEARER = "Bearer ";
  private static final LocalUsers USERS = LocalUsers.OF_THIS_MACHINE;

  private final byte @Nullable [] token;
  private final boolean loopbackOnly;
  private final Set<String> hostNames;
  private final Set<String> proxyNames;
  private final Tickets tickets;
  private final Supplier<InetSocketAddress> bound;
  private final boolean checksUser;

  Guard(ServerSettings settings, Tickets tickets, Supplier<InetSocketAddress> bound) {
    String secret = settings.token();
    token = secret == null ? null : secret.getBytes(StandardCharsets.UTF_8);
    loopbackOnly = settings.isLoopback();
    hostNames = settings.hostNames();
    proxyNames = settings.allowedHosts();
    this.tickets = tickets;
    this.bound = bound;
    checksUser = USERS.canTell();
    if (token == null && !checksUser) {
      LoggerFactory.getLogger(Guard.class)
          .warn("This system does not say who connects, so all its users may; set NEARMISS_TOKEN");
    }
  }

  /** The page, the probes and the API's description hold no data, and so need no token. */
  void check(Exchange exchange, List<String> segments) {
    HttpRequest request = exchange.request();
    checkHost(request.getUri());
    String origin = header(request, "origin");
    if (origin != null && !isOwnOrigin(origin, request.getUri())) {
      throw foreignPage();
    }
    if (segments.isEmpty() || !List.of("v1", "metrics").contains(segments.getFirst())) {
      return;
    }
    // Browsers send no Origin when a foreign page loads an image or a script.
    String site = header(request, "sec-fetch-site");
    boolean embedded = !"document".equals(header(request, "sec-fetch-dest"));
    if (origin == null && embedded && ("cross-site".equals(site) || "same-site".equals(site))) {
      throw foreignPage();
    }
    checkToken(exchange);
  }

  /** A page whose own name has been pointed at this machine still sends that name as the Host. */
  private void checkHost(Uri uri) {
    String host = uri.getHost().address().toLowerCase(Locale.ROOT);
    boolean literal = uri.getHost().isIPv4() || uri.getHost().isIPv6();
    boolean known = literal && (!loopbackOnly || InetAddress.ofLiteral(host).isLoopbackAddress());
    if (!known && !hostNames.contains(host)) {
      throw new Refusal(
          Kind.FORBIDDEN,
          "this server does not answer to %s; start it with --allow-host %<s".formatted(host));
    }
  }

  private boolean isOwnOrigin(String origin, Uri target) {
    try {
      var page = new URI(origin.toLowerCase(Locale.ROOT));
      if (page.getHost() == null) {
        return false;
      }
      if (proxyNames.contains(page.getHost())) {
        return true;
      }
      Uri own = Uri.create(page.toString());
      return own.getHost().address().equalsIgnoreCase(target.getHost().address())
          && own.getPort() == target.getPort();
    } catch (URISyntaxException | IllegalUriException e) {
      return false;
    }
  }

  private void checkToken(Exchange exchange) {
    String ticket = exchange.text("ticket");
    boolean reads = exchange.request().method().equals(HttpMethods.GET);
    if (ticket != null && reads && tickets.redeem(ticket)) {
      return;
    } else if (token == null) {
      checkUser(exchange.request());
      return;
    }
    String given = header(exchange.request(), "authorization");
    if (given == null || !given.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
      throw new Refusal(
          Kind.UNAUTHENTICATED, "this server needs its token, as Authorization: Bearer TOKEN");
    }
    // isEqual takes a time that depends only on the length of its first argument.
    byte[] offered = given.substring(BEARER.length()).strip().getBytes(StandardCharsets.UTF_8);
    if (!MessageDigest.isEqual(offered, token)) {
      throw new Refusal(Kind.UNAUTHENTICATED, "the token is wrong");
    }
  }

  private void checkUser(HttpRequest request) {
    if (checksUser
        && request
            .getAttribute(AttributeKeys.remoteAddress)
            .flatMap(peer -> peer.getAddress().map(ip -> new InetSocketAddress(ip, peer.getPort())))
            .filter(client -> USERS.isOwner(client, bound.get()))
            .isEmpty()) {
      throw new Refusal(
          Kind.FORBIDDEN,
          "only the user who started this server may use it; to share it, start nearmiss serve with NEARMISS_TOKEN");
    }
  }

  private static @Nullable String header(HttpRequest request, String name) {
    return request.getHeader(name).map(HttpHeader::value).orElse(null);
  }

  private static Refusal foreignPage() {
    return new Refusal(Kind.FORBIDDEN, "pages of other sites may not use this server");
  }
}
