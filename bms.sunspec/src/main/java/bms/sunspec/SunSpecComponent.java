package bms.sunspec;

import bms.api.Part;
import bms.api.config.ConfiguredPart;
import bms.api.config.DataFolder;
import bms.api.config.IdlePart;
import bms.api.device.Device;
import bms.api.pack.Pack;
import bms.api.time.Clock;
import bms.sunspec.model.PackScaleFactors;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import org.slf4j.LoggerFactory;

/** The server, for as long as {@code bms.sunspec.cfg} exists. */
@Component(
    configurationPid = SunSpecSettings.TYPE,
    configurationPolicy = ConfigurationPolicy.REQUIRE,
    service = Part.class,
    immediate = true)
@Designate(ocd = SunSpecKeys.class)
public final class SunSpecComponent extends ConfiguredPart<Part> {
  @Reference private volatile List<Pack> packs = List.of();

  /** Kept across a change of the settings, since a controller may have read them only once. */
  private final Map<String, PackScaleFactors> scales = new ConcurrentHashMap<>();

  private final BundleContext context;
  private final Clock clock;
  private final Path data;

  @Activate
  public SunSpecComponent(
      BundleContext context, @Reference Clock clock, @Reference DataFolder data) {
    super(ModbusServer.NAME, "a Modbus TCP server");
    this.context = context;
    this.clock = clock;
    this.data = data.path();
  }

  @Activate
  @Modified
  void configure(Map<String, Object> properties) {
    if (Boolean.parseBoolean(context.getProperty(Device.MONITOR_ONLY))) {
      run("", () -> new IdlePart(ModbusServer.NAME), part -> {});
    } else {
      apply(properties, SunSpecSettings::of, this::open, ModbusServer::close)
          .ifPresent(LoggerFactory.getLogger(SunSpecComponent.class)::warn);
    }
  }

  private ModbusServer open(SunSpecSettings settings) {
    String version = context.getBundle().getVersion().toString();
    UnitDirectory.UnitFactory factory =
        (id, pack, connection) ->
            new ModbusUnit(
                id,
                pack,
                settings,
                scales.computeIfAbsent(pack, any -> new PackScaleFactors()),
                clock,
                version,
                connection);
    return new ModbusServer(
        settings, new UnitDirectory(settings, () -> packs, data, clock, factory), clock);
  }

  @Deactivate
  void close() {
    stop();
  }
}
