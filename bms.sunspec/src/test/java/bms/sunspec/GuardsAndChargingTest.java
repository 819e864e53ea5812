package bms.sunspec;

import static org.assertj.core.api.Assertions.assertThat;

import bms.api.Fault;
import bms.api.Level;
import bms.api.Value;
import bms.api.config.Settings;
import bms.api.pack.Charging;
import bms.api.pack.Charging.Stage;
import bms.api.pack.FaultCategory;
import bms.api.pack.Limits;
import bms.sunspec.model.PackScaleFactors;
import bms.testkit.ManualClock;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** By the addresses and bits that the manual gives. */
class GuardsAndChargingTest {
  private static final int CHARGE_STATUS = 40_086;
  private static final int LOW_VENDOR_EVENTS = 40_101;
  private static final int LEAST_VOLTS = 40_106;
  private static final int VOLTS_SCALE = 40_129;

  private final FakePack rack = new FakePack("rack", 16);
  @TempDir Path folder;

  private int read(FakePack pack, int address) throws Exception {
    ManualClock clock = new ManualClock();
    return new ModbusUnit(
            1,
            pack.name,
            SunSpecSettings.of(Settings.of("bms.sunspec", "", Map.of())),
            new PackScaleFactors(),
            clock,
            "1",
            new ConnectionOrders(new LastOrders(folder.resolve("orders")), List::of, clock))
        .map(pack.snapshot())
        .at(address);
  }

  @Test
  void aBatteryThatTellsOnlyItsExtremesGivesThemWithoutAModule() throws Exception {
    rack.onlyExtremes = true;
    assertThat(read(rack, 40_107)).isEqualTo(32_660);
    assertThat(read(rack, 40_109)).isEqualTo(0xFFFF);
    assertThat(read(rack, 40_110)).isEqualTo(32_570);
  }

  /** The numbers of the vendor event bits from 5 to 15 that are set. */
  private List<Integer> vendorBits(FakePack pack) throws Exception {
    int bits = read(pack, LOW_VENDOR_EVENTS);
    return IntStream.range(5, 16).filter(bit -> (bits >> bit & 1) == 1).boxed().toList();
  }

  @ParameterizedTest
  @CsvSource({"TRIP, 5", "WARNING, 6"})
  void aGuardSetsItsBitInItsPackAndItsBank(Level level, int bit) throws Exception {
    FakePack bank = new FakePack("bank", 32);
    bank.strings = List.of(new FakePack("other", 16), rack);
    rack.faults.add(new Fault("smoke", level, OptionalInt.empty(), ""));
    assertThat(vendorBits(rack)).as("a fault that is no guard's").isEmpty();

    rack.categories.put("smoke", FaultCategory.GUARD);

    assertThat(vendorBits(rack)).containsExactly(bit);
    assertThat(vendorBits(bank)).containsExactly(bit);
  }

  @ParameterizedTest
  @CsvSource({
    ", true, false, 7",
    ", false, true, 8",
    "BULK, false, false, 9",
    "ABSORPTION, false, false, 10",
    "FLOAT, false, false, 11"
  })
  void theRequestTheFullChargeAndEachStageHaveABit(
      Stage stage, boolean requested, boolean due, int bit) throws Exception {
    rack.charging = new Charging(Optional.ofNullable(stage), requested, due);

    assertThat(vendorBits(rack)).containsExactly(bit);
  }

  @ParameterizedTest
  @CsvSource({"ABSORPTION, 6", "FLOAT, 5"})
  void aRestingPackIsFullInFloat(Stage stage, int status) throws Exception {
    rack.amperes = 0;
    rack.charging = new Charging(Optional.of(stage), false, false);

    assertThat(read(rack, CHARGE_STATUS)).isEqualTo(status);
  }

  @Test
  void theDischargeVoltageTakesThePlaceOfTheTrip() throws Exception {
    double perVolt = Math.pow(10, -(short) read(rack, VOLTS_SCALE));
    assertThat(read(rack, LEAST_VOLTS) / perVolt).isEqualTo(43.2);

    rack.dischargeVolts = new Limits.Limit(Value.of(48), "rating", OptionalInt.empty());

    assertThat(read(rack, LEAST_VOLTS) / perVolt).isEqualTo(48);
  }
}
