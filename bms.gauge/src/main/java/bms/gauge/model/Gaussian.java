package bms.gauge.model;

import java.util.List;
import java.util.function.IntPredicate;

/** A mean and its covariance, with the steps of a Kalman filter. */
public final class Gaussian {
  public final double[] mean;
  private final double[][] covariance;

  public Gaussian(int size) {
    mean = new double[size];
    covariance = new double[size][size];
  }

  /** The Gaussian with the mean and the covariance of this mixture. The weights add up to 1. */
  public static Gaussian blend(List<Gaussian> parts, double[] weights) {
    Gaussian whole = new Gaussian(parts.get(0).mean.length);
    for (int k = 0; k < weights.length; k++) {
      for (int i = 0; i < whole.mean.length; i++) {
        whole.mean[i] += weights[k] * parts.get(k).mean[i];
      }
    }
    double[] apart = new double[whole.mean.length];
    for (int k = 0; k < weights.length; k++) {
      Gaussian part = parts.get(k);
      double weight = weights[k];
      for (int i = 0; i < apart.length; i++) {
        apart[i] = part.mean[i] - whole.mean[i];
      }
      for (int i = 0; i < apart.length; i++) {
        double[] row = whole.covariance[i];
        double[] own = part.covariance[i];
        for (int j = 0; j <= i; j++) {
          row[j] += weight * (own[j] + apart[i] * apart[j]);
        }
      }
    }
    for (int i = 0; i < apart.length; i++) {
      for (int j = 0; j < i; j++) {
        whole.covariance[j][i] = whole.covariance[i][j];
      }
    }
    return whole;
  }

  public double variance(int i) {
    return Math.max(0, covariance[i][i]);
  }

  /** Sets one state, and removes its covariances with all others. */
  public void set(int i, double value, double sigma) {
    scale(i, 0);
    mean[i] = value;
    covariance[i][i] = sigma * sigma;
  }

  public void setCovariance(int i, int j, double value) {
    covariance[i][j] = value;
    covariance[j][i] = value;
  }

  /** Sets only the means and variances of this mixture, which costs far less than a blend. */
  public void summarise(List<Gaussian> parts, double[] weights) {
    for (int i = 0; i < mean.length; i++) {
      double sum = 0;
      double squares = 0;
      for (int k = 0; k < weights.length; k++) {
        Gaussian part = parts.get(k);
        sum += weights[k] * part.mean[i];
        squares += weights[k] * (part.covariance[i][i] + part.mean[i] * part.mean[i]);
      }
      mean[i] = sum;
      covariance[i][i] = squares - sum * sum;
    }
  }

  public void widen(int i, double variance) {
    covariance[i][i] += variance;
  }

  /** Multiplies the error of one state. Its mean is the caller's to move. */
  public void scale(int i, double factor) {
    for (int j = 0; j < mean.length; j++) {
      covariance[i][j] *= factor;
      covariance[j][i] *= factor;
    }
  }

  /** Adds a multiple of one state's error to another's. */
  public void couple(int to, int from, double factor) {
    for (int j = 0; j < mean.length; j++) {
      covariance[to][j] += factor * covariance[from][j];
    }
    for (int j = 0; j < mean.length; j++) {
      covariance[j][to] += factor * covariance[j][from];
    }
  }

  /** The variance of a measurement with these slopes, without its own noise. */
  public double spread(double[] slopes) {
    return dot(slopes, times(slopes));
  }

  /**
   * Takes a measurement.
   *
   * @param variance of the surprise: the spread and the noise together
   */
  public void correct(double[] slopes, double surprise, double variance, IntPredicate held) {
    double[] gains = times(slopes);
    double root = Math.sqrt(variance);
    double[] all = new double[gains.length];
    double[] free = new double[gains.length];
    for (int i = 0; i < gains.length; i++) {
      all[i] = gains[i] / root;
      free[i] = held.test(i) ? 0 : all[i];
    }
    for (int i = 0; i < gains.length; i++) {
      addTo(covariance[i], -all[i], held.test(i) ? free : all);
    }
    for (int i = 0; i < mean.length; i++) {
      gains[i] = held.test(i) ? 0 : gains[i] / variance;
      mean[i] += gains[i] * surprise;
    }
  }

  /** The covariance of one state with a measurement. */
  public double link(int i, double[] slopes) {
    return dot(covariance[i], slopes);
  }

  private double[] times(double[] vector) {
    double[] product = new double[mean.length];
    for (int i = 0; i < product.length; i++) {
      if (vector[i] != 0) {
        addTo(product, vector[i], covariance[i]);
      }
    }
    return product;
  }

  private static void addTo(double[] sum, double factor, double[] vector) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * vector[i];
    }
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** For each state its mean, and its covariances with the states up to itself. */
  public double[] packed() {
    double[] packed = new double[packedLength(mean.length)];
    for (int i = 0; i < mean.length; i++) {
      packed[packedLength(i)] = mean[i];
      System.arraycopy(covariance[i], 0, packed, packedLength(i) + 1, i + 1);
    }
    return packed;
  }

  public static int packedLength(int size) {
    return size * (size + 3) / 2;
  }

  public void unpack(double[] packed) {
    for (int i = 0; i < mean.length; i++) {
      mean[i] = packed[packedLength(i)];
      for (int j = 0; j <= i; j++) {
        setCovariance(i, j, packed[packedLength(i) + 1 + j]);
      }
    }
  }

  /**
   * Loads the first states: their means, and then their covariance row by row. They must be
   * uncorrelated with the other states.
   */
  public void load(double[] flat, int size) {
    System.arraycopy(flat, 0, mean, 0, size);
    for (int i = 0; i < size; i++) {
      System.arraycopy(flat, (i + 1) * size, covariance[i], 0, size);
    }
  }
}
