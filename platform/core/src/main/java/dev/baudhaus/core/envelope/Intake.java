package dev.baudhaus.core.envelope;

import dev.baudhaus.api.BadInputException;
import dev.baudhaus.api.Settings;
import dev.baudhaus.api.service.Direction;
import dev.baudhaus.api.service.Plugins;
import dev.baudhaus.api.service.Transfer;
import dev.baudhaus.core.payload.Chain;
import dev.baudhaus.core.spool.Fields;
import dev.baudhaus.core.transfer.Depot;
import dev.baudhaus.core.transfer.Destination;
import dev.baudhaus.core.transfer.FileNames;
import dev.baudhaus.core.transfer.Progress;
import dev.baudhaus.toolkit.Problems;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The receiving end of a line's transfers. It outlives restarts of the line, so that a file which
 * is still being stored is never stored a second time.
 */
public final class Intake {
  private final Ledger ledger;
  private final Plugins plugins;
  private final Map<String, Arrival> arrivals = new HashMap<>();

  /** A transfer that has been offered since the process began. */
  private static final class Arrival {
    final Note.Offer offer;
    final Progress progress;
    long have;
    boolean storing;
    Consumer<Note> sender = note -> {};

    Arrival(Note.Offer offer, Progress progress) {
      this.offer = offer;
      this.progress = progress;
    }
  }

  /** The line as it is now. {@code sender} takes notes for the far end, on any thread. */
  record Desk(Depot depot, Destination destination, Settings settings, Consumer<Note> sender) {}

  public Intake(Ledger ledger, Plugins plugins) {
    this.ledger = ledger;
    this.plugins = plugins;
  }

  synchronized void offer(Note.Offer offer, Desk desk) {
    try {
      Arrival arrival = arrivals.get(offer.id());
      if (arrival != null && arrival.storing) {
        arrival.sender = desk.sender();
        desk.sender().accept(new Note.Have(offer.id(), offer.length()));
        return;
      }
      Fields entry = ledger.find(offer.id()).orElse(Fields.NONE);
      if (entry.text("state").equals("done")) {
        repeat(offer, entry, desk);
      } else {
        admit(offer, entry, desk);
      }
    } catch (IOException | BadInputException e) {
      refuse(offer.id(), Problems.describe(e), desk);
    }
  }

  /** The sender never heard that the file was stored. */
  private static void repeat(Note.Offer offer, Fields entry, Desk desk) {
    Path file = Path.of(entry.text("file"));
    if (desk.destination().isExactly(file)) {
      Progress progress = progress(offer, offer.length(), desk);
      progress.stored(file);
    } else {
      desk.depot()
          .listener()
          .notice(
              "the peer offered " + file.getFileName() + " again, and was told that it is here");
    }
    desk.sender().accept(new Note.Done(offer.id()));
  }

  private void admit(Note.Offer offer, Fields entry, Desk desk) throws IOException {
    Path content = ledger.content(offer.id());
    boolean staged = entry.text("state").equals("staged");
    if (!staged) {
      if (!desk.destination().hasRoom()) {
        throw new IOException("this end has already taken its one file");
      }
      Chain.resolve(offer.chain(), plugins);
      if (!entry.text("sha256").equals(offer.sha256())
          || !Files.exists(content)
          || Files.size(content) > offer.length()) {
        ledger.begin(offer);
      }
    }
    long have = staged ? offer.length() : Files.size(content);
    Arrival arrival = new Arrival(offer, progress(offer, have, desk));
    arrival.have = have;
    arrivals
        .values()
        .removeIf(other -> !other.storing && !Files.exists(ledger.content(other.offer.id())));
    arrivals.put(offer.id(), arrival);
    desk.sender().accept(new Note.Have(offer.id(), arrival.have));
    moved(arrival, desk);
  }

  private static Progress progress(Note.Offer offer, long have, Desk desk) {
    String name = desk.destination().nameFor(FileNames.safe(offer.name()));
    Progress progress =
        new Progress(
            offer.id(), desk.depot().line(), Direction.IN, name, desk.depot().listener()::transfer);
    progress.resume(have, offer.length());
    return progress;
  }

  /** Takes the sound part of a note's content, and tells whether it joined on to what is here. */
  synchronized boolean data(Note.Data data, byte[] content, Desk desk) {
    Arrival arrival = joinedBy(data);
    if (arrival == null) {
      return false;
    }
    try {
      if (append(arrival, data.offset(), content)) {
        moved(arrival, desk);
      } else if (!arrival.storing) {
        arrival.progress.reach(arrival.have);
      }
    } catch (IOException e) {
      refuse(data.id(), "cannot write to the spool: " + Problems.describe(e), desk);
    }
    return true;
  }

  /** Saves the sound start of a note that is still arriving. Only a note's end can end the file. */
  synchronized void save(Note.Data data, byte[] content) throws IOException {
    Arrival arrival = joinedBy(data);
    if (arrival != null && data.offset() + content.length < arrival.offer.length()) {
      append(arrival, data.offset(), content);
    }
  }

  /** The note's transfer, unless it is unknown or the note would leave a gap in it. */
  private @Nullable Arrival joinedBy(Note.Data data) {
    Arrival arrival = arrivals.get(data.id());
    return arrival != null && data.offset() <= arrival.have ? arrival : null;
  }

  /** Adds what is new in the content, and tells whether anything was. */
  private boolean append(Arrival arrival, long offset, byte[] content) throws IOException {
    long end = Math.min(offset + content.length, arrival.offer.length());
    if (end <= arrival.have) {
      return false;
    }
    // Not APPEND: a write that failed half-way is written over.
    try (SeekableByteChannel file =
        Files.newByteChannel(ledger.content(arrival.offer.id()), StandardOpenOption.WRITE)) {
      Channels.newOutputStream(file.position(arrival.have))
          .write(content, (int) (arrival.have - offset), (int) (end - arrival.have));
    }
    arrival.have = end;
    return true;
  }

  /** Shows a note's progress before it has ended, which on a slow line takes over a minute. */
  synchronized void expect(Note.Data data, int octets) {
    Arrival arrival = joinedBy(data);
    if (arrival != null && !arrival.storing) {
      long reached = Math.max(arrival.have, data.offset() + octets);
      arrival.progress.reach(Math.min(reached, arrival.offer.length()));
    }
  }

  private void moved(Arrival arrival, Desk desk) {
    arrival.progress.reach(arrival.have);
    if (arrival.have == arrival.offer.length()) {
      arrival.storing = true;
      arrival.sender = desk.sender();
      Unpacker unpacker = new Unpacker(ledger, arrival.offer, desk.destination(), arrival.progress);
      desk.depot()
          .workers()
          .execute(
              () -> unpacked(arrival, unpacker.unpack(plugins, desk.settings(), desk.depot())));
    }
  }

  private synchronized void unpacked(Arrival arrival, Note verdict) {
    arrivals.remove(verdict.id());
    arrival.sender.accept(verdict);
  }

  /** Tells the sender to come back later. What has arrived so far is kept. */
  synchronized void refuse(String id, String reason, Desk desk) {
    Arrival arrival = arrivals.get(id);
    if (arrival == null) {
      desk.depot().listener().notice("put off a transfer from the peer: " + reason);
    } else if (arrival.storing) {
      return;
    } else {
      arrivals.remove(id);
      arrival.progress.enter(Transfer.State.FAILED, reason);
    }
    desk.sender().accept(new Note.Refusal(id, false, reason));
  }

  /** The link has delivered the news that a file is stored. */
  void told(String id) {
    try {
      Optional<Fields> entry = ledger.find(id);
      if (entry.isPresent()) {
        ledger.save(id, entry.get().with("told", true));
      }
    } catch (IOException expected) {
      // At worst the sender is told again.
    }
  }

  synchronized void interrupt(String reason) {
    arrivals.values().stream()
        .filter(arrival -> !arrival.storing)
        .forEach(
            arrival ->
                arrival.progress.enter(
                    Transfer.State.QUEUED, "waiting for the sender to go on: " + reason));
  }
}
