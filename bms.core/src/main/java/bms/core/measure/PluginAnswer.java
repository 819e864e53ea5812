package bms.core.measure;

import org.jspecify.annotations.Nullable;

/**
 * The result of one call to a plugin, as one cycle uses it.
 *
 * @param value null if there is no answer
 * @param trouble why there is no answer
 * @param lost whether the plugin counts as lost. Otherwise it may be in the middle of a swap
 */
public record PluginAnswer<T>(@Nullable T value, String trouble, boolean lost) {
  public static <T> PluginAnswer<T> of(T value) {
    return new PluginAnswer<>(value, "", false);
  }

  public static <T> PluginAnswer<T> awaited(String trouble) {
    return new PluginAnswer<>(null, trouble, false);
  }

  public static <T> PluginAnswer<T> lost(String trouble) {
    return new PluginAnswer<>(null, trouble, true);
  }
}
