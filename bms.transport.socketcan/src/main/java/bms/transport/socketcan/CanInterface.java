package bms.transport.socketcan;

import bms.api.Words;
import bms.api.transport.TransportException;
import bms.transport.linux.sys.Kernel;
import bms.transport.linux.sys.Sysfs;
import bms.transport.linux.sys.SystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** A network interface as sysfs shows it, and the advice for each way in which it fails. */
final class CanInterface {
  private static final String FOLDER = "/sys/class/net";
  private static final Pattern NAME = Pattern.compile("\\w[\\w.-]{0,14}");

  private final Kernel kernel;
  private final String name;
  private final Path folder;

  CanInterface(Kernel kernel, String name) {
    this.kernel = kernel;
    this.name = name;
    folder = kernel.path(FOLDER).resolve(name);
  }

  static boolean isValidName(String name) {
    return NAME.matcher(name).matches();
  }

  static List<CanInterface> all(Kernel kernel) {
    return Sysfs.list(kernel.path(FOLDER), NAME.pattern()).stream()
        .map(folder -> new CanInterface(kernel, Sysfs.nameOf(folder)))
        .filter(CanInterface::isCan)
        .toList();
  }

  String name() {
    return name;
  }

  private Optional<Integer> number(String attribute) {
    return Sysfs.text(folder.resolve(attribute))
        .filter(text -> text.matches("\\d{1,9}|0x\\p{XDigit}{1,7}"))
        .map(Integer::decode);
  }

  boolean isCan() {
    return number("type").orElse(0) == SocketcanAbi.ARPHRD_CAN;
  }

  /** The interface's index; empty unless it exists and is CAN. Replugging an adapter changes it. */
  Optional<Integer> index() {
    return isCan() ? number("ifindex") : Optional.empty();
  }

  boolean isUp() {
    return (number("flags").orElse(0) & SocketcanAbi.IFF_UP) != 0;
  }

  /** The kernel takes a controller's carrier away for as long as it is bus-off. */
  boolean isBusOff() {
    return number("carrier").orElse(1) == 0;
  }

  /** For {@code scan}. */
  String detail() {
    String driver = Sysfs.target(folder.resolve("device/driver")).orElse("virtual");
    String state = isUp() ? (isBusOff() ? "bus-off" : "up") : "down";
    return Words.printable(driver + " CAN interface, " + state);
  }

  String absent() {
    List<String> others = all(kernel).stream().map(CanInterface::name).toList();
    String remedy =
        number("type").isPresent()
            ? " is no CAN interface"
            : " does not exist; plug the adapter in, or load the hat's overlay";
    return name + remedy + (others.isEmpty() ? "" : ". There is " + String.join(", ", others));
  }

  String down() {
    return ("%1$s is down; run 'sudo ip link set %1$s up type can bitrate 500000 restart-ms 100',"
            + " with the bit rate of your bus")
        .formatted(name);
  }

  String busOff() {
    return ("%1$s is bus-off; check the bit rate, and the cable for a short. It restarts only with"
            + " restart-ms set, or after 'sudo ip link set %1$s type can restart'")
        .formatted(name);
  }

  String restarted() {
    return name
        + " was bus-off, and has carried no frame since; check the bit rate, and the cable for a"
        + " short";
  }

  String errorPassive() {
    return name
        + " has many bus errors; check the bit rate, the oscillator in the hat's overlay, and for"
        + " 120 ohms at each end";
  }

  String unacknowledged() {
    return "nothing acknowledges the frames on "
        + name
        + "; check that the other end is on, the cable's pins, the bit rate, for 120 ohms at each"
        + " end, and that listen-only is off";
  }

  String failed(TransportException cause) {
    if (!(cause instanceof SystemException call)) {
      return String.valueOf(cause.getMessage());
    }
    return switch (call.errno()) {
      case ENETDOWN -> down();
      case ENODEV, ENXIO -> name + " has gone; it is opened again when it returns";
      case EAFNOSUPPORT, EPROTONOSUPPORT, EPERM, EACCES ->
          "no CAN socket can be opened; run 'sudo modprobe can-raw', and in a service add AF_CAN to"
              + " RestrictAddressFamilies";
      default -> name + ": " + cause.getMessage();
    };
  }
}
