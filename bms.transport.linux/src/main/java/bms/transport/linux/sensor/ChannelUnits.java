package bms.transport.linux.sensor;

import bms.transport.linux.sys.Sysfs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How the number in a file becomes volts, amperes or degrees Celsius: (number + offset) * scale /
 * divisor. Both IIO and hwmon count in thousandths of those.
 *
 * @param offset the IIO attribute that holds it
 * @param scale the IIO attribute that holds it
 */
record ChannelUnits(Optional<Path> offset, Optional<Path> scale, double divisor) {
  private static final String IIO = "in_(voltage|current)[\\w-]*";

  /** The names of files whose unit is known. */
  static final String CHANNEL = "(in|curr)\\d+_(input|average)|" + IIO + "_(raw|input)";

  private static final String IIO_TEMPERATURE = "in_temp\\w*";

  /** The names of temperature files whose unit is known. A thermal zone's file is called temp. */
  static final String TEMPERATURE = "temp|temp\\d+_input|" + IIO_TEMPERATURE + "_(raw|input)";

  static ChannelUnits ofTemperature(Path file) {
    String name = Sysfs.nameOf(file);
    return name.matches(IIO_TEMPERATURE + "_raw")
        ? ofRaw(file, prefixes(name))
        : new ChannelUnits(
            Optional.empty(), Optional.empty(), name.matches(TEMPERATURE) ? 1000 : 1);
  }

  /** The units as the kernel defines them. An empty chip name is read from the file's folder. */
  static ChannelUnits of(Path file, String chip) {
    String name = Sysfs.nameOf(file);
    // Its shunt voltages and their sum are in microvolts (Documentation/hwmon/ina3221.rst).
    if (name.matches("in[4-7]_input")
        && "ina3221"
            .equals(chip.isEmpty() ? Sysfs.text(file.resolveSibling("name")).orElse("") : chip)) {
      return new ChannelUnits(Optional.empty(), Optional.empty(), 1e6);
    }
    return find(file, prefixes(name));
  }

  /** An attribute is the channel's, or shared by its type, its direction or the whole device. */
  private static String[] prefixes(String name) {
    String own = name.replaceFirst("raw$", "");
    String channel = own.replaceFirst("_(mean|peak|trough)_$", "_");
    String type = own.replaceFirst("^(in_[^_]*_).*", "$1");
    return new String[] {
      own, channel, unnumbered(own), unnumbered(channel), unnumbered(type), "in_", ""
    };
  }

  /** The units as release 0.1.0 applied them. A configured scale or offset may rely on those. */
  static ChannelUnits basic(Path file) {
    String own = Sysfs.nameOf(file).replaceFirst("raw$", "");
    return find(file, own, unnumbered(own));
  }

  private static String unnumbered(String prefix) {
    return prefix.replaceAll("\\d+", "");
  }

  private static ChannelUnits find(Path file, String... prefixes) {
    String name = Sysfs.nameOf(file);
    if (!name.matches(IIO + "_raw")) {
      return new ChannelUnits(Optional.empty(), Optional.empty(), name.matches(CHANNEL) ? 1000 : 1);
    }
    return ofRaw(file, prefixes);
  }

  private static ChannelUnits ofRaw(Path file, String[] prefixes) {
    Optional<Path> scale = attribute(file, prefixes, "scale");
    return new ChannelUnits(
        attribute(file, prefixes, "offset"), scale, scale.isPresent() ? 1000 : 1);
  }

  private static Optional<Path> attribute(Path raw, String[] prefixes, String suffix) {
    return Stream.of(prefixes)
        .distinct()
        .map(prefix -> raw.resolveSibling(prefix + suffix))
        .filter(Files::exists)
        .findFirst();
  }
}
