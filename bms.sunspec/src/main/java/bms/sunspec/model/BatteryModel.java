package bms.sunspec.model;

import static bms.sunspec.model.RegisterMap.NONE;

import bms.api.Chemistry;
import bms.api.device.Figure;
import bms.api.pack.Ratings;
import bms.api.pack.Snapshot;
import java.util.List;

/** Models 1 and 802: the battery's identity, and its values as a whole. */
final class BatteryModel {
  private static final int NICKEL_METAL_HYDRIDE = 2;
  private static final int LITHIUM_ION = 4;

  private BatteryModel() {}

  static void common(RegisterMap out, Snapshot pack, UnitStatus unit) {
    out.model(1)
        .text("Mn", 16, "bms")
        .text("Md", 16, pack.name())
        .text("Opt", 8, pack.simulated() ? "simulated" : "")
        .text("Vr", 8, unit.version())
        .text("SN", 16, unit.serialNumber())
        .count("DA", unit.id())
        .pads("Pad");
  }

  static void battery(
      RegisterMap out,
      Snapshot pack,
      List<StringLayout> strings,
      PackScaleFactors scales,
      UnitStatus unit) {
    PackCondition condition = new PackCondition(pack);
    double soc = pack.reading().socPercent().orNaN();
    Ratings ratings = pack.ratings();
    ScaleFactor rate = scales.of("WChaDisChaMax_SF");
    ScaleFactor selfDischarge = new ScaleFactor("DisChaRte_SF", NONE);
    out.model(802)
        .unsigned("AHRtg", ratings.capacityAh().orNaN(), scales.of("AHRtg_SF"))
        .unsigned("WHRtg", SnapshotValues.wattHours(ratings), scales.of("WHRtg_SF"))
        .unsigned(
            "WChaRteMax", ratings.chargeAmperes().orNaN() * ratings.nominalVolts().orNaN(), rate)
        .unsigned(
            "WDisChaRteMax",
            ratings.dischargeAmperes().orNaN() * ratings.nominalVolts().orNaN(),
            rate)
        .unsigned("DisChaRte", NONE, selfDischarge)
        .unsigned("SoCMax", NONE, ScaleFactor.SOC)
        .unsigned("SoCMin", NONE, ScaleFactor.SOC)
        .unsigned("SocRsvMax", NONE, ScaleFactor.SOC)
        .unsigned("SoCRsvMin", NONE, ScaleFactor.SOC)
        .unsigned("SoC", soc, ScaleFactor.SOC)
        .unsigned("DoD", 100 - soc, ScaleFactor.DOD)
        .unsigned("SoH", pack.reading().sohPercent().orNaN(), ScaleFactor.SOH)
        .wide("NCyc", pack.reading().figure(Figure.CYCLES).orNaN())
        .choice("ChaSt", condition.chargeState())
        .choice("LocRemCtl", unit.remote() ? 0 : 1)
        .count("Hb", unit.beat())
        .count("CtrlHb", unit.controllerBeat())
        .count("AlmRst", 0)
        .choice("Typ", type(strings))
        .choice("State", condition.state())
        .choice("StateVnd", NONE)
        .wide("WarrDt", NONE)
        .bits("Evt1", condition.events())
        .bits("Evt2", 0)
        .bits("EvtVnd1", condition.vendorEvents(unit.controllerLost()))
        .bits("EvtVnd2", 0);
    measurements(out, pack, strings, scales);
    out.choice("ReqInvState", NONE)
        .signed("ReqW", NONE, scales.of("W_SF"))
        .choice("SetOp", condition.isWanted() ? 1 : 2)
        .choice("SetInvState", unit.inverterState())
        .factors(scales.of("AHRtg_SF"), scales.of("WHRtg_SF"), rate, selfDischarge)
        .factors(
            ScaleFactor.SOC, ScaleFactor.DOD, ScaleFactor.SOH, scales.of("V_SF"), ScaleFactor.CELL)
        .factors(scales.of("A_SF"), scales.of("A_SF").as("AMax_SF"), scales.of("W_SF"));
  }

  /** The type of the first string that has one, so that a string which stops does not change it. */
  private static int type(List<StringLayout> strings) {
    return strings.stream()
        .flatMap(string -> string.pack().ratings().chemistry().stream())
        .findFirst()
        .map(chemistry -> chemistry == Chemistry.NIMH ? NICKEL_METAL_HYDRIDE : LITHIUM_ION)
        .orElse(0);
  }

  private static void measurements(
      RegisterMap out, Snapshot pack, List<StringLayout> strings, PackScaleFactors scales) {
    Extremes cells = Extremes.over(strings, StringLayout::volts);
    double volts = pack.reading().packVolts().orNaN();
    ScaleFactor limit = scales.of("A_SF").as("AMax_SF");
    out.unsigned("V", volts, scales.of("V_SF"))
        .limit("VMax", pack.limits().chargeVolts().value().orNaN(), scales.of("V_SF"))
        .unsigned(
            "VMin",
            SnapshotValues.either(
                pack.limits().dischargeVolts().value().orNaN(),
                pack.ratings().lowestVolts().orNaN()),
            scales.of("V_SF"))
        .unsigned("CellVMax", cells.highest(), ScaleFactor.CELL)
        .count("CellVMaxStr", cells.highestAt())
        .count(
            "CellVMaxMod",
            StringLayout.at(strings, cells.highestAt(), string -> string.volts().highestAt()))
        .unsigned("CellVMin", cells.lowest(), ScaleFactor.CELL)
        .count("CellVMinStr", cells.lowestAt())
        .count(
            "CellVMinMod",
            StringLayout.at(strings, cells.lowestAt(), string -> string.volts().lowestAt()))
        .unsigned("CellVAvg", cells.mean(), ScaleFactor.CELL)
        .signed("A", SnapshotValues.amperes(pack), scales.of("A_SF"))
        .limit(
            "AChaMax", pack.mayCharge() ? pack.limits().chargeAmperes().value().orNaN() : 0, limit)
        .limit(
            "ADisChaMax",
            pack.mayDischarge() ? pack.limits().dischargeAmperes().value().orNaN() : 0,
            limit)
        .signed("W", volts * SnapshotValues.amperes(pack), scales.of("W_SF"));
  }
}
