package io.nearmiss.node.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.javadsl.Behaviors;
import akka.util.ByteString;
import com.typesafe.config.ConfigFactory;
import io.nearmiss.node.ingest.BlockDigest;
import io.nearmiss.node.ingest.Counts;
import io.nearmiss.node.ingest.Position;
import io.nearmiss.node.message.ClusterMessage;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/** One end of a link, whose other end the test plays. */
class LinkTest {
  private static final ActorTestKit KIT =
      ActorTestKit.create(ConfigFactory.parseString("akka.actor.testkit.typed.timefactor = 20"));

  private final TestProbe<Object> owner = KIT.createTestProbe();
  private final TestProbe<Link.Command> other = KIT.createTestProbe();
  private final Wire wire = new Wire(KIT.system());
  private final Link link = open();

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  @Test
  void framesThatComeBeforeTheConnectionAreJoinedIntoTheirMessage() {
    var digest = new BlockDigest(new byte[] {1}, true, new byte[] {2, 3}, new byte[0]);
    var counts = Map.of("ward", new Counts(1, 2, 3, 4, 5, 6, 7));
    var sent =
        new Protocol.Increment(
            9,
            new byte[] {4},
            digest,
            counts,
            new Position(1, 2, -3, -4),
            null,
            new byte[] {5},
            List.of(8L));
    ByteString packed = wire.pack(sent);
    link.address().tell(new Link.Frame(0, false, packed.take(3)));
    link.address().tell(new Link.Frame(1, true, packed.drop(3)));
    connect();
    assertThat(owner.receiveMessage()).usingRecursiveComparison().isEqualTo(sent);
  }

  @Test
  void aLostFrameBreaksItBeforeAnyLaterMessageIsPassedOn() {
    connect();
    var message = new Protocol.InputBytes(1, 1, ByteString.fromString("ACGT"));
    link.address().tell(new Link.Frame(0, true, wire.pack(message)));
    link.address().tell(new Link.Frame(2, true, wire.pack(message)));
    assertThat(owner.receiveSeveralMessages(2)).containsExactly(message, "broken");
  }

  @Test
  void itBreaksWhenTheOtherEndStops() {
    connect();
    other.stop();
    assertThat(owner.receiveMessage()).isEqualTo("broken");
  }

  private void connect() {
    link.connect(other.ref(), ClusterMessage.class, owner.ref()::tell);
  }

  private Link open() {
    KIT.spawn(
        Behaviors.<Object>setup(
            context -> {
              owner.ref().tell(new Link(context, "broken"));
              return Behaviors.receiveMessage(
                  message -> {
                    owner.ref().tell(message);
                    return Behaviors.same();
                  });
            }));
    return owner.expectMessageClass(Link.class);
  }
}
