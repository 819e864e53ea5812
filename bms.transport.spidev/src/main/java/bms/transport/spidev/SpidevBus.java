package bms.transport.spidev;

import bms.api.Health;
import bms.api.Words;
import bms.api.device.Counters;
import bms.api.time.Clock;
import bms.api.transport.SpiBus;
import bms.api.transport.SpiFormat;
import bms.api.transport.Transport;
import bms.api.transport.TransportException;
import bms.transport.linux.sys.Block;
import bms.transport.linux.sys.Descriptor;
import bms.transport.linux.sys.DeviceFile;
import bms.transport.linux.sys.Errno;
import bms.transport.linux.sys.Kernel;
import bms.transport.linux.sys.Sysfs;
import bms.transport.linux.sys.SystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One spidev device. Its mutable state belongs to whoever uses its {@link DeviceFile}. */
final class SpidevBus implements SpiBus, Transport, DeviceFile.Kind {
  /**
   * For how long the kernel releases chip select between two transfers. User space cannot set it.
   */
  private static final int KERNEL_GAP_NANOS = 10_000;

  private static final int USUAL_BUFFER_BYTES = 4096;
  private static final int LARGEST_BUFFER_BYTES = 65_536;

  private enum SpidevCounter {
    MESSAGES,
    FRAMES,
    ERRORS
  }

  private record Memory(SpiMessage message, Block mode) {}

  private final Kernel kernel;
  private final SpidevSettings busSettings;
  private final Clock clock;
  private final DeviceFile file;
  private final Counters<SpidevCounter> counters = new Counters<>(SpidevCounter.class);
  private @Nullable Memory memory;
  private int bufferBytes;
  private int mode;
  private long quietNanos;

  SpidevBus(Kernel kernel, SpidevSettings busSettings, Clock clock) {
    this.kernel = kernel;
    this.busSettings = busSettings;
    this.clock = clock;
    quietNanos = clock.nanos();
    file = new DeviceFile(kernel, this);
    file.tryOpening();
  }

  @Override
  public Path locate() {
    return busSettings.device();
  }

  @Override
  public String remedy() {
    return "turn SPI on in the device tree (Raspberry Pi: dtparam=spi=on in config.txt); 'scan'"
        + " lists the buses";
  }

  @Override
  public void setUp(Descriptor device) throws TransportException {
    bufferBytes =
        Sysfs.text(kernel.path("/sys/module/spidev/parameters/bufsiz"))
            .filter(text -> text.matches("[1-9]\\d{0,8}"))
            .map(text -> Math.min(LARGEST_BUFFER_BYTES, Integer.parseInt(text)))
            .orElse(USUAL_BUFFER_BYTES);
    if (memory == null || memory.message().capacity() < bufferBytes) {
      memory = new Memory(new SpiMessage(kernel, bufferBytes), kernel.allocate(1));
    }
    device.ioctl(SpidevAbi.READ_MODE, memory.mode());
    mode = -1;
  }

  @Override
  public List<byte[]> transfer(SpiFormat format, List<byte[]> frames) throws TransportException {
    return file.use(
        device -> {
          Memory blocks = Objects.requireNonNull(memory);
          try {
            setMode(device, blocks.mode(), format.mode());
            List<byte[]> replies = new ArrayList<>(frames.size());
            while (replies.size() < frames.size()) {
              sendSome(
                  device,
                  blocks.message(),
                  format,
                  frames.subList(replies.size(), frames.size()),
                  replies);
            }
            return replies;
          } catch (TransportException e) {
            counters.add(SpidevCounter.ERRORS);
            throw new TransportException(
                Words.printable(busSettings.device() + ": " + e.getMessage()), e);
          }
        });
  }

  /** Sets the clock mode. The polarity of chip select stays as the device tree has set it. */
  private void setMode(Descriptor device, Block bits, int wanted) throws TransportException {
    if (wanted != mode) {
      int kept =
          bits.bytes().get(0) & ~(SpidevAbi.CLOCK_MODE | SpidevAbi.LSB_FIRST | SpidevAbi.LOOP);
      bits.bytes().put(0, (byte) (kept | wanted));
      try {
        device.ioctl(SpidevAbi.WRITE_MODE, bits);
      } catch (SystemException e) {
        throw e.errno() == Errno.EINVAL
            ? new TransportException("the controller cannot use SPI mode " + wanted, e)
            : e;
      }
      mode = wanted;
    }
  }

  private void sendSome(
      Descriptor device,
      SpiMessage message,
      SpiFormat format,
      List<byte[]> frames,
      List<byte[]> replies)
      throws TransportException {
    if (frames.get(0).length > message.capacity()) {
      throw tooLong(frames.get(0));
    }
    boolean together = busSettings.batch() && format.gapNanos() <= KERNEL_GAP_NANOS;
    List<byte[]> batch = frames.subList(0, together ? SpiMessage.fitting(frames, bufferBytes) : 1);
    int hertz = Math.min(format.clockHertz(), busSettings.maxHertz());
    awaitQuiet();
    try {
      int unsent = message.exchange(device, batch, hertz, replies);
      if (unsent != 0) {
        throw new TransportException("the controller left " + unsent + " bytes unsent");
      }
      counters.add(SpidevCounter.MESSAGES);
      counters.add(SpidevCounter.FRAMES, batch.size());
    } catch (SystemException e) {
      if (e.errno() == Errno.EINVAL) {
        throw new TransportException(
            "the controller cannot give a clock of " + hertz + " Hz; use another, or spi-gpio", e);
      } else if (e.errno() != Errno.EMSGSIZE) {
        throw e;
      } else if (batch.size() == 1) {
        throw tooLong(batch.get(0));
      }
      // Nothing was sent. This controller takes less than the buffer holds.
      bufferBytes /= 2;
    } finally {
      quietNanos = clock.nanos() + format.gapNanos();
    }
  }

  private void awaitQuiet() {
    long left = quietNanos - clock.nanos();
    if (left > 0) {
      clock.pause(left);
    }
  }

  private static TransportException tooLong(byte[] frame) {
    return new TransportException(
        "a frame of "
            + frame.length
            + " bytes is too long; raise spidev.bufsiz on the kernel's command line");
  }

  void close() {
    file.close();
  }

  @Override
  public String name() {
    return busSettings.name();
  }

  @Override
  public Health health() {
    return file.health();
  }

  @Override
  public String description() {
    return "SPI on " + Words.printable(busSettings.device().toString());
  }

  @Override
  public boolean simulated() {
    return false;
  }

  @Override
  public Map<String, Long> counters() {
    return counters.byName();
  }
}
