package bms.gateway.outlets;

import static org.assertj.core.api.Assertions.assertThat;

import bms.gateway.GatewayFixture;
import bms.gateway.TestSite;
import java.io.DataInputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A Modbus controller writes SetOp of a string with contactors, whose charger ignores the limit.
 */
class SetOpIT extends GatewayFixture {
  private static final int CTRL_HB = 40_089;
  private static final int SET_OP = 40_120;

  private TestSite.Running gateway;

  private void serve(boolean autoConnect, String... keys) throws Exception {
    writeVan();
    site.write(
        "site/bms.sim.ata6870-van.cfg",
        "chips = 2",
        "load = 10",
        "capacityAh = 100",
        "switches = contactors");
    writeVanPack(
        "mainLine = van.main",
        "prechargeLine = van.precharge",
        "feedbackLine = van.feedback",
        "prechargeSeconds = 1",
        "autoConnect = " + autoConnect);
    site.write(
        "site/bms.sunspec.cfg", "port = 0", "allowWrites = connect", String.join("\n", keys));
    gateway = site.serve("--config", "site", "--data", "data");
    TestSite.await(() -> Files.readString(gateway.err()), log -> log.contains("SunSpec listens"));
  }

  /** Function 6 on unit 1. Returns the exception code, or 0. */
  private int write(int address, int value) throws Exception {
    String port =
        Files.readString(gateway.err())
            .replaceFirst("(?s).*listens on 127.0.0.1, port (\\d+).*", "$1");
    try (Socket socket = new Socket("127.0.0.1", Integer.parseInt(port))) {
      ByteBuffer request =
          ByteBuffer.allocate(12).putInt(0).putChar((char) 6).putChar((char) 0x0106);
      socket.getOutputStream().write(request.putChar((char) address).putChar((char) value).array());
      byte[] reply = new byte[9];
      new DataInputStream(socket.getInputStream()).readFully(reply);
      return reply[7] == 6 ? 0 : reply[8];
    }
  }

  private long count(String kind) throws Exception {
    return events("van").stream().filter(event -> text(event, "kind").equals(kind)).count();
  }

  private void repeatConnect() throws Exception {
    for (int i = 0; i < 8; i++) {
      write(SET_OP, 1);
      tell("sleep 0.2").ok();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void onlyAChangeClosesOverATrip(boolean autoConnect) throws Exception {
    serve(autoConnect);
    TestSite.await(() -> write(SET_OP, 1), code -> code == 0);
    awaitClosed("van");
    tell("sim:cell van 7 --volts 4.3").ok();
    awaitStatus("van", it -> text(it, "state").equals("fault"));
    long connects = count("connect");

    repeatConnect();
    assertThat(count("connect")).isEqualTo(connects);
    assertThat(count("outputs-closed")).isEqualTo(1);

    tell("sim:load van -10").ok();
    assertThat(write(SET_OP, 2)).isZero();
    assertThat(write(SET_OP, 1)).isZero();
    awaitClosed("van");
    assertThat(status("van").get("may_charge").getAsBoolean()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aControllerThatIsBackConnectsUnlessAnOperatorHasDisconnectedToo(boolean operator)
      throws Exception {
    serve(true, "heartbeatPacks = van", "heartbeatSeconds = 5", "heartbeatDisconnects = true");
    awaitStatus("van", it -> it.get("faults").toString().contains("disconnected"));
    if (operator) {
      tell("disconnect van").ok();
      TestSite.await(() -> count("disconnect"), orders -> orders == 2);
    }
    assertThat(write(CTRL_HB, 1)).isZero();
    assertThat(write(SET_OP, 1)).isEqualTo(operator ? 4 : 0);
    TestSite.await(() -> count("connect"), orders -> orders == (operator ? 0 : 1));
  }

  @Test
  void anOperatorsDisconnectOutlastsRepeatsAndASwap() throws Exception {
    serve(false);
    TestSite.await(() -> write(SET_OP, 2), code -> code == 0);
    assertThat(write(SET_OP, 1)).isZero();
    awaitClosed("van");

    tell("disconnect van").ok();
    repeatConnect();
    tell("swap bms.sunspec").ok();
    TestSite.await(
        () -> Files.readString(gateway.err()), log -> log.matches("(?s)(.*SunSpec listens){2}.*"));
    repeatConnect();

    assertThat(write(SET_OP, 1)).isEqualTo(4);
    assertThat(text(status("van"), "connection")).isEqualTo("open");
    assertThat(count("connect")).isEqualTo(1);
  }
}
