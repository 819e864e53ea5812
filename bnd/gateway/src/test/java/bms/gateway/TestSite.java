package bms.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;

/** A user's folder, from which the assembled gateway is run as a user runs it. */
public final class TestSite implements AutoCloseable {
  public static final Path HOME = Path.of("target/bms").toAbsolutePath();
  public static final String BMS = HOME.resolve("bin/bms").toString();

  /** The long run has ten times the swaps and kills. */
  public static final int SCALE = Boolean.getBoolean("long") ? 10 : 1;

  /** Only a hang takes this long. */
  private static final long PATIENCE_SECONDS = 60;

  private final Path folder;
  private final List<Process> started = new ArrayList<>();

  public TestSite(Path folder) {
    this.folder = folder;
  }

  /** A file of the public measurements. Without them the test is skipped. */
  public static Path measured(String name) {
    String data = System.getenv("BMS_TEST_DATA");
    assumeTrue(data != null, "BMS_TEST_DATA is not set");
    return Path.of(data, name).toAbsolutePath();
  }

  public Path path(String name) {
    return folder.resolve(name);
  }

  public Path write(String name, String... lines) throws IOException {
    Files.createDirectories(path(name).getParent());
    return Files.write(path(name), List.of(lines));
  }

  /** A simulated pack of one chip, in the given configuration folder. */
  public void pack(String config, String name) throws IOException {
    write(config + "/bms.sim.ata6870-" + name + ".cfg", "chips = 1", "powerLine = false");
    write(config + "/bms.ata6870-" + name + ".cfg", "chips = 1");
    write(config + "/bms.pack-" + name + ".cfg", "chemistry = nmc");
  }

  /** The demo as the configuration {@code site}, without its page. */
  public void copyDemo() throws IOException {
    Files.createDirectories(path("site"));
    try (DirectoryStream<Path> files = Files.newDirectoryStream(HOME.resolve("examples/demo"))) {
      for (Path file : files) {
        Files.copy(file, path("site/" + file.getFileName()), StandardCopyOption.COPY_ATTRIBUTES);
      }
    }
    Files.delete(path("site/bms.web.cfg"));
  }

  public static Path shipped(String bundle) throws IOException {
    try (Stream<Path> jars = Files.list(HOME.resolve("bundles"))) {
      return jars.filter(jar -> jar.getFileName().toString().startsWith(bundle))
          .findFirst()
          .orElseThrow();
    }
  }

  /** Puts a bundle of these test classes in place in one step. */
  public void bundle(String file, String name, List<Class<?>> classes, String... headers)
      throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest.getMainAttributes().putValue("Bundle-ManifestVersion", "2");
    manifest.getMainAttributes().putValue("Bundle-SymbolicName", name);
    for (String header : headers) {
      String[] halves = header.split(": ", 2);
      manifest.getMainAttributes().putValue(halves[0], halves[1]);
    }
    Files.createDirectories(path(file).getParent());
    try (JarOutputStream jar =
        new JarOutputStream(Files.newOutputStream(path("draft")), manifest)) {
      for (Class<?> type : classes) {
        for (Class<?> member : type.getNestMembers()) {
          String entry = member.getName().replace('.', '/') + ".class";
          jar.putNextEntry(new JarEntry(entry));
          Files.copy(Path.of("target/test-classes", entry), jar);
        }
      }
    }
    Files.move(path("draft"), path(file), StandardCopyOption.ATOMIC_MOVE);
  }

  public Result run(String... arguments) throws Exception {
    return pipe("", arguments);
  }

  public Result pipe(String input, String... arguments) throws Exception {
    return start(arguments).endAfter(input);
  }

  public Running serve(String... options) throws Exception {
    List<String> arguments = new ArrayList<>(List.of(options));
    arguments.add("serve");
    Running running = start(arguments.toArray(String[]::new));
    await(() -> Files.readString(running.err()), text -> text.contains("Serving"));
    return running;
  }

  public Running start(String... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of(BMS));
    command.addAll(List.of(arguments));
    return launch(command);
  }

  /** Starts a simulation that ends before the optimising compiler would repay its work. */
  public Running startShort(String... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(List.of("env", "BMS_JAVA_OPTIONS=-XX:TieredStopAtLevel=1", BMS));
    command.addAll(List.of(arguments));
    return launch(command);
  }

  public Running launch(List<String> command) throws IOException {
    Path out = Files.createTempFile(folder, ".out", "");
    Path err = Files.createTempFile(folder, ".err", "");
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("XDG_STATE_HOME", path("state").toString());
    builder.environment().put("TERM", "xterm");
    builder.environment().keySet().removeAll(List.of("BMS_DEMO", "NO_COLOR", "JAVA_TOOL_OPTIONS"));
    Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    started.add(process);
    return new Running(process, out, err);
  }

  public static <T> T await(Callable<T> probe, Predicate<T> wanted) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    T seen = probe.call();
    while (!wanted.test(seen) && System.nanoTime() < deadline) {
      Thread.sleep(50);
      seen = probe.call();
    }
    assertThat(seen).matches(wanted);
    return seen;
  }

  @Override
  public void close() {
    for (Process process : started) {
      // The id of one that has ended may be another program's by now.
      if (process.isAlive()) {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
      }
    }
  }

  /** A program that was started, with the files that take its output. */
  public record Running(Process process, Path out, Path err) {
    public void type(String text) throws IOException {
      OutputStream in = process.getOutputStream();
      in.write(text.getBytes(StandardCharsets.UTF_8));
      in.flush();
    }

    public String shown() throws IOException {
      return new String(Files.readAllBytes(out), StandardCharsets.UTF_8);
    }

    /** Types this, closes the input, and waits for the end. */
    public Result endAfter(String input) throws Exception {
      type(input);
      process.getOutputStream().close();
      return end();
    }

    public Result end() throws Exception {
      assertThat(process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)).as("it ends").isTrue();
      return new Result(process.exitValue(), shown(), Files.readString(err));
    }
  }

  /** How a program ended. */
  public record Result(int code, String out, String err) {
    /** The results of a run that succeeded with nothing on standard error but its progress. */
    public String ok() {
      assertThat(this)
          .returns(0, Result::code)
          .returns("", it -> it.err.replaceAll("(?m)^\\w+: \\d+ %\n", ""));
      return out;
    }

    public JsonElement json() {
      return JsonParser.parseString(ok());
    }

    /** The single line with which bad input is refused. */
    public String refusal() {
      assertThat(this).returns(2, Result::code);
      assertThat(err).hasLineCount(1);
      return err;
    }
  }
}
