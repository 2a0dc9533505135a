package dev.baudhaus.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The delivery promise, between real processes that are killed and cut off at chosen points. */
class DeliveryIT extends SiteFixture {
  private static final int SIZE = 400_000;

  /** The file as hex. Framing adds a little; starting again from half way would add half. */
  private static final int WIRE = 2 * SIZE;

  private static final int WIRE_WITH_NO_RESTART = WIRE * 14 / 10;

  @Test
  void envelopedFileResumesAfterKillsCutAndUpdates() throws Exception {
    startPair(true);
    Path file = noise("job.bin", SIZE);
    relay.haltAt(WIRE * 5 / 10);
    String id = site.send(file, "wire");

    relay.awaitHalt();
    relay.haltAt(WIRE * 6 / 10);
    crash(site);

    relay.awaitHalt();
    relay.haltAt(WIRE * 7 / 10);
    crash(peer);

    relay.awaitHalt();
    relay.haltAt(WIRE * 8 / 10);
    relay.cut();

    relay.awaitHalt();
    relay.haltAt(WIRE * 9 / 10);
    int connections = relay.connections();
    site.ctl("bundle update link-level2b");
    relay.resume();

    relay.awaitHalt();
    assertThat(peer.inbox("wire")).isEmpty();
    peer.ctl("bundle update link-level2b");
    relay.resume();

    site.awaitState(id, "delivered");
    assertThat(peer.inbox("wire")).singleElement().satisfies(copy -> assertSame(copy, file));
    assertThat(relay.octets()).isLessThan(WIRE_WITH_NO_RESTART);
    assertThat(relay.connections()).as("an update keeps the port").isEqualTo(connections);
  }

  @Test
  void killedReceiverKeepsTheStartOfAnUnfinishedNote() throws Exception {
    startPair(true);
    Path file = noise("job.bin", 16_000);
    relay.haltAt(28_000);
    String id = site.send(file, "wire");
    relay.awaitHalt();
    crash(peer);

    site.awaitState(id, "delivered");
    assertThat(peer.inbox("wire")).singleElement().satisfies(copy -> assertSame(copy, file));
    assertThat(relay.octets()).as("32,000 of hex, and little of it twice").isLessThan(42_000);
  }

  @Test
  void envelopedFileArrivesOnceWhenKilledAtTheStartAndBeforeTheConfirmation() throws Exception {
    startPair(true);
    for (SiteProcess victim : List.of(site, peer)) {
      Path file = noise("job.bin", 20_000);
      Path copy = peer.sandbox.file("wire-in/job.bin");
      relay.haltAt(relay.octets() + 500);
      String id = site.send(file, "wire");
      relay.awaitHalt();
      relay.haltRepliesWhen(() -> Files.exists(copy));
      crash(victim);

      relay.awaitHalt();
      assertThat(site.state(id)).isEqualTo("active");
      assertThat(peer.inbox("wire")).singleElement().satisfies(got -> assertSame(got, file));

      // Whoever reads the inbox takes the file away, which must not make it arrive again.
      Files.delete(copy);
      int before = relay.octets();
      crash(victim);
      site.awaitState(id, "delivered");
      assertThat(peer.inbox("wire")).isEmpty();
      assertThat(relay.octets() - before).isLessThan(20_000);
    }
  }

  @Test
  void oneShotCommandsResumeWhenRunAgain() throws Exception {
    Path file = noise("job.bin", SIZE);
    Path copy = peer.sandbox.file("copy.bin");
    String line =
        " --link level2b --payload hex --envelope"
            + " --set poll-interval=20ms --set timeout=500ms --port ";
    String send = "send job.bin --role host" + line + relay.caller();
    String receive = "receive copy.bin --role terminal" + line + relay.listener();

    relay.haltAt(WIRE * 6 / 10);
    Run receiver = peer.sandbox.start(receive);
    Run sender = sandbox.start(send);
    relay.awaitHalt();
    relay.haltAt(WIRE * 8 / 10);
    sender.kill();
    relay.cut();

    sender = sandbox.start(send);
    relay.awaitHalt();
    relay.haltRepliesWhen(() -> Files.exists(copy));
    receiver.kill();
    relay.cut();

    receiver = peer.sandbox.start(receive);
    relay.awaitHalt();
    sender.kill();
    relay.cut();

    sandbox.run(send).expect(0);
    receiver.finish().expect(0);
    assertSame(copy, file);
    assertThat(peer.sandbox.files()).containsExactly("copy.bin");
    assertThat(relay.octets()).isLessThan(WIRE_WITH_NO_RESTART);
  }

  @Test
  void rawTransferInDoubtIsHeldUntilRetried() throws Exception {
    startPair(false);
    Path file = noise("job.bin", 1_000);
    relay.haltRepliesWhen(() -> peer.inbox("wire").size() == 1);
    String cutOff = site.send(file, "wire");
    relay.awaitHalt();
    relay.cut();
    site.awaitState(cutOff, "in-doubt");

    relay.haltRepliesWhen(() -> peer.inbox("wire").size() == 2);
    String killed = site.send(file, "wire");
    relay.awaitHalt();
    crash(site);

    // A line sends in order, so a silent repeat would have come before this.
    site.awaitState(site.send(file, "wire"), "delivered");
    assertThat(List.of(site.state(cutOff), site.state(killed))).containsOnly("in-doubt");
    assertThat(peer.inbox("wire")).hasSize(3);

    site.ctl("cancel " + cutOff);
    site.ctl("retry " + killed);
    site.awaitState(killed, "delivered");
    assertThat(peer.inbox("wire")).hasSize(4).allSatisfy(copy -> assertSame(copy, file));
  }

  private void crash(SiteProcess victim) throws Exception {
    victim.kill();
    relay.cut();
    victim.start();
  }

  private static void assertSame(Path copy, Path file) {
    assertThat(copy).hasSameBinaryContentAs(file);
  }
}
