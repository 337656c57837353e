package io.nearmiss.gateway.http;

import akka.actor.typed.ActorSystem;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.headers.RawHeader;
import io.nearmiss.gateway.api.Refusal;
import java.util.Map;

/** What a server answers until it has the data folder. It has no data, and so needs no guard. */
final class Standby {
  private Standby() {}

  /** May block. */
  static HttpResponse answer(ActorSystem<?> system, HttpRequest request) {
    HttpResponse response =
        request.getUri().path().equals("/healthz")
            ? Replies.json(Map.of("status", "standby"))
            : Replies.problem(new Refusal(Refusal.Kind.UNAVAILABLE, Refusal.STANDING_BY));
    new Exchange(system, request, 0).discardBody();
    return response.addHeader(RawHeader.create("Cache-Control", "no-store"));
  }
}
