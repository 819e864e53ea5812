package bms.host;

import bms.api.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Objects;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;
import org.osgi.framework.Version;

/** What a jar says it is. Its time and size tell one build of a version from the next. */
record PluginJar(String name, Version version, FileTime written, long bytes) {
  /** The jars of a folder, which need not exist. */
  static List<Path> in(Path folder) throws IOException {
    if (!Files.exists(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> CfgFolder.isNamed(file, ".jar")).sorted().toList();
    }
  }

  static PluginJar read(Path file) throws BadInputException, IOException {
    if (!Files.isRegularFile(file)) {
      throw new BadInputException("it is a folder or a broken link, not a file");
    }
    FileTime written = Files.getLastModifiedTime(file);
    long bytes = Files.size(file);
    try (JarFile jar = new JarFile(file.toFile())) {
      Attributes headers =
          Objects.requireNonNullElseGet(jar.getManifest(), Manifest::new).getMainAttributes();
      String name = headers.getValue(Constants.BUNDLE_SYMBOLICNAME);
      if (name == null) {
        throw new BadInputException("it is no OSGi bundle: it has no Bundle-SymbolicName");
      }
      Version version = Version.parseVersion(headers.getValue(Constants.BUNDLE_VERSION));
      return new PluginJar(name.replaceFirst(";.*", "").strip(), version, written, bytes);
    } catch (ZipException e) {
      throw new BadInputException("it is not a jar, or it is cut short", e);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("Bundle-Version: " + e.getMessage(), e);
    }
  }

  /**
   * Two versions of a library can run side by side. Two versions of a bms bundle would take the
   * same configuration files.
   */
  boolean rivals(Bundle other) {
    return name.equals(other.getSymbolicName())
        && (version.equals(other.getVersion()) || name.startsWith("bms."));
  }
}
