package bms.core.measure;

import org.jspecify.annotations.Nullable;

/**
 * The result of one call to a plugin, as one cycle uses it.
 *
 * @param value null if it has none
 * @param trouble why not
 * @param lost whether that is past excuse. Otherwise the plugin may be in the middle of a swap
 */
public record Answer<T>(@Nullable T value, String trouble, boolean lost) {
  public static <T> Answer<T> of(T value) {
    return new Answer<>(value, "", false);
  }

  public static <T> Answer<T> awaited(String trouble) {
    return new Answer<>(null, trouble, false);
  }

  public static <T> Answer<T> lost(String trouble) {
    return new Answer<>(null, trouble, true);
  }
}
