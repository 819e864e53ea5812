package bms.transport.i2cdev;

import bms.api.config.ConfiguredPart;
import bms.api.config.Settings;
import bms.api.transport.SmBus;
import bms.api.transport.Transport;
import bms.transport.linux.sys.Kernel;
import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import org.slf4j.LoggerFactory;

/**
 * The bus of one {@code bms.i2cdev} configuration. An edit registers a new bus service, so drivers
 * start afresh.
 */
@Component(
    configurationPid = I2cdevSettings.TYPE,
    configurationPolicy = ConfigurationPolicy.REQUIRE,
    immediate = true)
@Designate(ocd = I2cdevKeys.class, factory = true)
public final class I2cdevComponent extends ConfiguredPart<Transport> implements Transport {
  private final Kernel kernel;
  private final BundleContext context;
  private Runnable withdrawal = () -> {};

  @Activate
  public I2cdevComponent(
      @Reference Kernel kernel, BundleContext context, Map<String, Object> properties) {
    super(Settings.of(properties).name(), "SMBus");
    this.kernel = kernel;
    this.context = context;
  }

  @Activate
  @Modified
  void configure(Map<String, Object> properties) {
    apply(properties, I2cdevSettings::of, this::offer, this::withdraw)
        .ifPresent(line -> LoggerFactory.getLogger(I2cdevComponent.class).warn("{}", line));
  }

  private I2cAdapter offer(I2cdevSettings busSettings) {
    I2cAdapter adapter = new I2cAdapter(kernel, busSettings);
    withdrawal = context.registerService(SmBus.class, adapter, null)::unregister;
    return adapter;
  }

  private void withdraw(I2cAdapter adapter) {
    withdrawal.run();
    adapter.close();
  }

  @Deactivate
  void deactivate() {
    stop();
  }
}
