package bms.transport.linux.libc;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bms.api.time.Scheduler;
import java.lang.reflect.Proxy;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.osgi.framework.BundleContext;

class SimulationRefusalTest {
  /** A proxy whose methods all return this answer. */
  private static <T> T answering(Class<T> type, @Nullable Object answer) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> answer));
  }

  private static void start(boolean simulatedTime, @Nullable String property) {
    LibcKernel kernel = new LibcKernel();
    kernel.schedulers = List.of(answering(Scheduler.class, simulatedTime));
    kernel.refuseSimulation(answering(BundleContext.class, property));
  }

  @Test
  void theKernelStartsNeitherInSimulatedTimeNorOnASimulationsFolder() {
    start(false, null);

    assertThatThrownBy(() -> start(true, null)).hasMessageContaining("real hardware");
    assertThatThrownBy(() -> start(false, "real-time")).hasMessageContaining("real hardware");
  }
}
