package bms.sunspec;

import bms.api.BadInputException;
import bms.api.Words;
import bms.api.config.Settings;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/** The checked settings. */
record SunSpecSettings(
    InetAddress address,
    int port,
    List<ClientNetwork> clients,
    String gateway,
    Map<String, Integer> units,
    int cellsPerModule,
    Set<SunSpecKeys.Write> allowWrites,
    List<String> heartbeatPacks,
    double heartbeatSeconds,
    boolean heartbeatDisconnects,
    int maxConnections,
    double idleSeconds) {
  static final String TYPE = "bms.sunspec";
  private static final int SERIAL_CHARACTERS = 32;
  private static final Pattern UNIT = Pattern.compile("([\\w.-]+) *: *(\\d{1,3})");

  static SunSpecSettings of(Settings settings) throws BadInputException {
    SunSpecKeys keys = settings.only().as(SunSpecKeys.class);
    InetAddress address = settings.address("host", keys.host());
    List<ClientNetwork> clients = new ArrayList<>();
    for (String client : keys.clients()) {
      clients.add(
          ClientNetwork.parse(client)
              .orElseThrow(
                  () ->
                      settings.error(
                          "clients",
                          Words.quote(client)
                              + " is no address or network such as 192.168.1.0/24")));
    }
    if (!address.isLoopbackAddress() && clients.isEmpty()) {
      throw settings.error(
          "clients",
          "Modbus has no login, so off loopback name who may connect, as in 192.168.1.0/24");
    } else if (keys.heartbeatPacks().length == 0
        && (keys.heartbeatDisconnects() || settings.has("heartbeatSeconds"))) {
      throw settings.error("heartbeatPacks", "name the packs whose controller is to be watched");
    } else if (!keys.gateway().matches("[\\w.-]*")) {
      throw settings.error("gateway", "it may have only letters, digits, '_', '.' and '-'");
    }
    return new SunSpecSettings(
        address,
        settings.within("port", keys.port(), 0, 65_535),
        clients,
        keys.gateway(),
        units(settings, keys),
        settings.within("cellsPerModule", keys.cellsPerModule(), 1, 1000),
        Set.copyOf(List.of(keys.allowWrites())),
        List.of(keys.heartbeatPacks()),
        settings.within("heartbeatSeconds", keys.heartbeatSeconds(), 1, 3600),
        keys.heartbeatDisconnects(),
        settings.within("maxConnections", keys.maxConnections(), 1, 256),
        settings.within("idleSeconds", keys.idleSeconds(), 1, 86_400));
  }

  private static Map<String, Integer> units(Settings settings, SunSpecKeys keys)
      throws BadInputException {
    Map<String, Integer> units = new HashMap<>();
    for (String entry : keys.units()) {
      Matcher parts = UNIT.matcher(entry);
      if (!parts.matches()) {
        throw settings.error("units", Words.quote(entry) + " is not PACK:ID, as in rack:1");
      }
      int id = settings.within("units", Integer.parseInt(parts.group(2)), 1, UnitIds.HIGHEST);
      if (units.containsValue(id) || units.put(parts.group(1), id) != null) {
        throw settings.error("units", Words.quote(entry) + " repeats a pack or an ID");
      }
    }
    return units;
  }

  /**
   * A serial number that is too long for SN ends in a checksum of the whole, so that it stays
   * unique.
   */
  String serialNumber(String pack) {
    if (gateway.isEmpty()) {
      return pack;
    }
    String whole = gateway + ":" + pack;
    if (whole.length() <= SERIAL_CHARACTERS) {
      return whole;
    }
    CRC32 crc = new CRC32();
    crc.update(whole.getBytes(StandardCharsets.UTF_8));
    String end = "~" + HexFormat.of().toHexDigits((int) crc.getValue());
    return whole.substring(0, SERIAL_CHARACTERS - end.length()) + end;
  }

  boolean admits(InetAddress client) {
    return clients.isEmpty()
        ? client.isLoopbackAddress()
        : clients.stream().anyMatch(network -> network.contains(client));
  }
}
