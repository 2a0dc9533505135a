package dev.baudhaus.core.envelope;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.baudhaus.api.Settings;
import dev.baudhaus.api.service.LineListener;
import dev.baudhaus.core.host.Folders;
import dev.baudhaus.core.spool.MemoryStore;
import dev.baudhaus.core.spool.Store;
import dev.baudhaus.core.transfer.Depot;
import dev.baudhaus.core.transfer.Destination;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A crash is a store that fails at one chosen write; the restart is a new intake on what is left.
 */
class IntakeTest {
  private static final String ID = "0123456789ABCDEF";
  private static final byte[] ABC = "abc".getBytes(US_ASCII);
  private static final Note.Offer OFFER =
      new Note.Offer(
          ID,
          3,
          "BA7816BF8F01CFEA414140DE5DAE2223B00361A396177A9CB410FF61F20015AD",
          "raw",
          "../a.txt");

  @TempDir Path spool;
  @TempDir Path inbox;

  private final Store records = new MemoryStore();
  private final List<Note> answers = new ArrayList<>();
  private final List<Runnable> postponed = new ArrayList<>();
  private Executor workers = Runnable::run;
  private int writesBeforeCrash = Integer.MAX_VALUE;
  private boolean crashAfterWriting;

  private static final class Crash extends Error {}

  private Intake intake() {
    Store mortal =
        (Store)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Store.class},
                (proxy, method, arguments) -> {
                  boolean crash = method.getName().equals("put") && writesBeforeCrash-- == 0;
                  Object result =
                      crash && !crashAfterWriting ? null : method.invoke(records, arguments);
                  if (crash) {
                    throw new Crash();
                  }
                  return result;
                });
    return new Intake(new Ledger(mortal, "line", spool), null);
  }

  private Intake.Desk desk() {
    Depot depot =
        new Depot(
            "line", new Folders(spool, spool, spool), workers, () -> {}, new LineListener() {});
    return new Intake.Desk(depot, Destination.folder(inbox), Settings.NONE, answers::add);
  }

  private Note send(Intake intake, byte[] content) {
    intake.offer(OFFER, desk());
    intake.data(new Note.Data(ID, 0, 3, "raw", List.of(), content), content, desk());
    return answers.get(answers.size() - 1);
  }

  @ParameterizedTest
  @CsvSource({"0,false", "0,true", "1,false", "1,true", "2,false", "2,true"})
  void crashAtAnyWriteStillGivesOneCopy(int write, boolean after) {
    writesBeforeCrash = write;
    crashAfterWriting = after;
    assertThatThrownBy(() -> send(intake(), ABC)).isInstanceOf(Crash.class);
    assertThat(send(intake(), ABC)).isEqualTo(new Note.Done(ID));
    assertThat(inbox.toFile().list()).containsExactly("a.txt");
    assertThat(inbox.resolve("a.txt")).hasContent("abc");
  }

  @Test
  void fileThatWasAlreadyCollectedIsNotDeliveredAgain() throws IOException {
    writesBeforeCrash = 2;
    assertThatThrownBy(() -> send(intake(), ABC)).isInstanceOf(Crash.class);
    Files.delete(inbox.resolve("a.txt"));
    assertThat(send(intake(), ABC)).isEqualTo(new Note.Done(ID));
    assertThat(inbox).isEmptyDirectory();
  }

  @Test
  void offerWhileTheFileIsBeingStoredStartsNoSecondCopy() {
    workers = postponed::add;
    Intake intake = intake();
    send(intake, ABC);
    assertThat(send(intake, ABC)).isEqualTo(new Note.Have(ID, 3));
    assertThat(postponed).hasSize(1);
  }

  @Test
  void wrongContentIsAskedForOnceMoreAndThenRefused() {
    Intake intake = intake();
    assertThat(send(intake, new byte[3])).isEqualTo(new Note.Again(ID));
    assertThat(send(intake, new byte[3]))
        .isEqualTo(new Note.Refusal(ID, true, "the content does not match its SHA-256"));
    assertThat(inbox).isEmptyDirectory();
  }

  @Test
  void savedStartOfOneNoteOutlivesTheProcessButNeverEndsTheFile() throws IOException {
    Intake intake = intake();
    intake.offer(OFFER, desk());
    Note.Data note = new Note.Data(ID, 0, 3, "raw", List.of(), ABC);
    intake.save(note, "ab".getBytes(US_ASCII));
    intake.save(note, ABC);
    assertThat(inbox).isEmptyDirectory();

    assertThat(send(intake(), ABC)).isEqualTo(new Note.Done(ID));
    assertThat(answers)
        .containsExactly(new Note.Have(ID, 0), new Note.Have(ID, 2), new Note.Done(ID));
    assertThat(inbox.resolve("a.txt")).hasContent("abc");
  }

  @Test
  void absurdLengthIsPutOffAtOnce() {
    intake().offer(new Note.Offer(ID, Long.MAX_VALUE, "00", "raw", "x"), desk());
    assertThat(answers).singleElement().asString().contains("no room");
  }
}
