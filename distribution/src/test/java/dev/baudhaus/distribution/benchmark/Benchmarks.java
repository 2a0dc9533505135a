package dev.baudhaus.distribution.benchmark;

import dev.baudhaus.distribution.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.opentest4j.TestAbortedException;

/** Runs the benchmarks named, or all of them. Exits with 1 if any misses its target. */
public final class Benchmarks {
  private static final Map<String, Benchmark> ALL = new TreeMap<>();

  static {
    ALL.put("audio", new AudioSpeed());
    ALL.put("hdlc-framing", new HdlcFraming());
    ALL.put("hdlc-goodput", HdlcLine::goodput);
    ALL.put("hdlc-recovery", HdlcLine::recovery);
    ALL.put("image-line", ImagePeers::lineTime);
    ALL.put("image-size", ImagePeers::size);
    ALL.put("image-speed", ImagePeers::speed);
    ALL.put("large-file", new LargeFile());
    ALL.put("load-busy", Load::busy);
    ALL.put("load-idle", Load::idle);
    ALL.put("scada-polls", new ScadaPolls());
    ALL.put("start-up", new StartUp());
  }

  private Benchmarks() {}

  public static void main(String[] args) throws Exception {
    Collection<String> names = args.length == 0 ? ALL.keySet() : List.of(args);
    if (!ALL.keySet().containsAll(names)) {
      System.err.println("usage: benchmark [NAME...], where the names are " + ALL.keySet());
      System.exit(2);
    }
    System.out.printf(
        "Java %s, %s %s, %d processors%n",
        Runtime.version(),
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors());
    boolean allMet = true;
    for (String name : names) {
      Benchmark.Finding finding = measure(ALL.get(name));
      System.out.printf(
          "%-14s %-7s %s%n", name, finding.met() ? "met" : "MISSED", finding.figures());
      allMet &= finding.met();
    }
    System.exit(allMet ? 0 : 1);
  }

  private static Benchmark.Finding measure(Benchmark benchmark) throws Exception {
    Path folder = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "benchmark");
    try (Sandbox sandbox = new Sandbox(folder)) {
      return benchmark.measure(sandbox.with("JAVA_OPTS", ""));
    } catch (AssertionError | TestAbortedException e) {
      return new Benchmark.Finding(e.getMessage(), false);
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }
}
