import java.io.*;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.Callable;
import javax.xml.bind.*;

/** Reads and writes one file with classes that xjc made in the package "orders", timed as codec.js does. */
public class Jaxb {
  static double median(Callable<?> run) throws Exception {
    var times = new ArrayList<Double>();
    for (long end = System.nanoTime() + 8_000_000_000L; times.size() < 6 || System.nanoTime() < end; ) {
      long start = System.nanoTime();
      run.call();
      times.add((System.nanoTime() - start) / 1e6);
    }
    var warm = new ArrayList<>(times.subList(times.size() / 2, times.size()));
    Collections.sort(warm);
    return warm.get(warm.size() / 2);
  }

  public static void main(String[] args) throws Exception {
    var context = JAXBContext.newInstance("orders");
    byte[] bytes = Files.readAllBytes(Path.of(args[0]));
    Callable<Object> read = () -> context.createUnmarshaller().unmarshal(new ByteArrayInputStream(bytes));
    double reading = median(read);
    Object value = read.call();
    double writing = median(() -> {
      var out = new ByteArrayOutputStream(bytes.length);
      context.createMarshaller().marshal(value, out);
      return out;
    });
    System.out.printf(Locale.ROOT, "{\"reading\":%f,\"writing\":%f}%n", reading, writing);
  }
}
