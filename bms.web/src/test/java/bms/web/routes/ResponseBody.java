package bms.web.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.ByteArrayOutputStream;

/** Keeps what a route writes to its response. */
final class ResponseBody extends ServletOutputStream {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

  String text() {
    return bytes.toString(UTF_8);
  }

  void reset() {
    bytes.reset();
  }

  @Override
  public void write(int value) {
    bytes.write(value);
  }

  @Override
  public boolean isReady() {
    return true;
  }

  @Override
  public void setWriteListener(WriteListener listener) {}
}
