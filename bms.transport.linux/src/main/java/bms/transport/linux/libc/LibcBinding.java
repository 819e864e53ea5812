package bms.transport.linux.libc;

import com.sun.jna.Native;
import com.sun.jna.Platform;

/** Keeps {@link Libc} bound while anything may call it: unbinding frees code that a call runs. */
final class LibcBinding {
  private static int users;

  private LibcBinding() {}

  /** Binds the functions. They stay bound until each such call has had its {@link #release}. */
  static synchronized void retain() {
    if (users == 0) {
      Native.register(Libc.class, Platform.C_LIBRARY_NAME);
    }
    users++;
  }

  /**
   * The last release unbinds and clears JNA's cached options, which refer to their own weak key.
   * Either would keep a swapped bundle's class loader alive.
   */
  static synchronized void release() {
    if (--users == 0) {
      Native.unregister(Libc.class);
      Native.getLibraryOptions(Libc.class).clear();
    }
  }
}
