package bms.transport.linux.gpio;

import bms.api.Words;
import bms.api.transport.TransportException;
import bms.transport.linux.sys.Block;
import bms.transport.linux.sys.Descriptor;
import bms.transport.linux.sys.Errno;
import bms.transport.linux.sys.Kernel;
import bms.transport.linux.sys.SystemException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Where a configured line is now. Chips' numbers change from boot to boot, and their labels do not.
 */
record LineLocation(GpioChip chip, GpioChip.LineInfo line) {
  static LineLocation of(Kernel kernel, LineSettings pin) throws TransportException {
    List<GpioChip> chips = new ArrayList<>();
    Optional<TransportException> closed = Optional.empty();
    boolean byPath = pin.chip().startsWith("/");
    for (Path path : byPath ? List.of(kernel.path(pin.chip())) : GpioChip.paths(kernel)) {
      try {
        chips.add(GpioChip.of(kernel, path));
      } catch (TransportException e) {
        closed = Optional.of(e);
      }
    }
    List<GpioChip> meant =
        chips.stream()
            .filter(chip -> byPath || pin.chip().isEmpty() || chip.label().equals(pin.chip()))
            .toList();
    List<LineLocation> locations =
        meant.stream()
            .flatMap(chip -> chip.lines().stream().map(line -> new LineLocation(chip, line)))
            .toList();
    List<LineLocation> found =
        locations.stream()
            .filter(
                it ->
                    pin.isNumbered()
                        ? it.line.offset() == Integer.parseInt(pin.line())
                        : it.line.name().equals(pin.line()))
            .toList();
    if (found.size() == 1) {
      return found.get(0);
    } else if (found.size() > 1) {
      throw new TransportException(
          found.size()
              + " GPIO lines are called "
              + Words.quote(pin.line())
              + "; set chip, or give the number");
    } else if (closed.isPresent()) {
      throw closed.get();
    } else if (meant.isEmpty()) {
      throw unknown("chip", pin.chip(), chips.stream().map(GpioChip::label).toList());
    }
    throw unknown(
        "line",
        pin.line(),
        locations.stream()
            .map(it -> it.line.name())
            .filter(name -> !name.isEmpty() && !pin.isNumbered())
            .toList());
  }

  private static TransportException unknown(String noun, String wanted, List<String> known) {
    return new TransportException(
        "there is no GPIO "
            + noun
            + (wanted.isEmpty() ? "" : " " + Words.quote(wanted))
            + Words.nearest(wanted, known)
                .map(name -> "; the nearest is " + Words.quote(name))
                .orElse("")
            + "; 'scan' lists them");
  }

  /**
   * Requests the line from the kernel. The request includes an output's level, so it never
   * glitches.
   */
  Descriptor request(Kernel kernel, String name, int flags, boolean active)
      throws TransportException {
    try (Descriptor device = kernel.open(chip.path())) {
      Block request = kernel.allocate(GpioAbi.REQUEST_BYTES);
      byte[] consumer = ("bms " + name).getBytes(StandardCharsets.UTF_8);
      request
          .bytes()
          .putInt(0, line.offset())
          .put(
              GpioAbi.REQUEST_CONSUMER,
              consumer,
              0,
              Math.min(consumer.length, GpioAbi.NAME_BYTES - 1))
          .putLong(GpioAbi.REQUEST_FLAGS, flags)
          .putInt(GpioAbi.REQUEST_LINES, 1);
      if ((flags & GpioAbi.OUTPUT) != 0) {
        request
            .bytes()
            .putInt(GpioAbi.REQUEST_ATTRIBUTES, 1)
            .putInt(GpioAbi.REQUEST_ATTRIBUTE_ID, GpioAbi.ATTRIBUTE_OUTPUT_VALUES)
            .putLong(GpioAbi.REQUEST_ATTRIBUTE_VALUE, active ? 1 : 0)
            .putLong(GpioAbi.REQUEST_ATTRIBUTE_MASK, 1);
      }
      device.ioctl(GpioAbi.GET_LINE, request);
      return kernel.adopt(request.bytes().getInt(GpioAbi.REQUEST_FD));
    } catch (SystemException e) {
      if (e.errno() == Errno.EBUSY && !line.consumer().isEmpty()) {
        throw new TransportException("it is in use by " + Words.quote(line.consumer()), e);
      }
      throw e;
    }
  }
}
