package bms.logs.file;

import bms.api.BadInputException;
import bms.api.FailureException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file that changes all at once or not at all: the bytes go to a draft beside it, which a rename
 * puts in its place. A device or a pipe cannot be replaced, so it takes the bytes as they come.
 */
public final class AtomicOutputFile implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(AtomicOutputFile.class);

  /** As many as Linux follows. */
  private static final int MOST_LINKS = 40;

  /** A link in here stands for a file that is already open, as {@code /dev/stdout} does. */
  private static final Pattern DESCRIPTORS = Pattern.compile("/proc/.*/fd|/dev/fd");

  private final Path target;
  private final @Nullable Path draft;
  private final FileChannel channel;

  private AtomicOutputFile(Path target, @Nullable Path draft, FileChannel channel) {
    this.target = target;
    this.draft = draft;
    this.channel = channel;
  }

  /** A file that cannot be created counts as bad input. */
  public static AtomicOutputFile forUser(Path file) throws BadInputException {
    try {
      return open(file);
    } catch (NoSuchFileException e) {
      throw new BadInputException(FileErrors.about(file, "its folder does not exist"), e);
    } catch (IOException e) {
      throw new BadInputException(FileErrors.about(file, "cannot write it", e), e);
    }
  }

  /** Writes a whole text in UTF-8. */
  public static void writeText(Path file, String text) throws BadInputException, FailureException {
    try (AtomicOutputFile output = forUser(file)) {
      output.stream().write(text.getBytes(StandardCharsets.UTF_8));
      output.commit();
    } catch (IOException e) {
      throw new FailureException(FileErrors.about(file, "cannot write it", e), e);
    }
  }

  private static AtomicOutputFile open(Path file) throws IOException {
    Path target = followLinks(file.toAbsolutePath());
    if (Files.isDirectory(target)) {
      throw new FileSystemException(file.toString(), null, "it is a folder");
    }
    boolean exists = Files.exists(target);
    if (exists && !Files.isRegularFile(target, LinkOption.NOFOLLOW_LINKS)) {
      return new AtomicOutputFile(
          target,
          null,
          FileChannel.open(target, StandardOpenOption.WRITE, StandardOpenOption.APPEND));
    }
    if (exists && !Files.isWritable(target)) {
      throw new AccessDeniedException(file.toString());
    }
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path draft = target.resolveSibling(".bms-" + unique + ".part");
    FileChannel channel =
        FileChannel.open(draft, StandardOpenOption.WRITE, StandardOpenOption.CREATE_NEW);
    if (exists) {
      inherit(target, draft);
    }
    return new AtomicOutputFile(target, draft, channel);
  }

  public OutputStream stream() {
    return Channels.newOutputStream(channel);
  }

  public void commit() throws IOException {
    if (draft != null) {
      channel.force(true);
      channel.close();
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  /** Drops the draft, if no commit has moved it. */
  @Override
  public void close() {
    try (channel) {
      if (draft != null) {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      LOG.warn("The draft of {} may be left behind: {}", target, e.toString());
    }
  }

  /** Unlike {@link Path#toRealPath}, this also follows a link to a file that is yet to be made. */
  private static Path followLinks(Path file) throws IOException {
    Path path = file;
    for (int links = 0; links <= MOST_LINKS; links++) {
      if (!Files.isSymbolicLink(path)) {
        return path;
      }
      Path folder = Objects.requireNonNull(path.getParent()).toRealPath();
      if (DESCRIPTORS.matcher(folder.toString()).matches()) {
        return path;
      }
      path = folder.resolve(Files.readSymbolicLink(path));
    }
    throw new FileSystemException(file.toString(), null, "its links go round in a circle");
  }

  /**
   * Copies permissions and owner where possible: FAT keeps no permissions, and only root may change
   * an owner.
   */
  private static void inherit(Path original, Path draft) {
    PosixFileAttributeView view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
    if (view == null) {
      return;
    }
    try {
      PosixFileAttributes attributes = Files.readAttributes(original, PosixFileAttributes.class);
      view.setPermissions(attributes.permissions());
      view.setGroup(attributes.group());
      view.setOwner(attributes.owner());
    } catch (IOException e) {
      LOG.debug("{} does not keep all its attributes", original, e);
    }
  }
}
