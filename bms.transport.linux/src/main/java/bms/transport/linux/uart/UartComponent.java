package bms.transport.linux.uart;

import bms.api.config.ConfiguredPart;
import bms.api.config.Settings;
import bms.api.time.Clock;
import bms.api.transport.SinglePinBus;
import bms.api.transport.Transport;
import bms.api.transport.TransportException;
import bms.transport.linux.sys.Kernel;
import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import org.slf4j.LoggerFactory;

/** The bus of one {@code bms.uart} configuration. */
@Component(
    configurationPid = UartSettings.TYPE,
    configurationPolicy = ConfigurationPolicy.REQUIRE,
    // The kernel is not used here. The reference keeps this component from starting in a
    // simulation.
    reference = @Reference(name = "kernel", service = Kernel.class),
    immediate = true)
@Designate(ocd = UartKeys.class, factory = true)
public final class UartComponent extends ConfiguredPart<SinglePinUart>
    implements Transport, SinglePinBus {
  private final Clock clock;

  @Activate
  public UartComponent(@Reference Clock clock, Map<String, Object> properties) {
    super(Settings.of(properties).name(), "a single pin on a UART");
    this.clock = clock;
  }

  @Activate
  @Modified
  void configure(Map<String, Object> properties) {
    apply(
            properties,
            UartSettings::of,
            uartSettings -> new SinglePinUart(uartSettings, clock),
            SinglePinUart::close)
        .ifPresent(line -> LoggerFactory.getLogger(UartComponent.class).warn("{}", line));
  }

  @Deactivate
  void deactivate() {
    stop();
  }

  @Override
  public byte[] exchange(Format format, byte[] sent, int replies) throws TransportException {
    return current()
        .orElseThrow(() -> new TransportException(health().reason()))
        .exchange(format, sent, replies);
  }
}
